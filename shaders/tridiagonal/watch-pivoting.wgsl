// What makes a system fail under pivoting: a value that is not finite, in a row or, after a zero pivot, in the solution;
// or a constant or alternating null vector, where rounding would otherwise hide the zero pivot.

var<private> raised: u32;

fn wants_system(system: u32) -> bool { return batch.retries == 0u || (flags_of(system) & PIVOTED) != 0u; }

fn watch_row(row: Equation) {
  if (!(is_finite(row.lower) && is_finite(row.sum) && is_finite(row.upper))) { raised |= FAILED; }
  if (magnitude(row.sum) != 0.0) { raised |= RESISTS_CONSTANT; }
  let alternating_sum = subtract(row.sum, shift(add(row.lower, row.upper), 2.0));
  if (magnitude(alternating_sum) != 0.0 || (PERIODIC && batch.rows % 2u == 1u)) { raised |= RESISTS_ALTERNATION; }
}

fn watch_solution(x: Scalar) {
  if (!is_finite(x)) { raised |= FAILED; }
}

fn leave_system(system: u32) { raise(system, raised | PIVOTED); }
