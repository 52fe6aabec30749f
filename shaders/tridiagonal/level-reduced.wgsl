// The rows of a reduced system, from scratch memory.

fn fetch(row: u32) -> Equation {
  let slot = launch.fine + REDUCED_SLOTS * row;
  let head = Equation(Scalar(), read_slot(slot + 4u), read_slot(slot + 5u), read_slot(slot + 6u));
  return absorb_next(read_equation(slot), head);
}

fn fetch_hinted(row: u32, maybe_first: bool, maybe_last: bool) -> Equation { return fetch(row); }

fn deliver(row: u32, x: Scalar) { write_slot(launch.fine + REDUCED_SLOTS * row, x); }
