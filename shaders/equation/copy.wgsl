// Copies a run of nodes. A kernel, not a copy command, so that a caller's buffers need no more than storage usage.

struct Parameters { zero: u32, data: u32, count: u32, source_start: u32, target_start: u32 }
@group(0) @binding(0) var<uniform> parameters: Parameters;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let node = thread_index(invocation, WORKGROUP_SIZE);
  if (node < parameters.count) { store_target(parameters.target_start + node, load_first(parameters.source_start + node)); }
}
