// Parallel cyclic reduction, a thread per row and a dispatch per stride. Each row but the last absorbs the rows one
// stride away on both sides, and the stride doubles, until each is coupled to the last unknown alone. That unknown
// closes the ring, so any length works, periodic or not.
// Cost per unknown: 16 words for each of log₂ n strides, and about 20 to begin and to finish.

@compute @workgroup_size(WORKGROUP)
fn begin(invocation: Invocation) {
  let row = take_piece(thread_index(invocation, WORKGROUP));
  if (row >= launch.rows) { return; }
  var given = fetch(row);
  watch_row(given);
  if (row + 1u < launch.rows) { given = normalized(given); }
  write_equation(launch.coarse + 4u * row, given);
  leave_system(this_system);
}

@compute @workgroup_size(WORKGROUP)
fn combine(invocation: Invocation) {
  let row = take_piece(thread_index(invocation, WORKGROUP));
  if (row >= launch.rows) { return; }
  let stride = 1u << launch.first_step;
  var own = read_equation(launch.fine + 4u * row);
  if (row + 1u < launch.rows) {
    if (row >= stride) { own = absorb_previous(own, read_equation(launch.fine + 4u * (row - stride))); }
    if (row + stride + 1u < launch.rows) { own = absorb_next(own, read_equation(launch.fine + 4u * (row + stride))); }
    own = normalized(own);
  }
  write_equation(launch.coarse + 4u * row, own);
}

// A thread per system leaves the last unknown in the first slot that is free.
@compute @workgroup_size(WORKGROUP)
fn close(invocation: Invocation) {
  if (take_piece(thread_index(invocation, WORKGROUP)) > 0u) { return; }
  let last = launch.rows - 1u;
  var ring = begin_segment(read_equation(launch.fine + 4u * last));
  if (last > 0u) {
    ring = Segment(read_equation(launch.fine), absorb_previous(ring.tail, read_equation(launch.fine + 4u * (last - 1u))));
  }
  write_slot(launch.coarse, close_ring(ring));
}

@compute @workgroup_size(WORKGROUP)
fn finish(invocation: Invocation) {
  let row = take_piece(thread_index(invocation, WORKGROUP));
  if (row >= launch.rows) { return; }
  var x = read_slot(launch.coarse);
  if (row + 1u < launch.rows) { x = substitute(read_equation(launch.fine + 4u * row), x, x); }
  watch_solution(x);
  deliver(row, x);
  leave_system(this_system);
}
