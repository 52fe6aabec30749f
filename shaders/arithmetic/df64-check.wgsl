// The sum, product and quotient of pairs of df64 numbers, for the host to compare with f64. One thread per pair.

struct Parameters { zero: u32 }
@group(0) @binding(0) var<uniform> parameters: Parameters;

@compute @workgroup_size(1)
fn main(invocation: Invocation) {
  let first = 3u * thread_index(invocation, 1u);
  let a = load_numbers(first);
  let b = load_numbers(first + 1u);
  store_numbers(first, real_add(a, b));
  store_numbers(first + 1u, real_multiply(a, b));
  store_numbers(first + 2u, real_divide(a, b));
}
