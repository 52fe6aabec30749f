// What all transform kernels share: their parameters, and each thread's place in a batch of lines.
//
// The field and the scratch are both laid out [block][element][column], and a line is one column of one block. Threads
// count columns first and then slots, so neighbours touch neighbouring numbers whether a block has one column or many.

// Where a batch lies in a buffer, in numbers.
struct View { origin: u32, block_stride: u32, element_stride: u32 }

// How a line's two ends are treated: entries outside first … last are zero, and the ends themselves are weighted.
struct Ends { first: u32, last: u32, low: f32, high: f32 }

struct Parameters {
  input: View,
  @align(16) output: View,
  @align(16) ends: Ends,
  scale: vec2f,
  zero: u32,
  threads: u32,
  columns: u32,
  slots: u32,
  rows: u32,
  nodes: u32,
  // The rest are described in passes.ts, schedule.ts and sum.ts.
  rotation: u32,
  target_slots: u32,
  row_stride: u32,
  slot_stride: u32,
  length: u32,
  cycle: u32,
  half_input: u32,
  half_output: u32,
}
@group(0) @binding(0) var<uniform> parameters: Parameters;

// `input` and `output` are where the thread's line starts in each buffer.
struct Position { input: u32, output: u32, row: u32, slot: u32 }

fn locate(thread: u32) -> Position {
  let element = thread / parameters.columns;
  let column = thread - element * parameters.columns;
  let all_rows = element / parameters.slots;
  let block = all_rows / parameters.rows;
  return Position(
    parameters.input.origin + block * parameters.input.block_stride + column,
    parameters.output.origin + block * parameters.output.block_stride + column,
    all_rows - block * parameters.rows,
    element - all_rows * parameters.slots,
  );
}

fn read_element(at: Position, element: u32) -> Input {
  return load_input(at.input + element * parameters.input.element_stride);
}

fn write_element(at: Position, element: u32, value: Output) {
  store_output(at.output + element * parameters.output.element_stride, value);
}

// An ignored entry is replaced, not multiplied by zero, since it may hold NaN. The weights are powers of two.
fn weigh_ends(value: Real, node: u32) -> Real {
  if PERIODIC { return value; }
  let ends = parameters.ends;
  let kept = real_choose(value, Real(), Mask((node < ends.first) | (node > ends.last)));
  return real_shift(kept, Lanes(select(select(1.0, ends.high, node == parameters.nodes - 1u), ends.low, node == 0u)));
}

// The node that an index below twice the period stands for.
fn wrap(index: u32) -> u32 {
  if !PERIODIC { return index; }
  return select(index, index - parameters.nodes, index >= parameters.nodes);
}

// A result as the caller's array holds it.
fn finish(value: Real, node: u32) -> Real {
  return weigh_ends(real_multiply(value, real_from_pair(parameters.scale)), node);
}
