// The safety test, made on rows that are being read anyway. Elimination in any order is stable if every row is
// diagonally dominant: either by a margin above rounding, or through its signs alone, as a diffusion matrix is. Such a
// system is singular only if row sums are exactly zero, and then a pivot is exactly zero too.

// The sizes of a diagonal entry, as bits, for which neither its reciprocal nor its smallest digits leave the range.
const SMALLEST = (127u - select(100u, 76u, PAIRED)) << 23u;
const LARGEST = (127u + select(120u, 100u, PAIRED)) << 23u;

var<private> doubtful: Mask;
var<private> not_finite: Mask;

fn opposed(lower: Real, sum: Real, upper: Real) -> Mask {
  let a = real_rounded(lower);
  let b = -real_rounded(sum);
  let c = real_rounded(upper);
  return (max(max(a, b), c) <= Lanes()) | (min(min(a, b), c) >= Lanes());
}

fn both_vanish(a: Real, b: Real) -> Mask { return real_magnitude(a) + real_magnitude(b) == Lanes(); }

fn modulus(a: Scalar, factor: Lanes) -> Lanes {
  if (!COMPLEX) { return magnitude(a); }
  let re = real_rounded(to_complex(a).re) * factor;
  let im = real_rounded(to_complex(a).im) * factor;
  return sqrt(re * re + im * im);
}

fn watch_row(row: Equation) {
  let diagonal = pivot_of(row);
  let size = magnitude(diagonal);
  let factor = normalizer(size);
  let strict = modulus(diagonal, factor) * (1.0 - 0x1p-18) > modulus(row.lower, factor) + modulus(row.upper, factor);
  var by_signs = opposed(real_part(row.lower), real_part(row.sum), real_part(row.upper));
  if (COMPLEX) {
    let lower = to_complex(row.lower);
    let upper = to_complex(row.upper);
    by_signs = (by_signs & both_vanish(lower.im, upper.im))
      | (opposed(lower.im, to_complex(row.sum).im, upper.im) & both_vanish(lower.re, upper.re));
  }
  // NaN and infinity are out of range too.
  let out_of_range = bitcast<Bits>(size) - Bits(SMALLEST) >= Bits(LARGEST - SMALLEST);
  doubtful |= out_of_range | !(strict | by_signs);
}

fn watch_solution(x: Scalar) { not_finite |= !is_finite(x); }

fn leave_system(system: u32) {
  let raised = vec4u(select(Bits(), Bits(DOUBTFUL), doubtful) | select(Bits(), Bits(NOT_FINITE), not_finite));
  if (LANES == 1u) {
    raise(system, raised.x);
  } else if (any(raised != vec4u())) {
    for (var lane = 0u; lane < LANES; lane++) { raise(system * LANES + lane, raised[lane]); }
  }
}
