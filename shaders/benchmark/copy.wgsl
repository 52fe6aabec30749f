// The yardstick of a step: reads a field and writes another, four numbers a thread.

@group(0) @binding(0) var<storage, read> source: array<vec4f>;
@group(0) @binding(1) var<storage, read_write> destination: array<vec4f>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) thread: vec3u) {
  if (thread.x < VECTORS) { destination[thread.x] = source[thread.x]; }
}
