// What happens to the systems that the safety test flagged. `measure` sums the residual over pieces of the rows, each
// row divided by its largest entry. `judge` accepts a solution if Σ|b − Ax| ≤ TOLERANCE · Σ|A||x|, and otherwise hands
// the system to the pivoting kernel or fails it. `blank` fills failed systems with NaN.
// Cost: 5 words per unknown of a flagged system, and one word per piece of the others.

const TOLERANCE = select(0x1p-21f, 0x1p-44f, PAIRED);

fn piece_rows(piece: u32) -> vec2u { return min(vec2u(piece, piece + 1u) * launch.end_step, vec2u(launch.rows)); }
fn row_before(row: u32) -> u32 { return select(row, launch.rows, row == 0u) - 1u; }
fn row_after(row: u32) -> u32 { return select(row + 1u, 0u, row + 1u == launch.rows); }

fn needs_measuring(raised: u32) -> bool {
  return (raised & NOT_FINITE) == 0u && ((raised & DOUBTFUL) != 0u || batch.distrusts != 0u);
}

@compute @workgroup_size(WORKGROUP)
fn measure(invocation: Invocation) {
  let piece = take_piece(thread_index(invocation, WORKGROUP));
  if (piece >= launch.pieces || !needs_measuring(flags_of(this_system))) { return; }
  let range = piece_rows(piece);
  var before = load_x(element(row_before(range.x)));
  var x = load_x(element(range.x));
  var sums = vec3f();
  var raised = 0u;
  for (var row = range.x; row < range.y; row++) {
    let after = load_x(element(row_after(row)));
    let given = fetch_row(row);
    let diagonal = diagonal_of(given);
    let sizes = vec3f(magnitude(given.lower), magnitude(diagonal), magnitude(given.upper));
    let largest = max(sizes.x, max(sizes.y, sizes.z));
    let factor = normalizer(largest);
    let rhs = shift(load_rhs(this_system, row), factor);
    var residual = less_product(rhs, shift(diagonal, factor), x);
    residual = less_product(less_product(residual, shift(given.lower, factor), before), shift(given.upper, factor), after);
    let terms = dot(sizes * factor, vec3f(magnitude(before), magnitude(x), magnitude(after)));
    sums += vec3f(magnitude(residual), terms, magnitude(rhs)) / (largest * factor);
    if (sizes.y <= 0.75 * (sizes.x + sizes.z)) { raised |= WEAK; }
    // With a column of zeros the system is singular, however small the residual.
    if (sizes.y == 0.0 && magnitude(fetch_row(row_before(row)).upper) + magnitude(fetch_row(row_after(row)).lower) == 0.0) {
      raised |= FAILED;
    }
    before = x;
    x = after;
  }
  write_slot(3u * piece, from_f32(sums.x));
  write_slot(3u * piece + 1u, from_f32(sums.y));
  write_slot(3u * piece + 2u, from_f32(sums.z));
  raise(this_system, raised);
}

@compute @workgroup_size(WORKGROUP)
fn judge(invocation: Invocation) {
  let thread = thread_index(invocation, WORKGROUP);
  if (thread >= launch.system_count) { return; }
  take_system(thread);
  let raised = flags_of(this_system);
  let doubtful = (raised & DOUBTFUL) != 0u;
  var accepted = (raised & NOT_FINITE) == 0u;
  if (needs_measuring(raised)) {
    var sums = vec3f();
    for (var slot = 0u; slot < 3u * launch.pieces; slot += 3u) {
      sums += vec3f(magnitude(read_slot(slot)), magnitude(read_slot(slot + 1u)), magnitude(read_slot(slot + 2u)));
    }
    accepted = lanes_are_finite(sums.x + sums.y) && sums.x <= TOLERANCE * sums.y;
    // A right-hand side lost in the rounding of Ax means a pivot that is rounding too, and may truly be zero.
    if (doubtful && sums.z < TOLERANCE * sums.y) { accepted = false; }
    if (batch.retries != 0u && (raised & WEAK) != 0u) { accepted = false; }
  }
  if (!accepted) { raise(this_system, select(FAILED, PIVOTED, doubtful && batch.retries != 0u)); }
}

@compute @workgroup_size(WORKGROUP)
fn blank(invocation: Invocation) {
  let piece = take_piece(thread_index(invocation, WORKGROUP));
  if (piece >= launch.pieces) { return; }
  let raised = flags_of(this_system);
  let singular = (raised & PIVOTED) != 0u && (~raised & (RESISTS_CONSTANT | RESISTS_ALTERNATION)) != 0u;
  if ((raised & FAILED) == 0u && !singular) { return; }
  raise(this_system, FAILED);
  // WGSL refuses a constant NaN.
  let nan = real_from_lanes(bitcast<f32>(0x7fc00000u | launch.zero));
  let range = piece_rows(piece);
  for (var row = range.x; row < range.y; row++) { deliver(row, from_complex(Complex(nan, nan))); }
}
