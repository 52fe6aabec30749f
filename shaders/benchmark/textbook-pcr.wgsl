// Parallel cyclic reduction as it is usually taught: a workgroup per system, a thread per row, no safeguards.
// Cost: five words of global traffic per unknown, and log2(ROWS) steps of two barriers each.
// The host defines ROWS, and the strides ROW_STRIDE and SYSTEM_STRIDE.
@group(0) @binding(0) var<storage, read> lower: array<f32>;
@group(0) @binding(1) var<storage, read> diagonal: array<f32>;
@group(0) @binding(2) var<storage, read> upper: array<f32>;
@group(0) @binding(3) var<storage, read> rhs: array<f32>;
@group(0) @binding(4) var<storage, read_write> x: array<f32>;

var<workgroup> rows: array<vec4f, ROWS>;

@compute @workgroup_size(ROWS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(num_workgroups) groups: vec3u, @builtin(local_invocation_index) row: u32) {
  let at = (group.y * groups.x + group.x) * SYSTEM_STRIDE + row * ROW_STRIDE;
  var own = vec4f(select(lower[at], 0.0, row == 0u), diagonal[at], select(upper[at], 0.0, row == ROWS - 1u), rhs[at]);
  for (var distance = 1u; distance < ROWS; distance *= 2u) {
    rows[row] = own;
    workgroupBarrier();
    // A neighbour past the end wraps round, and its coupling is zero.
    let before = rows[(row + ROWS - distance) % ROWS];
    let after = rows[(row + distance) % ROWS];
    workgroupBarrier();
    let alpha = own.x / before.y;
    let beta = own.z / after.y;
    own = vec4f(-alpha * before.x, own.y - alpha * before.z - beta * after.x, -beta * after.z, own.w - alpha * before.w - beta * after.w);
  }
  x[at] = own.w / own.y;
}
