// What follows from the real operations of either precision: tests, reciprocals and complex numbers.

// By bit pattern, because a compiler may assume that NaN and infinity never occur.
fn lanes_are_finite(a: Lanes) -> Mask { return (bitcast<Bits>(a) & Bits(0x7f800000u)) != Bits(0x7f800000u); }

// The power of two that brings a magnitude into [1, 2).
fn normalizer(size: Lanes) -> Lanes {
  return bitcast<Lanes>(Bits(0x7f000000u) - min(bitcast<Bits>(size) & Bits(0x7f800000u), Bits(0x7e800000u)));
}

fn real_from_f32(a: f32) -> Real { return real_from_lanes(Lanes(a)); }
fn real_reciprocal(a: Real) -> Real { return real_divide(real_from_f32(1.0), a); }
fn real_magnitude(a: Real) -> Lanes { return abs(real_rounded(a)); }
fn real_is_finite(a: Real) -> Mask { return lanes_are_finite(real_rounded(a)); }

struct Complex { re: Real, im: Real }

fn complex_from_real(a: Real) -> Complex { return Complex(a, Real()); }
fn complex_from_f32(a: f32) -> Complex { return complex_from_real(real_from_f32(a)); }
// The number (re hi, re lo, im hi, im lo), as a uniform holds it in either precision, in every lane.
fn complex_from_pairs(pairs: vec4f) -> Complex { return Complex(real_from_pair(pairs.xy), real_from_pair(pairs.zw)); }

fn complex_add(a: Complex, b: Complex) -> Complex { return Complex(real_add(a.re, b.re), real_add(a.im, b.im)); }
fn complex_negate(a: Complex) -> Complex { return Complex(real_negate(a.re), real_negate(a.im)); }
fn complex_conjugate(a: Complex) -> Complex { return Complex(a.re, real_negate(a.im)); }

fn complex_subtract(a: Complex, b: Complex) -> Complex {
  return Complex(real_subtract(a.re, b.re), real_subtract(a.im, b.im));
}

fn complex_multiply(a: Complex, b: Complex) -> Complex {
  return Complex(
    real_subtract(real_multiply(a.re, b.re), real_multiply(a.im, b.im)),
    real_add(real_multiply(a.re, b.im), real_multiply(a.im, b.re)),
  );
}

fn complex_scale(a: Complex, factor: Real) -> Complex {
  return Complex(real_multiply(a.re, factor), real_multiply(a.im, factor));
}

fn complex_shift(a: Complex, factor: Lanes) -> Complex {
  return Complex(real_shift(a.re, factor), real_shift(a.im, factor));
}

// |re| + |im|, which is within √2 of the modulus and needs no squares.
fn complex_magnitude(a: Complex) -> Lanes { return real_magnitude(a.re) + real_magnitude(a.im); }

fn squared_modulus(a: Complex) -> Real { return real_add(real_multiply(a.re, a.re), real_multiply(a.im, a.im)); }

// Divisors are first brought to a size near one, where their squares neither overflow nor underflow.
fn complex_reciprocal(a: Complex) -> Complex {
  let factor = normalizer(complex_magnitude(a));
  let moderate = complex_shift(a, factor);
  return complex_shift(complex_scale(complex_conjugate(moderate), real_reciprocal(squared_modulus(moderate))), factor);
}

fn complex_divide(a: Complex, b: Complex) -> Complex {
  let factor = normalizer(complex_magnitude(b));
  let moderate = complex_shift(b, factor);
  let product = complex_multiply(complex_shift(a, factor), complex_conjugate(moderate));
  let square = squared_modulus(moderate);
  return Complex(real_divide(product.re, square), real_divide(product.im, square));
}

fn complex_is_finite(a: Complex) -> Mask { return real_is_finite(a.re) & real_is_finite(a.im); }

fn complex_choose(otherwise: Complex, chosen: Complex, condition: Mask) -> Complex {
  return Complex(real_choose(otherwise.re, chosen.re, condition), real_choose(otherwise.im, chosen.im, condition));
}
