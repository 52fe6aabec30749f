// Gaussian elimination with scaled partial pivoting, a thread per system. A ring is taken in the order 0, n − 1, 1,
// n − 2, …, which makes it a band of half-width REACH = 2 and so bounds the growth; an open system has REACH = 1.
// The triangular factor is never stored: the way down saves the rows in hand once per BLOCK columns, and the way up
// eliminates each block again before substituting in it.
// Cost per unknown: 4 words read twice and 1 written, and 12 words per block (36 on a ring).

// A row in hand, from the column that is eliminated next. WIDTH is 2 REACH + 1, and BEYOND is 2 REACH.
struct Line { entries: array<Scalar, WIDTH>, sum: Scalar, rhs: Scalar }
// A row of the triangular factor, divided by its pivot.
struct Solved { entries: array<Scalar, BEYOND>, rhs: Scalar }

const LINE_SLOTS = BEYOND + 2u;

fn row_at(position: u32) -> u32 {
  if (!PERIODIC) { return position; }
  return select(position / 2u, launch.rows - 1u - position / 2u, position % 2u == 1u);
}

fn position_of(row: u32) -> u32 { return min(2u * row, 2u * (launch.rows - 1u - row) + 1u); }

// The row at a position, scaled by a power of two to a size near one. Rows of the identity pad the end.
fn line_at(position: u32) -> Line {
  var line = Line();
  line.entries[REACH] = from_f32(1.0);
  line.sum = from_f32(1.0);
  if (position < launch.rows) {
    let row = row_at(position);
    let given = fetch_row(row);
    let whole = Equation(given.lower, sum_of(given), given.upper, load_rhs(this_system, row));
    watch_row(whole);
    let diagonal = diagonal_of(given);
    let factor = normalizer(max(magnitude(diagonal), max(magnitude(given.lower), magnitude(given.upper))));
    let lower = shift(given.lower, factor);
    let upper = shift(given.upper, factor);
    line.entries[REACH] = shift(diagonal, factor);
    line.sum = shift(whole.sum, factor);
    line.rhs = shift(whole.rhs, factor);
    if (PERIODIC) {
      let before = position_of(select(row, launch.rows, row == 0u) - 1u) + REACH - position;
      let after = position_of(select(row + 1u, 0u, row + 1u == launch.rows)) + REACH - position;
      for (var column = 0u; column < WIDTH; column++) {
        let coupling = add(choose(Scalar(), lower, Mask(column == before)), choose(Scalar(), upper, Mask(column == after)));
        line.entries[column] = add(line.entries[column], coupling);
      }
    } else {
      line.entries[0] = lower;
      line.entries[2] = upper;
    }
  }
  return line;
}

fn choose_line(otherwise: Line, chosen: Line, condition: Mask) -> Line {
  var line: Line;
  for (var column = 0u; column < WIDTH; column++) {
    line.entries[column] = choose(otherwise.entries[column], chosen.entries[column], condition);
  }
  line.sum = choose(otherwise.sum, chosen.sum, condition);
  line.rhs = choose(otherwise.rhs, chosen.rhs, condition);
  return line;
}

// Takes in one row, eliminates one column from the rows in hand, and returns that column's pivot row.
fn eliminate_column(hand: ptr<function, array<Line, REACH>>, incoming: Line) -> Line {
  var pivot = (*hand)[0];
  for (var place = 0u; place < REACH; place++) {
    var other = incoming;
    if (place + 1u < REACH) { other = (*hand)[(place + 1u) % REACH]; }
    let larger = magnitude(other.entries[0]) > magnitude(pivot.entries[0]);
    (*hand)[place] = choose_line(other, pivot, larger);
    pivot = choose_line(pivot, other, larger);
  }
  for (var place = 0u; place < REACH; place++) {
    let old = (*hand)[place];
    // A true quotient, so that equal rows cancel exactly and are found singular.
    let multiplier = divide(old.entries[0], pivot.entries[0]);
    var line = Line();
    line.sum = less_product(old.sum, multiplier, pivot.sum);
    line.rhs = less_product(old.rhs, multiplier, pivot.rhs);
    var diagonal = line.sum;
    for (var column = 0u; column < BEYOND; column++) {
      line.entries[column] = less_product(old.entries[column + 1u], multiplier, pivot.entries[column + 1u]);
      if (column != place) { diagonal = subtract(diagonal, line.entries[column]); }
    }
    if (middle_is_sum()) { line.entries[place] = diagonal; }
    (*hand)[place] = line;
  }
  return pivot;
}

// The rows in hand at the start of a block. Before the first they are rows of the identity.
fn restore_hand(block: u32) -> array<Line, REACH> {
  var hand: array<Line, REACH>;
  for (var place = 0u; place < REACH; place++) {
    hand[place].entries[place] = from_f32(1.0);
    hand[place].sum = from_f32(1.0);
    if (block > 0u) {
      let slot = ((block - 1u) * REACH + place) * LINE_SLOTS;
      for (var column = 0u; column < BEYOND; column++) { hand[place].entries[column] = read_slot(slot + column); }
      hand[place].sum = read_slot(slot + BEYOND);
      hand[place].rhs = read_slot(slot + BEYOND + 1u);
    }
  }
  return hand;
}

fn save_hand(block: u32, hand: array<Line, REACH>) {
  for (var place = 0u; place < REACH; place++) {
    let slot = ((block - 1u) * REACH + place) * LINE_SLOTS;
    for (var column = 0u; column < BEYOND; column++) { write_slot(slot + column, hand[place].entries[column]); }
    write_slot(slot + BEYOND, hand[place].sum);
    write_slot(slot + BEYOND + 1u, hand[place].rhs);
  }
}

@compute @workgroup_size(WORKGROUP)
fn main(invocation: Invocation) {
  let thread = thread_index(invocation, WORKGROUP);
  if (thread >= launch.system_count) { return; }
  take_system(thread);
  if (!wants_system(this_system)) { return; }
  let last_block = launch.pieces - 1u;
  let carried = last_block * REACH * LINE_SLOTS;
  var ahead: array<Scalar, BEYOND>;
  if (launch.first_step > last_block) {
    for (var column = 0u; column < BEYOND; column++) { ahead[column] = read_slot(carried + column); }
  }

  // Steps go down the blocks and up again. One copy of the code serves both ways, so both choose the same pivots.
  var factor: array<Solved, BLOCK>;
  for (var step = launch.first_step; step < launch.end_step; step++) {
    let rising = step >= last_block;
    let block = select(step, 2u * last_block - step, rising);
    let first = block * BLOCK;
    let count = min(BLOCK, launch.rows + REACH - first);
    var hand = restore_hand(block);
    for (var index = 0u; index < count; index++) {
      let pivot = eliminate_column(&hand, line_at(first + index));
      if (rising) {
        let inverse = reciprocal(pivot.entries[0]);
        for (var column = 0u; column < BEYOND; column++) {
          factor[index].entries[column] = multiply(pivot.entries[column + 1u], inverse);
        }
        factor[index].rhs = multiply(pivot.rhs, inverse);
      }
    }
    if (!rising) {
      save_hand(block + 1u, hand);
      continue;
    }
    // The column that was eliminated lags REACH behind the row that was taken in.
    for (var end = first + count; end > max(first, REACH); end--) {
      let solved = factor[end - 1u - first];
      let known_ahead = ahead;
      var x = solved.rhs;
      for (var column = 0u; column < BEYOND; column++) {
        x = less_product(x, solved.entries[column], known_ahead[column]);
        ahead[(column + 1u) % BEYOND] = known_ahead[column];
      }
      ahead[0] = x;
      watch_solution(x);
      deliver(row_at(end - 1u - REACH), x);
    }
  }

  if (launch.end_step <= 2u * last_block) {
    for (var column = 0u; column < BEYOND; column++) { write_slot(carried + column, ahead[column]); }
  }
  leave_system(this_system);
}
