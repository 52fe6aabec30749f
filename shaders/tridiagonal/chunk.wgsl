// The hybrid without barriers, a thread per chunk of CHUNK rows. `reduce` eliminates all of a chunk but its last row,
// which leaves a tridiagonal system CHUNK times shorter. Once that is solved, `expand` reads the chunk again and solves
// it in registers between its two known neighbours. With chunks of two rows this is cyclic reduction.
// Cost per unknown: 4 words read twice and 1 written, and 20 words per chunk. `whole` solves a system of one chunk,
// reading it once (a ring twice).

fn reduce_rows(first: u32, count: u32) -> Segment {
  let opening = fetch(first);
  watch_row(opening);
  var segment = begin_segment(opening);
  for (var row = first + 1u; row < first + count; row++) {
    let given = fetch_hinted(row, false, true);
    watch_row(given);
    segment = extend_segment(segment, normalized(segment.tail), given);
  }
  return segment;
}

// The Thomas algorithm on up to HELD rows between two known values; on exactly HELD if the chunks are EVEN. Unless
// they are a whole `open` system, the rows have been watched before and do not include the last.
fn solve_between(first: u32, count: u32, left: Scalar, right: Scalar, open: bool) {
  var uppers: array<Scalar, HELD>;
  var values: array<Scalar, HELD>;
  var previous = known(left);
  for (var down = 0u; down < HELD; down++) {
    if (EVEN || down < count) {
      let given = fetch_hinted(first + down, down == 0u, open & (!EVEN | (down == HELD - 1u)));
      if (open) { watch_row(given); }
      previous = advance(given, previous);
      uppers[down] = previous.upper;
      values[down] = previous.rhs;
    }
  }
  var x = right;
  for (var up = 0u; up < HELD; up++) {
    if (EVEN || HELD - 1u - up < count) {
      x = less_product(values[HELD - 1u - up], uppers[HELD - 1u - up], x);
      watch_solution(x);
      deliver(first + (HELD - 1u - up), x);
    }
  }
}

fn expand_rows(first: u32, count: u32, left: Scalar, right: Scalar) {
  solve_between(first, count - 1u, left, right, false);
  watch_solution(right);
  deliver(first + count - 1u, right);
}

@compute @workgroup_size(WORKGROUP)
fn reduce(invocation: Invocation) {
  let chunk = take_piece(thread_index(invocation, WORKGROUP));
  if (chunk >= launch.pieces) { return; }
  write_segment(chunk, reduce_rows(chunk * CHUNK, min(CHUNK, launch.rows - chunk * CHUNK)));
  leave_system(this_system);
}

@compute @workgroup_size(WORKGROUP)
fn expand(invocation: Invocation) {
  let chunk = take_piece(thread_index(invocation, WORKGROUP));
  if (chunk >= launch.pieces) { return; }
  let count = min(CHUNK, launch.rows - chunk * CHUNK);
  expand_rows(chunk * CHUNK, count, read_separator(piece_before(chunk)), read_separator(chunk));
  leave_system(this_system);
}

@compute @workgroup_size(WORKGROUP)
fn whole(invocation: Invocation) {
  let thread = thread_index(invocation, WORKGROUP);
  if (thread >= launch.system_count) { return; }
  take_system(thread);
  if (PERIODIC) {
    let last = close_ring(reduce_rows(0u, launch.rows));
    expand_rows(0u, launch.rows, last, last);
  } else {
    solve_between(0u, launch.rows, Scalar(), Scalar(), true);
  }
  leave_system(this_system);
}
