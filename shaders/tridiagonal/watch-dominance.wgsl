// The safety test, made on rows that are being read anyway. Elimination in any order is stable if every row is
// diagonally dominant: either by a margin above rounding, or through its signs alone, as a diffusion matrix is. Such a
// system is singular only if row sums are exactly zero, and then a pivot is exactly zero too.

// The sizes of a diagonal entry for which neither its reciprocal nor its last digits leave the range of f32.
const SMALLEST = select(0x1p-100f, 0x1p-76f, PAIRED);
const LARGEST = select(0x1p120f, 0x1p100f, PAIRED);

var<private> safe = Mask(true);
// A sum keeps any NaN or infinity, and costs less than a test.
var<private> diagonal_total: Lanes;
var<private> solution_total: Lanes;

// Whether the row sum has the diagonal's sign and both couplings have the other.
fn signs_dominate(lower: Real, sum: Real, upper: Real, diagonal: Real) -> Mask {
  let unit = bitcast<Lanes>((bitcast<Bits>(real_rounded(diagonal)) & Bits(0x80000000u)) | Bits(0x3f800000u));
  return (unit * real_rounded(lower) <= Lanes()) & (unit * real_rounded(upper) <= Lanes()) & (unit * real_rounded(sum) >= Lanes());
}

fn both_vanish(a: Real, b: Real) -> Mask { return real_magnitude(a) + real_magnitude(b) == Lanes(); }

fn modulus(a: Scalar, factor: Lanes) -> Lanes {
  let re = real_rounded(to_complex(a).re) * factor;
  let im = real_rounded(to_complex(a).im) * factor;
  return sqrt(re * re + im * im);
}

fn watch_row(row: Equation) {
  const MARGIN = 1.0 - 0x1p-18;
  let diagonal = pivot_of(row);
  let size = magnitude(diagonal);
  var by_size = magnitude(row.lower) + magnitude(row.upper) < size * MARGIN;
  var by_signs = signs_dominate(real_part(row.lower), real_part(row.sum), real_part(row.upper), real_part(diagonal));
  if (COMPLEX) {
    let factor = normalizer(size);
    by_size = modulus(row.lower, factor) + modulus(row.upper, factor) < modulus(diagonal, factor) * MARGIN;
    // The signs decide only if both couplings are real, or both imaginary.
    let lower = to_complex(row.lower);
    let upper = to_complex(row.upper);
    let by_imaginary_signs = signs_dominate(lower.im, to_complex(row.sum).im, upper.im, to_complex(diagonal).im);
    by_signs = (by_signs & both_vanish(lower.im, upper.im)) | (by_imaginary_signs & both_vanish(lower.re, upper.re));
  }
  safe &= (by_size | by_signs) & (size >= Lanes(SMALLEST));
  diagonal_total += size;
}

fn watch_solution(x: Scalar) { solution_total += magnitude(shift(x, Lanes(0x1p-32))); }

fn leave_system(system: u32) {
  let doubtful = !safe | (bitcast<Bits>(diagonal_total) >= Bits(bitcast<u32>(LARGEST)));
  let not_finite = !lanes_are_finite(solution_total);
  let raised = vec4u(select(Bits(), Bits(DOUBTFUL), doubtful) | select(Bits(), Bits(NOT_FINITE), not_finite));
  if (LANES == 1u) {
    raise(system, raised.x);
  } else if (any(raised != vec4u())) {
    for (var lane = 0u; lane < LANES; lane++) { raise(system * LANES + lane, raised[lane]); }
  }
}
