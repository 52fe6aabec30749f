// target = (target +) Σ weight·term, for up to four terms. A thread per node: one read a term, and one write.

struct Parameters { zero: u32, data: u32, count: u32, terms: u32, accumulate: u32, weights: array<vec4f, 4> }
@group(0) @binding(0) var<uniform> parameters: Parameters;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let node = thread_index(invocation, WORKGROUP_SIZE);
  if (node >= parameters.count) { return; }
  var sum = Scalar();
  if (parameters.accumulate != 0u) { sum = load_target(node); }
  for (var term = 0u; term < parameters.terms; term++) {
    var value: Scalar;
    switch (term) {
      case 0u: { value = load_first(node); }
      case 1u: { value = load_second(node); }
      case 2u: { value = load_third(node); }
      default: { value = load_fourth(node); }
    }
    sum = add(sum, multiply(from_complex(complex_from_pairs(parameters.weights[term])), value));
  }
  store_target(node, sum);
}
