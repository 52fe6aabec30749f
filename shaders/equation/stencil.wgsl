// Evaluates the compact interior rows (src/scheme/rows.ts) into the row table (src/simulation/system/table.ts).
// A thread per row, once per solver. It is given L(s) = ln(θ(x + s·h)/θ(x)) at full relative accuracy, because the
// fit takes differences of these. Special rows are the host's, and are left alone.

struct Parameters { zero: u32, data: u32, rows: u32, slots: u32 }
@group(0) @binding(0) var<uniform> parameters: Parameters;

fn sample(row: u32, entry: u32) -> Real { return load_samples(row * SAMPLE_LENGTH + entry); }
fn times(factor: f32, a: Real) -> Real { return real_multiply(real_from_f32(factor), a); }
fn plus(offset: f32, a: Real) -> Real { return real_add(real_from_f32(offset), a); }

// 6 − 5·centre + (2 − centre)·far; the upper weight is the lower one seen from the other side.
fn outer_weight(centre: Real, far: Real) -> Real {
  return plus(6.0, real_subtract(real_multiply(plus(2.0, real_negate(centre)), far), times(5.0, centre)));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let row = thread_index(invocation, WORKGROUP_SIZE);
  if (row >= parameters.rows || real_rounded(load_table(parameters.slots + row)) >= 0.0) { return; }
  var nodes = array((row + parameters.rows - 1u) % parameters.rows, row, (row + 1u) % parameters.rows);

  let near_odd = real_subtract(sample(row, SAMPLE_LOGARITHMS + 2u), sample(row, SAMPLE_LOGARITHMS + 1u));
  let near_even = real_add(sample(row, SAMPLE_LOGARITHMS + 2u), sample(row, SAMPLE_LOGARITHMS + 1u));
  let far_odd = real_subtract(sample(row, SAMPLE_LOGARITHMS + 3u), sample(row, SAMPLE_LOGARITHMS));
  let far_even = real_add(sample(row, SAMPLE_LOGARITHMS + 3u), sample(row, SAMPLE_LOGARITHMS));
  // C1, C1 + 3·C3 and 2·C2 + 4·C4.
  let first = real_divide(real_subtract(times(8.0, near_odd), far_odd), real_from_f32(6.0));
  let middle = real_add(first, times(2.0, real_subtract(far_odd, times(2.0, near_odd))));
  let spread = real_divide(real_subtract(times(7.0, far_even), times(16.0, near_even)), real_from_f32(3.0));
  let below = real_add(real_subtract(middle, spread), sample(nodes[0], SAMPLE_DRIFT));
  let centre = real_add(first, sample(row, SAMPLE_DRIFT));
  let above = real_add(real_add(middle, spread), sample(nodes[2], SAMPLE_DRIFT));

  var slopes = array(below, centre, above);
  var weights = array(
    outer_weight(centre, above),
    plus(60.0, real_subtract(times(16.0, real_subtract(above, below)), times(4.0, real_multiply(below, above)))),
    outer_weight(real_negate(centre), real_negate(below)),
  );
  var ratios = array(sample(row, SAMPLE_RATIOS), real_from_f32(1.0), sample(row, SAMPLE_RATIOS + 1u));
  let row_scale = sample(row, SAMPLE_SCALE);

  // K's outer entries are −Σ wᵢ·(1 + (i ∓ ½)·bᵢ), for i = −1, 0, 1.
  var couplings = array(Real(), Real());
  for (var entry = 0u; entry < 6u; entry++) {
    let node = entry % 3u;
    let side = entry / 3u;
    let term = real_multiply(weights[node], plus(1.0, times(f32(node + side) - 1.5, slopes[node])));
    couplings[side] = real_subtract(couplings[side], term);
  }

  // Each stencil but the last is M times a quantity at the nodes; the last is M alone.
  for (var stencil = 0u; 3u * stencil < ROW_LENGTH; stencil++) {
    let start = row * ROW_LENGTH + 3u * stencil;
    var sum = Real();
    for (var node = 0u; node < 3u; node++) {
      var entry = real_multiply(weights[node], ratios[node]);
      if (3u * stencil != STENCIL_LOAD) { entry = real_multiply(entry, sample(nodes[node], SAMPLE_WEIGHED + stencil)); }
      sum = real_add(sum, entry);
      if (3u * stencil == STENCIL_STIFFNESS) {
        entry = real_add(entry, real_multiply(sample(row, SAMPLE_COUPLING), couplings[node / 2u]));
      }
      if (node != 1u) { store_table(start + node, real_multiply(row_scale, entry)); }
    }
    store_table(start + 1u, real_multiply(row_scale, sum));
  }
}
