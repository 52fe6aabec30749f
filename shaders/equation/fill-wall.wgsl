// Writes a sheet of values onto one wall. A thread per node of the wall.

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let entry = thread_index(invocation, WORKGROUP_SIZE);
  if (entry >= parameters.count) { return; }
  let wall = parameters.walls[0];
  let axis = cross(0u, wall.axis);
  let node = (entry / axis.stride * axis.length + wall.line) * axis.stride + entry % axis.stride;
  store_target(node, load_sheet(parameters.data, entry));
}
