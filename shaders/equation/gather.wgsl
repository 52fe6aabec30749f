// Copies a few nodes' words to the readings. A thread per word; the data lists the nodes.

struct Parameters { zero: u32, data: u32, count: u32, reading: u32 }
@group(0) @binding(0) var<uniform> parameters: Parameters;
@group(0) @binding(1) var<storage, read> places: array<u32>;
@group(0) @binding(2) var<storage, read> words: array<u32>;
@group(0) @binding(3) var<storage, read_write> readings: array<u32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let word = thread_index(invocation, WORKGROUP_SIZE);
  if (word >= parameters.count) { return; }
  let size = WORDS * COMPONENTS;
  readings[parameters.reading + word] = words[places[WORDS * parameters.data + word / size] * size + word % size];
}
