// Adds the walls' sources to a load in modes. A thread per node: one read and one write of the field.
// A wall's data is its profile over the modes, then its sheet.

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let node = thread_index(invocation, WORKGROUP_SIZE);
  if (node >= parameters.count) { return; }
  var sum = load_target(node);
  for (var index = 0u; index < parameters.wall_count; index++) {
    let crossing = cross(node, parameters.walls[index].axis);
    let start = parameters.data + parameters.starts[index];
    sum = add(sum, scale(load_sheet(start + crossing.length, crossing.entry), load_data(start + crossing.position)));
  }
  store_target(node, sum);
}
