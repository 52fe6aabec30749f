// The rows of the systems as given, through the access functions.

// The row without the ends that an open system does not use, whatever they hold.
fn fetch_row(row: u32) -> Row {
  let given = load_row(this_system, row);
  if (PERIODIC) { return given; }
  return Row(
    choose(given.lower, Scalar(), Mask(row == 0u)),
    given.middle,
    choose(given.upper, Scalar(), Mask(row == launch.rows - 1u)),
  );
}

fn sum_of(row: Row) -> Scalar {
  if (middle_is_sum()) { return row.middle; }
  return add(add(row.lower, row.upper), row.middle);
}

fn diagonal_of(row: Row) -> Scalar {
  if (middle_is_sum()) { return subtract(subtract(row.middle, row.upper), row.lower); }
  return row.middle;
}

fn fetch(row: u32) -> Equation {
  let given = fetch_row(row);
  return Equation(given.lower, sum_of(given), given.upper, load_rhs(this_system, row));
}

fn deliver(row: u32, x: Scalar) { store_solution(this_system, row, x); }
