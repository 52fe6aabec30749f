// Evaluates a source at the nodes of one layer. A thread per node. What depends on one axis or on time alone comes
// from the host: `load_samples` holds where each input starts, then the inputs along axes; `load_data` the others.

struct Parameters { zero: u32, data: u32, count: u32, start: u32, second: u32, third: u32, uses_field: u32 }
@group(0) @binding(0) var<uniform> parameters: Parameters;

fn load_input(index: u32, position: u32) -> Real {
  let start = real_rounded(load_samples(index));
  if (start < 0.0) { return load_data(parameters.data + index); }
  return load_samples(u32(start) * INPUT_ALIGNMENT + position);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let node = thread_index(invocation, WORKGROUP_SIZE);
  if (node >= parameters.count) { return; }
  let line = node / parameters.third;
  var u = Scalar();
  if (parameters.uses_field != 0u) { u = load_first(parameters.start + node); }
  store_target(parameters.start + node, evaluate(vec3u(line / parameters.second, line % parameters.second, node % parameters.third), u));
}
