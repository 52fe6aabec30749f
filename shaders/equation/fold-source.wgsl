// Adds to a source its own share in the walls' sources. A thread per node: one read and one write, and three more
// reads near a wall. A wall's data is its three source weights, then its profile over the nodes.

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let node = thread_index(invocation, WORKGROUP_SIZE);
  if (node >= parameters.count) { return; }
  var sum = load_first(node);
  for (var index = 0u; index < parameters.wall_count; index++) {
    let wall = parameters.walls[index];
    let crossing = cross(node, wall.axis);
    if (abs(i32(crossing.position) - i32(wall.line)) > i32(PROFILE_REACH)) { continue; }
    let start = parameters.data + parameters.starts[index];
    let lines = vec3u(wall.line, wall.next_line, wall.far_line);
    let profile = load_data(start + 3u + crossing.position);
    for (var depth = 0u; depth < 3u; depth++) {
      let value = load_first(node - crossing.position * crossing.stride + lines[depth] * crossing.stride);
      sum = add(sum, scale(value, real_multiply(profile, load_data(start + depth))));
    }
  }
  store_target(node, sum);
}
