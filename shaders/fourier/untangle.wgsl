// The end of a transform by convolution (src/fourier/schedule.ts): result k is a weighted sum of the convolution's real
// and imaginary parts at k and at its mirror image. A thread per result, with two reads, four products and one write.

fn weighted(at: Position, k: u32, weights: Complex) -> Real {
  let lag = k % parameters.cycle;
  let value = read_element(at, select(parameters.length - lag, 0u, lag == 0u));
  return real_add(real_multiply(value.re, weights.re), real_multiply(value.im, weights.im));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let thread = thread_index(invocation, WORKGROUP_SIZE);
  if thread >= parameters.threads { return; }
  let at = locate(thread);
  let ahead = weighted(at, at.slot, load_table(2u * at.slot));
  let behind = weighted(at, 2u * parameters.cycle - at.slot - parameters.half_output, load_table(2u * at.slot + 1u));
  write_element(at, at.slot, finish(real_add(ahead, behind), at.slot));
}
