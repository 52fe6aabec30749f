// How a last pass writes the caller's real array.

fn write_node(at: Position, slot: u32, value: Real) {
  let node = wrap(slot);
  write_element(at, node, finish(value, node));
}
