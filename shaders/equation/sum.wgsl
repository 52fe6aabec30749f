// One level of a sum: thread t adds the entries t, t + threads, … and writes one partial sum. The first level
// weighs each node by the product of three weights, one an axis, which lie one list after another in the data.

struct Parameters { zero: u32, data: u32, threads: u32, count: u32, start: u32, weighted: u32, second: u32, third: u32 }
@group(0) @binding(0) var<uniform> parameters: Parameters;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let thread = thread_index(invocation, WORKGROUP_SIZE);
  if (thread >= parameters.threads) { return; }
  var sum = Scalar();
  for (var node = thread; node < parameters.count; node += parameters.threads) {
    var value = load_first(parameters.start + node);
    if (parameters.weighted != 0u) {
      let line = node / parameters.third;
      let across = real_multiply(
        load_data(parameters.data + node % parameters.third),
        load_data(parameters.data + parameters.third + line % parameters.second),
      );
      let along = load_data(parameters.data + parameters.third + parameters.second + line / parameters.second);
      value = scale(value, real_multiply(along, across));
    }
    sum = add(sum, value);
  }
  store_target(thread, sum);
}
