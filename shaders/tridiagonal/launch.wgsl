// What one dispatch works on, and the scratch memory in which each system has its own numbered slots.

struct Launch {
  zero: u32,
  first_system: u32,
  system_count: u32,
  system_stride: u32,
  slot_stride: u32,
  // The rows of this level, and the pieces that they are cut into, which are the rows of the next.
  rows: u32,
  pieces: u32,
  // The first slots of what is read and of what is written; in a reduction, of this level and of the next.
  fine: u32,
  coarse: u32,
  // The part of a long serial loop that this dispatch runs.
  first_step: u32,
  end_step: u32,
}
@group(0) @binding(0) var<uniform> launch: Launch;

var<private> this_system: u32;
var<private> first_slot: u32;

// Turns to a system, counted within the dispatch.
fn take_system(index: u32) {
  this_system = launch.first_system + index;
  first_slot = index * launch.system_stride;
  enter_system(this_system);
}

// Gives this thread one piece of one system, with neighbouring threads on neighbouring memory, and returns its number.
// That is `launch.pieces` or more for a thread with no work.
fn take_piece(thread: u32) -> u32 {
  if (CONTIGUOUS) {
    let index = thread / launch.pieces;
    take_system(min(index, launch.system_count - 1u));
    return select(launch.pieces, thread - index * launch.pieces, index < launch.system_count);
  }
  let piece = thread / launch.system_count;
  take_system(thread - piece * launch.system_count);
  return piece;
}

fn read_slot(slot: u32) -> Scalar { return load_scratch(first_slot + slot * launch.slot_stride); }
fn write_slot(slot: u32, value: Scalar) { store_scratch(first_slot + slot * launch.slot_stride, value); }

fn read_equation(slot: u32) -> Equation {
  return Equation(read_slot(slot), read_slot(slot + 1u), read_slot(slot + 2u), read_slot(slot + 3u));
}

fn write_equation(slot: u32, row: Equation) {
  write_slot(slot, row.lower);
  write_slot(slot + 1u, row.sum);
  write_slot(slot + 2u, row.upper);
  write_slot(slot + 3u, row.rhs);
}

// A row of a reduced system is one segment's tail and the next one's head. Its unknown replaces its first slot.
const REDUCED_SLOTS = 7u;

fn piece_before(piece: u32) -> u32 { return select(piece, launch.pieces, piece == 0u) - 1u; }

fn write_segment(piece: u32, segment: Segment) {
  write_equation(launch.coarse + REDUCED_SLOTS * piece, segment.tail);
  let slot = launch.coarse + REDUCED_SLOTS * piece_before(piece);
  write_slot(slot + 4u, segment.head.sum);
  write_slot(slot + 5u, segment.head.upper);
  write_slot(slot + 6u, segment.head.rhs);
}

fn read_separator(piece: u32) -> Scalar { return read_slot(launch.coarse + REDUCED_SLOTS * piece); }
