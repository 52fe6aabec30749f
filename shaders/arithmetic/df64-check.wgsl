// The sum, product and quotient of pairs of df64 numbers, for the host to compare with f64. One thread per pair.

struct Parameters { zero: u32 }
@group(0) @binding(0) var<uniform> parameters: Parameters;

@compute @workgroup_size(1)
fn main(@builtin(workgroup_id) id: vec3u) {
  let a = load_numbers(3u * id.x);
  let b = load_numbers(3u * id.x + 1u);
  store_numbers(3u * id.x, real_add(a, b));
  store_numbers(3u * id.x + 1u, real_multiply(a, b));
  store_numbers(3u * id.x + 2u, real_divide(a, b));
}
