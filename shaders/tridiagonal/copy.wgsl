// Copies a rectangle of words between storage buffers, which need no usage for copies. A thread per word.

struct Copy { source_start: u32, source_stride: u32, target_start: u32, target_stride: u32, width: u32, words: u32, mask: u32 }

@group(0) @binding(0) var<uniform> copy: Copy;
@group(0) @binding(1) var<storage, read> source_words: array<u32>;
@group(0) @binding(2) var<storage, read_write> target_words: array<u32>;

@compute @workgroup_size(WORKGROUP)
fn main(invocation: Invocation) {
  let word = thread_index(invocation, WORKGROUP);
  if (word >= copy.words) { return; }
  let line = word / copy.width;
  let column = word - line * copy.width;
  let value = source_words[copy.source_start + line * copy.source_stride + column];
  target_words[copy.target_start + line * copy.target_stride + column] = value & copy.mask;
}
