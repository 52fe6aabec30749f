// The hybrid in workgroup memory. A workgroup takes a tile of SIDE systems by DEPTH chunks. Each thread eliminates its
// chunk of CHUNK rows in registers, the chunks' separators are solved by cyclic reduction in workgroup memory, and each
// thread substitutes back. Where rows are CONTIGUOUS they pass through workgroup memory, RUN rows of every chunk at a
// time, so that neighbouring threads always touch neighbouring addresses.
// Cost per unknown: 4 words read and 1 written if the tile holds the whole system. Otherwise one dispatch REDUCES each
// tile to its last row and a later one EXPANDS it, reading the 4 words again.

const SIDE = WORKGROUP / DEPTH;
const FIELD = WORKGROUP * RUN;
const ROUNDS = CHUNK / RUN;

var<workgroup> board: array<Scalar, 4u * FIELD>;

fn post(place: u32, row: Equation) {
  board[place] = row.lower;
  board[FIELD + place] = row.sum;
  board[2u * FIELD + place] = row.upper;
  board[3u * FIELD + place] = row.rhs;
}

fn posted(place: u32) -> Equation {
  return Equation(board[place], board[FIELD + place], board[2u * FIELD + place], board[3u * FIELD + place]);
}

// The chunk of a thread: its system within the dispatch, its number in the tile, and its rows, of which there may be none.
struct Share { system: u32, chunk: u32, first: u32, count: u32 }

fn share_of(thread: u32, first_system: u32, tile: u32) -> Share {
  let system = first_system + select(thread % SIDE, thread / DEPTH, CONTIGUOUS);
  let chunk = select(thread / SIDE, thread % DEPTH, CONTIGUOUS);
  let first = (tile * DEPTH + chunk) * CHUNK;
  let present = system < launch.system_count && first < launch.rows;
  return Share(min(system, launch.system_count - 1u), chunk, first, select(0u, min(CHUNK, launch.rows - first), present));
}

// Where a row of a run waits for its thread. The rotation spreads a run over the memory banks.
fn waiting_place(thread: u32, offset: u32) -> u32 { return offset * WORKGROUP + (thread + offset * (32u / RUN)) % WORKGROUP; }

// Moves one run of every chunk between the board and global memory, in the order of the addresses.
fn transfer(thread: u32, first_system: u32, tile: u32, round: u32, inward: bool) {
  workgroupBarrier();
  for (var item = thread; item < FIELD; item += WORKGROUP) {
    let share = share_of(item / RUN, first_system, tile);
    let offset = round * RUN + item % RUN;
    if (offset < share.count) {
      take_system(share.system);
      let place = waiting_place(item / RUN, item % RUN);
      if (inward) { post(place, fetch(share.first + offset)); } else { deliver(share.first + offset, board[place]); }
    }
  }
  workgroupBarrier();
}

@compute @workgroup_size(WORKGROUP)
fn main(
  @builtin(workgroup_id) workgroup: vec3u,
  @builtin(num_workgroups) workgroups: vec3u,
  @builtin(local_invocation_index) thread: u32,
) {
  let tile = workgroup_index(workgroup, workgroups) % launch.pieces;
  let first_system = workgroup_index(workgroup, workgroups) / launch.pieces * SIDE;
  let own = share_of(thread, first_system, tile);
  take_system(own.system);

  // held[k] is row k − 1, normalized.
  var held: array<Equation, CHUNK>;
  var segment = Segment();
  for (var round = 0u; round < ROUNDS; round++) {
    if (CONTIGUOUS) { transfer(thread, first_system, tile, round, true); }
    for (var offset = 0u; offset < RUN; offset++) {
      if (round * RUN + offset < own.count) {
        var given: Equation;
        if (CONTIGUOUS) { given = posted(waiting_place(thread, offset)); } else { given = fetch(own.first + round * RUN + offset); }
        if (!EXPANDS) { watch_row(given); }
        if (round * RUN + offset == 0u) {
          segment = begin_segment(given);
        } else {
          let previous = normalized(segment.tail);
          held[round * RUN + offset] = previous;
          segment = extend_segment(segment, previous, given);
        }
      }
    }
  }
  if (CONTIGUOUS) {
    take_system(own.system);
    workgroupBarrier();
  }

  // Separators are numbered from 1 to `last`, and 0 is the one before the tile. Number i is posted at `base + i · pitch`.
  let pitch = select(SIDE, 1u, CONTIGUOUS);
  let base = thread - own.chunk * pitch;
  let last = min(DEPTH, (launch.rows - tile * DEPTH * CHUNK + CHUNK - 1u) / CHUNK);
  let number = own.chunk + 1u;
  let inner = number < last;
  post(thread, segment.head);
  workgroupBarrier();
  var row = segment.tail;
  if (inner) { row = absorb_next(row, posted(thread + pitch)); }
  var head = posted(base);
  workgroupBarrier();

  for (var stride = 1u; stride < DEPTH; stride *= 2u) {
    let remainder = number & (2u * stride - 1u);
    if (inner && remainder == stride) {
      row = normalized(row);
      post(base + number * pitch, row);
    }
    workgroupBarrier();
    if (number == last || (inner && remainder == 0u)) {
      let before = (number - 1u) & ~(stride - 1u);
      if ((before & stride) != 0u) { row = absorb_previous(row, posted(base + before * pitch)); }
      if (number + stride < last) { row = absorb_next(row, posted(base + (number + stride) * pitch)); }
      if (number == last && stride < last) { head = absorb_next(head, posted(base + stride * pitch)); }
    }
  }
  if (REDUCES) {
    if (own.count > 0u) {
      if (number == last) { write_segment(tile, Segment(head, row)); }
      leave_system(this_system);
    }
    return;
  }

  // Solved separators go into the board's first field, and the last one into the second field at `base`.
  var x = Scalar();
  workgroupBarrier();
  if (number == last) {
    if (EXPANDS) {
      x = read_separator(tile);
      board[base] = read_separator(piece_before(tile));
    } else {
      x = close_ring(Segment(head, row));
      board[base] = x;
    }
    board[FIELD + base] = x;
  }
  workgroupBarrier();
  for (var stride = DEPTH / 2u; stride > 0u; stride /= 2u) {
    if (inner && (number & (2u * stride - 1u)) == stride) {
      let right = board[select(FIELD + base, base + (number + stride) * pitch, number + stride < last)];
      x = substitute(row, board[base + (number - stride) * pitch], right);
      board[base + number * pitch] = x;
    }
    workgroupBarrier();
  }
  let left = board[thread];

  var following = Equation();
  for (var round = 0u; round < ROUNDS; round++) {
    if (CONTIGUOUS) { workgroupBarrier(); }
    for (var offset = 0u; offset < RUN; offset++) {
      let index = CHUNK - 1u - (round * RUN + offset);
      if (index < own.count) {
        if (index + 1u < own.count) { x = substitute(following, left, x); }
        following = held[CHUNK - 1u - (round * RUN + offset)];
        watch_solution(x);
        if (CONTIGUOUS) { board[waiting_place(thread, index % RUN)] = x; } else { deliver(own.first + index, x); }
      }
    }
    if (CONTIGUOUS) { transfer(thread, first_system, tile, ROUNDS - 1u - round, false); }
  }
  if (own.count > 0u) { leave_system(launch.first_system + own.system); }
}
