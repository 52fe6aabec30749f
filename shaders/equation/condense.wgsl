// Before the solve: the right-hand sides of the special rows, each a weighted sum of the plain right-hand sides
// around it (src/simulation/system/condense.ts). A thread per special row and mode.

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let thread = thread_index(invocation, WORKGROUP_SIZE);
  let own = thread / parameters.systems;
  let system = thread % parameters.systems;
  if (own >= parameters.specials) { return; }
  var sum = Scalar();
  for (var term = 0u; term < u32(junction(own, JUNCTION_COUNT)); term++) {
    let slot = (u32(junction(own, JUNCTION_FIRST)) + term) % parameters.specials;
    let row = u32(junction(slot, JUNCTION_ROW));
    var side: Scalar;
    if (junction(slot, JUNCTION_FIXED) != 0) {
      side = weigh(weight(parameters.fixed_weight), load_state(row * parameters.systems + system));
    } else {
      let rows = vec3i(junction(slot, JUNCTION_BELOW), junction(slot, JUNCTION_CENTRE), junction(slot, JUNCTION_ABOVE));
      side = form_right_side(system, row, vec3u(rows), true);
    }
    let end = junction(slot, JUNCTION_END);
    if (end >= 0 && parameters.has_ends != 0u) {
      side = add(side, load_ends(parameters.data / (LANES * COMPONENTS) + u32(end) * parameters.systems + system));
    }
    sum = add(sum, multiply(coefficient(own, FIRST_WEIGHT + term, system), side));
  }
  store_item(parameters.sides, own, system, sum);
}
