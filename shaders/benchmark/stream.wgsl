// x = a + b + c + d: the least traffic that a tridiagonal solve can have, five words per unknown.
// The host defines LENGTH, the vectors in an array, and RUN, the neighbouring vectors that a thread takes.
@group(0) @binding(0) var<storage, read> a: array<vec4f, LENGTH>;
@group(0) @binding(1) var<storage, read> b: array<vec4f, LENGTH>;
@group(0) @binding(2) var<storage, read> c: array<vec4f, LENGTH>;
@group(0) @binding(3) var<storage, read> d: array<vec4f, LENGTH>;
@group(0) @binding(4) var<storage, read_write> x: array<vec4f, LENGTH>;

@compute @workgroup_size(128)
fn main(@builtin(global_invocation_id) thread: vec3u) {
  for (var step = 0u; step < RUN; step++) {
    let at = thread.x * RUN + step;
    x[at] = a[at] + b[at] + c[at] + d[at];
  }
}
