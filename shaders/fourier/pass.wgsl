// One pass of a Stockham FFT over real or symmetric data (src/fourier/passes.ts), a thread per butterfly:
//
//     T'[j][k + L·s] = Σ_q ω_r^(qs) · ω_(Lr)^(qk) · T[j + q·S/r][k]
//
// `butterfly` is straight-line code written for the radix r. A thread reads r numbers and about r/2 twiddles, writes r
// numbers and takes O(r log r) operations, or O(r²) for a prime. There are no barriers.

fn input_element(at: Position, mirrored: bool, multiple: u32) -> u32 {
  let row = select(at.row, 0u - at.row - parameters.half_input, mirrored);
  return (row + multiple * parameters.row_stride) * parameters.slots + at.slot;
}

fn output_element(at: Position, mirrored: bool, multiple: u32) -> u32 {
  let slot = select(at.slot, 0u - at.slot - parameters.half_output, mirrored);
  return at.row * parameters.target_slots + slot + multiple * parameters.slot_stride;
}

fn twiddle(at: Position, entry: u32) -> Complex { return load_table(at.slot * TWIDDLE_ENTRIES + entry); }

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let thread = thread_index(invocation, WORKGROUP_SIZE);
  if thread >= parameters.threads { return; }
  let at = locate(thread);
  butterfly(at);
  // Unlike walls have one mode fewer than nodes, and no butterfly reaches the spare slot.
  if CLEARS_SPARE_SLOT && at.slot == 0u { write_element(at, parameters.nodes - 1u, Output()); }
}
