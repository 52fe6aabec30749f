// The rows of the systems as given, through the access functions.

// The row without the ends that an open system does not use, whatever they hold. Where a caller knows that the row is
// not the first or not the last, saying so with a constant removes the test.
fn trimmed_row(row: u32, maybe_first: bool, maybe_last: bool) -> Row {
  let given = load_row(this_system, row);
  return Row(
    choose(given.lower, Scalar(), Mask(!PERIODIC & maybe_first & (row == 0u))),
    given.middle,
    choose(given.upper, Scalar(), Mask(!PERIODIC & maybe_last & (row == launch.rows - 1u))),
  );
}

fn fetch_row(row: u32) -> Row { return trimmed_row(row, true, true); }

fn sum_of(row: Row) -> Scalar {
  var sum = row.middle;
  if (!middle_is_sum()) { sum = add(add(row.lower, row.upper), row.middle); }
  return sum;
}

fn diagonal_of(row: Row) -> Scalar {
  var diagonal = row.middle;
  if (middle_is_sum()) { diagonal = subtract(subtract(row.middle, row.upper), row.lower); }
  return diagonal;
}

fn fetch_hinted(row: u32, maybe_first: bool, maybe_last: bool) -> Equation {
  let given = trimmed_row(row, maybe_first, maybe_last);
  return Equation(given.lower, sum_of(given), given.upper, load_rhs(this_system, row));
}

fn fetch(row: u32) -> Equation { return fetch_hinted(row, true, true); }

fn deliver(row: u32, x: Scalar) { store_solution(this_system, row, x); }
