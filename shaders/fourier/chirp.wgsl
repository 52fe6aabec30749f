// The start of a transform by convolution (src/fourier/schedule.ts): z_m = (x_2m + i·x_2m+1) · chirp_m, padded with
// zeros. A thread per m, with two reads, one complex product and one write.

fn node_or_zero(at: Position, node: u32) -> Real {
  return weigh_ends(read_element(at, min(node, parameters.nodes - 1u)), node);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let thread = thread_index(invocation, WORKGROUP_SIZE);
  if thread >= parameters.threads { return; }
  let at = locate(thread);
  var value = Complex();
  if 2u * at.slot < parameters.nodes {
    let pair = Complex(node_or_zero(at, 2u * at.slot), node_or_zero(at, 2u * at.slot + 1u));
    value = complex_multiply(pair, load_table(at.slot));
  }
  write_element(at, at.slot, value);
}
