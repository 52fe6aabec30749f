// What makes a system fail under pivoting: a value that is not finite, in a row or, after a zero pivot, in the solution;
// or row sums that are all zero, where rounding would otherwise hide the zero pivot.

var<private> raised: u32;

fn wants_system(system: u32) -> bool { return batch.retries == 0u || (flags_of(system) & PIVOTED) != 0u; }

fn watch_row(row: Equation) {
  if (!(is_finite(row.lower) && is_finite(row.sum) && is_finite(row.upper))) { raised |= FAILED; }
  if (magnitude(row.sum) != 0.0) { raised |= ANCHORED; }
}

fn watch_solution(x: Scalar) {
  if (!is_finite(x)) { raised |= FAILED; }
}

fn leave_system(system: u32) { raise(system, raised | PIVOTED); }
