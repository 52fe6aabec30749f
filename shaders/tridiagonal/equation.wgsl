// Gaussian elimination on rows kept as (lower, row sum, upper). The sum is carried like a second right-hand side and
// each pivot is recovered as sum − lower − upper, so a small mass term survives beside large couplings.

// A row as the access functions give it. `middle` is the row sum, unless `middle_is_sum` says it is the diagonal.
struct Row { lower: Scalar, middle: Scalar, upper: Scalar }

// Set while a kernel goes through the rows that the access code's `plain_run` has counted.
var<private> in_plain_run: bool;

// `lower` and `upper` multiply the nearest unknowns on either side that have not been eliminated yet.
struct Equation { lower: Scalar, sum: Scalar, upper: Scalar, rhs: Scalar }

// a − b · c
fn less_product(a: Scalar, b: Scalar, c: Scalar) -> Scalar { return subtract(a, multiply(b, c)); }

fn pivot_of(row: Equation) -> Scalar { return subtract(subtract(row.sum, row.upper), row.lower); }

// The equation with a pivot of one. Equations named `previous` and `next` are always in this form.
fn normalized(row: Equation) -> Equation {
  let factor = reciprocal(pivot_of(row));
  return Equation(
    multiply(row.lower, factor), multiply(row.sum, factor), multiply(row.upper, factor), multiply(row.rhs, factor),
  );
}

fn absorb_previous(row: Equation, previous: Equation) -> Equation {
  let lower = negate(multiply(row.lower, previous.lower));
  return Equation(
    lower, less_product(row.sum, row.lower, previous.sum), row.upper, less_product(row.rhs, row.lower, previous.rhs),
  );
}

fn absorb_next(row: Equation, next: Equation) -> Equation {
  let upper = negate(multiply(row.upper, next.upper));
  return Equation(
    row.lower, less_product(row.sum, row.upper, next.sum), upper, less_product(row.rhs, row.upper, next.rhs),
  );
}

// The unknown of a normalized equation, given its neighbours.
fn substitute(row: Equation, left: Scalar, right: Scalar) -> Scalar {
  return less_product(less_product(row.rhs, row.lower, left), row.upper, right);
}

// The equation x = value.
fn known(value: Scalar) -> Equation { return Equation(Scalar(), from_f32(1.0), Scalar(), value); }

// The Thomas step: normalized(absorb_previous(row, previous)) where `previous` has no lower coupling.
fn advance(row: Equation, previous: Equation) -> Equation {
  let sum = less_product(row.sum, row.lower, previous.sum);
  let rhs = less_product(row.rhs, row.lower, previous.rhs);
  let factor = reciprocal(subtract(sum, row.upper));
  return Equation(Scalar(), multiply(sum, factor), multiply(row.upper, factor), multiply(rhs, factor));
}

// Consecutive rows with every unknown eliminated but the last, which is the segment's separator. `tail` is that last
// row, now coupled to the separator before. The row of that one absorbs `head` to be coupled to this one in turn.
// Every system is treated as a ring; one that is not periodic has zeros where the ring closes.
struct Segment { head: Equation, tail: Equation }

fn begin_segment(row: Equation) -> Segment {
  return Segment(Equation(Scalar(), Scalar(), from_f32(-1.0), Scalar()), row);
}

// Appends a row, given the segment's normalized tail.
fn extend_segment(segment: Segment, previous: Equation, row: Equation) -> Segment {
  return Segment(absorb_next(segment.head, previous), absorb_previous(row, previous));
}

// The separator of a segment that is the whole ring: both its neighbours are itself, so its coefficient is the row sum.
fn close_ring(segment: Segment) -> Scalar {
  let row = absorb_next(segment.tail, segment.head);
  return divide(row.rhs, row.sum);
}
