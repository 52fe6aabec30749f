// The access functions of the batched solver: bands, right-hand sides and solutions in row-major arrays, and one word
// of flags per system. `batch` is a uniform, or a constant in a kernel that is tied to one shape.

struct Batch {
  // A band's index is `start` times the first of these plus the row times the second.
  lower_steps: vec2u,
  middle_steps: vec2u,
  upper_steps: vec2u,
  rows: u32,
  outer: u32,
  inner: u32,
  summed: u32,
  // Whether rejected systems are solved again with pivoting, and whether even safe ones have their residual measured.
  retries: u32,
  distrusts: u32,
}

// After the systems' words comes one that says whether any of them has a flag.
@group(1) @binding(6) var<storage, read_write> flags: array<atomic<u32>>;

const FAILED = 1u;
// Some row leaves it open whether elimination without pivoting is stable.
const DOUBTFUL = 2u;
const NOT_FINITE = 4u;
// Some row is far from diagonally dominant.
const WEAK = 8u;
const PIVOTED = 16u;
// Some row shows that (1, 1, 1, …) is not a null vector, and some row that (1, −1, 1, …) is not.
const RESISTS_CONSTANT = 32u;
const RESISTS_ALTERNATION = 64u;

fn flags_of(system: u32) -> u32 { return atomicLoad(&flags[system]); }

fn raise(system: u32, raised: u32) {
  if (raised != 0u) {
    atomicOr(&flags[system], raised);
    atomicStore(&flags[batch.outer * batch.inner * LANES], 1u);
  }
}

var<private> start: u32;

fn enter_system(system: u32) {
  if (batch.inner == 1u) {
    start = system * batch.rows;
  } else if (batch.outer == 1u) {
    start = system;
  } else {
    start = system + system / batch.inner * batch.inner * (batch.rows - 1u);
  }
}

fn element(row: u32) -> u32 { return start + row * batch.inner; }
fn band_index(steps: vec2u, row: u32) -> u32 { return start * steps.x + row * steps.y; }
fn middle_is_sum() -> bool { return batch.summed != 0u; }

fn load_row(system: u32, row: u32) -> Row {
  return Row(
    load_lower(band_index(batch.lower_steps, row)),
    load_middle(band_index(batch.middle_steps, row)),
    load_upper(band_index(batch.upper_steps, row)),
  );
}

fn load_rhs(system: u32, row: u32) -> Scalar { return load_right_side(element(row)); }
fn store_solution(system: u32, row: u32, x: Scalar) { store_x(element(row), x); }
