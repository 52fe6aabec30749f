// How a first pass reads the caller's real array.

fn read_node(at: Position, row: u32) -> Real {
  let node = select(row, wrap(row + parameters.nodes - parameters.rotation), PERIODIC);
  return weigh_ends(read_element(at, node), node);
}
