// Undoes the folding of a long dispatch into two dimensions. The last row of workgroups may overshoot, so a kernel
// compares the index with its own count.

struct Invocation {
  @builtin(workgroup_id) workgroup: vec3u,
  @builtin(num_workgroups) workgroups: vec3u,
  @builtin(local_invocation_index) local: u32,
}

// Part of the zero that df64 hides behind. The uniform alone is not enough: some kernels lost every `lo` on lavapipe,
// which can compile the values of uniforms into a kernel.
var<private> unknown_zero: u32;

// Kernels with barriers take the two built-in values as parameters of their own, which keeps the result uniform.
fn workgroup_index(workgroup: vec3u, workgroups: vec3u) -> u32 {
  unknown_zero = workgroup.z;
  return workgroup.y * workgroups.x + workgroup.x;
}

fn thread_index(invocation: Invocation, workgroup_size: u32) -> u32 {
  return workgroup_index(invocation.workgroup, invocation.workgroups) * workgroup_size + invocation.local;
}
