// The Thomas algorithm, a thread per system. Steps 0 … n − 1 eliminate downwards into scratch memory and steps
// n … 2n − 1 substitute upwards, GROUP at a turn where they can. On a ring every row also keeps its coupling to the last
// unknown.
// Cost per unknown: 4 words read, 2 written and read again (3 on a ring), 1 written.

const ROW_SLOTS = select(2u, 3u, PERIODIC);

fn keep(row: u32, kept: Equation) {
  write_slot(ROW_SLOTS * row, kept.upper);
  write_slot(ROW_SLOTS * row + 1u, kept.rhs);
  if (PERIODIC) { write_slot(ROW_SLOTS * row + 2u, kept.lower); }
}

// On an open system the segment's tail is kept normalized and its head is not used.
fn step_down(before: Segment, row: u32, maybe_first: bool, maybe_last: bool) -> Segment {
  let given = fetch_hinted(row, maybe_first, maybe_last);
  watch_row(given);
  var segment = before;
  if (!PERIODIC) {
    segment.tail = advance(given, before.tail);
    keep(row, segment.tail);
  } else if (maybe_first & (row == 0u)) {
    segment = begin_segment(given);
  } else {
    let previous = normalized(before.tail);
    keep(row - 1u, previous);
    segment = extend_segment(before, previous, given);
  }
  return segment;
}

fn step_up(row: u32, next: Scalar, last: Scalar) -> Scalar {
  var x = less_product(read_slot(ROW_SLOTS * row + 1u), read_slot(ROW_SLOTS * row), next);
  if (PERIODIC) { x = less_product(x, read_slot(ROW_SLOTS * row + 2u), last); }
  watch_solution(x);
  deliver(row, x);
  return x;
}

@compute @workgroup_size(WORKGROUP)
fn main(invocation: Invocation) {
  let thread = thread_index(invocation, WORKGROUP);
  if (thread >= launch.system_count) { return; }
  take_system(thread);
  let rows = launch.rows;
  var segment = Segment(Equation(), known(Scalar()));
  var x = Scalar();
  var last = Scalar();
  let carried = ROW_SLOTS * rows;
  if (RESUMED && launch.first_step > 0u) {
    segment = Segment(read_equation(carried), read_equation(carried + 4u));
    x = read_slot(carried + 8u);
  }

  let forward_end = min(launch.end_step, rows);
  var step = launch.first_step;
  if (GROUP > 1u && !PLAIN_RUNS) {
    for (; step + GROUP < forward_end; step += GROUP) {
      for (var k = 0u; k < GROUP; k++) { segment = step_down(segment, step + k, k == 0u, false); }
    }
  }
  for (; step < forward_end; step++) {
    segment = step_down(segment, step, true, true);
    if (PLAIN_RUNS) {
      let end = min(forward_end - 1u, step + plain_run(this_system, step, false));
      in_plain_run = true;
      for (; step < end; step++) { segment = step_down(segment, step + 1u, false, false); }
      in_plain_run = false;
    }
  }
  if (PERIODIC && forward_end == rows) {
    last = close_ring(segment);
    keep(rows - 1u, known(last));
  }

  if (GROUP > 1u && !PLAIN_RUNS) {
    for (; step + GROUP <= launch.end_step; step += GROUP) {
      for (var k = 0u; k < GROUP; k++) { x = step_up(2u * rows - 1u - step - k, x, last); }
    }
  }
  for (; step < launch.end_step; step++) {
    x = step_up(2u * rows - 1u - step, x, last);
    if (PLAIN_RUNS) {
      let end = min(launch.end_step - 1u, step + plain_run(this_system, 2u * rows - 1u - step, true));
      in_plain_run = true;
      for (; step < end; step++) { x = step_up(2u * rows - 2u - step, x, last); }
      in_plain_run = false;
    }
  }

  if (RESUMED) {
    write_equation(carried, segment.head);
    write_equation(carried + 4u, segment.tail);
    write_slot(carried + 8u, x);
  }
  leave_system(this_system);
}
