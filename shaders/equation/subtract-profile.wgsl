// target −= amount · profile[row], where the amount is the outcome of sum.wgsl. A thread per node.

struct Parameters { zero: u32, data: u32, count: u32, columns: u32 }
@group(0) @binding(0) var<uniform> parameters: Parameters;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let node = thread_index(invocation, WORKGROUP_SIZE);
  if (node >= parameters.count) { return; }
  store_target(node, subtract(load_target(node), scale(load_first(0u), load_data(parameters.data + node / parameters.columns))));
}
