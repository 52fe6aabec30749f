// After the solve: updates the special rows. An eliminated row's unknown is its condensed right-hand side plus a
// share of each of its block's two neighbours. A thread per special row and mode.

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let thread = thread_index(invocation, WORKGROUP_SIZE);
  let own = thread / parameters.systems;
  let system = thread % parameters.systems;
  if (own >= parameters.specials) { return; }
  let eliminated = junction(own, JUNCTION_ELIMINATED) != 0;
  var y = load_item(select(parameters.solved, parameters.sides, eliminated), own, system);
  for (var side = 0u; eliminated && side < 2u; side++) {
    let neighbour = junction(own, select(JUNCTION_BEFORE, JUNCTION_AFTER, side == 1u));
    if (neighbour >= 0) {
      y = add(y, multiply(coefficient(own, side, system), load_item(parameters.solved, u32(neighbour), system)));
    }
  }
  update(system, u32(junction(own, JUNCTION_ROW)), y);
}
