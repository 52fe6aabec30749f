// The Thomas algorithm, a thread per system. Steps 0 … n − 1 eliminate downwards into scratch memory and steps
// n … 2n − 1 substitute upwards. On a ring every row also keeps its coupling to the last unknown.
// Cost per unknown: 4 words read, 2 written and read again (3 on a ring), 1 written.

const ROW_SLOTS = select(2u, 3u, PERIODIC);

fn keep(row: u32, kept: Equation) {
  write_slot(ROW_SLOTS * row, kept.upper);
  write_slot(ROW_SLOTS * row + 1u, kept.rhs);
  if (PERIODIC) { write_slot(ROW_SLOTS * row + 2u, kept.lower); }
}

@compute @workgroup_size(WORKGROUP)
fn main(invocation: Invocation) {
  let thread = thread_index(invocation, WORKGROUP);
  if (thread >= launch.system_count) { return; }
  take_system(thread);
  let rows = launch.rows;
  // On an open system the tail is kept normalized and the head is not used.
  var segment = Segment(Equation(), known(Scalar()));
  var x = Scalar();
  var last = Scalar();
  let carried = ROW_SLOTS * rows;
  if (RESUMED && launch.first_step > 0u) {
    segment = Segment(read_equation(carried), read_equation(carried + 4u));
    x = read_slot(carried + 8u);
  }

  let forward_end = min(launch.end_step, rows);
  for (var row = launch.first_step; row < forward_end; row++) {
    let given = fetch(row);
    watch_row(given);
    if (!PERIODIC) {
      segment.tail = advance(given, segment.tail);
      keep(row, segment.tail);
    } else if (row == 0u) {
      segment = begin_segment(given);
    } else {
      let previous = normalized(segment.tail);
      keep(row - 1u, previous);
      segment = extend_segment(segment, previous, given);
    }
  }
  if (PERIODIC && forward_end == rows) {
    last = close_ring(segment);
    keep(rows - 1u, known(last));
  }

  for (var step = max(launch.first_step, rows); step < launch.end_step; step++) {
    let row = 2u * rows - 1u - step;
    x = less_product(read_slot(ROW_SLOTS * row + 1u), read_slot(ROW_SLOTS * row), x);
    if (PERIODIC) { x = less_product(x, read_slot(ROW_SLOTS * row + 2u), last); }
    watch_solution(x);
    deliver(row, x);
  }

  if (RESUMED) {
    write_equation(carried, segment.head);
    write_equation(carried + 4u, segment.tail);
    write_slot(carried + 8u, x);
  }
  leave_system(this_system);
}
