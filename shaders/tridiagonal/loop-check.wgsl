// Counts to the number that it is given. Mesa's software drivers end a thread's loops after 65,535 turns, in silence.

@group(0) @binding(1) var<storage, read_write> counter: u32;

@compute @workgroup_size(1)
fn main() {
  let goal = counter;
  counter = 0u;
  while (counter < goal) { counter++; }
}
