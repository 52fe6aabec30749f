// Before the solve: the right-hand sides of the special rows, each a weighted sum of the plain right-hand sides
// around it (src/simulation/system/condense.ts). A thread per special row and mode.

// Beside a pole the missing neighbour is the row itself, times the mode's parity.
fn neighbour(system: u32, slot: u32, member: u32) -> Node {
  let row = junction(slot, member);
  let node = load_node(system, u32(row));
  if (row != junction(slot, JUNCTION_CENTRE)) { return node; }
  let parity = mode_property(2u, system);
  return Node(field_scale(node.u, parity), scale(node.load, parity));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let thread = thread_index(invocation, WORKGROUP_SIZE);
  let own = thread / parameters.systems;
  let system = thread % parameters.systems;
  if (own >= parameters.specials) { return; }
  enter_system(system);
  var sum = Scalar();
  for (var term = 0u; term < u32(junction(own, JUNCTION_COUNT)); term++) {
    let slot = (u32(junction(own, JUNCTION_FIRST)) + term) % parameters.specials;
    let row = u32(junction(slot, JUNCTION_ROW));
    let centre = load_node(system, u32(junction(slot, JUNCTION_CENTRE)));
    let below = neighbour(system, slot, JUNCTION_BELOW);
    let above = neighbour(system, slot, JUNCTION_ABOVE);
    var side = form_right_side(row, stiffness(row), load_stencil(row, STENCIL_LOAD), below, centre, above);
    if (junction(slot, JUNCTION_FIXED) != 0) { side = weigh(weight(parameters.fixed_weight), centre.u); }
    let end = junction(slot, JUNCTION_END);
    if (end >= 0 && parameters.has_ends != 0u) {
      side = add(side, load_ends(parameters.data / (LANES * COMPONENTS) + u32(end) * parameters.systems + system));
    }
    sum = add(sum, multiply(coefficient(own, FIRST_WEIGHT + term, system), side));
  }
  store_item(parameters.sides, own, system, sum);
}
