// Exponentials, logarithms and what follows from them. eˣ = 2ᵏ eʳ with |r| ≤ ½ ln 2, and ln(2ᵏ m) =
// k ln 2 + 2 atanh((m − 1)/(m + 1)) with m between √½ and √2. Cost: one series each, two for a power.

const math_ln2 = vec2f(0.6931472, -1.9046542e-9);
// ln 2 in two parts; the first is short, so that its multiples are exact.
const math_ln2_head = 0.693359375;
const math_ln2_tail = vec2f(-0.000212194442, 1.6465950e-12);
const math_log2_e = vec2f(1.442695, 1.925963e-8);
const math_log10_2 = vec2f(0.30103, -1.4320989e-8);

// eˣ − less, for less = 0 or 1, without cancellation near x = 0.
fn math_exp_less(x: Real, less: f32) -> Real {
  let k = round(clamp(real_rounded(x), -88.0, 89.0) * math_log2_e.x);
  let r = real_subtract(math_plus(x, -k * math_ln2_head), math_times(real_from_pair(math_ln2_tail), k));
  let excess = real_multiply(r, math_factorial_series(r, vec3f(0.0, 1.0, 1.0), MathTerms(6, 11, 7)));
  // 2ᵏ as two factors, since it may itself be out of range.
  let half = i32(k) / 2;
  let first = bitcast<f32>(u32(127 + half) << 23u);
  let second = bitcast<f32>(u32(127 + i32(k) - half) << 23u);
  var result = real_shift(real_shift(math_plus(excess, 1.0), first), second);
  if less != 0.0 { result = real_choose(math_plus(result, -less), excess, k == 0.0); }
  result = real_choose(result, real_from_f32(-less), real_rounded(x) < -87.3);
  return math_nan_if(math_is_nan(x), real_choose(result, math_infinity(), real_rounded(x) > 88.72));
}

fn math_exp(x: Real) -> Real { return math_exp_less(x, 0.0); }

fn math_sinh(x: Real) -> Real {
  let e = math_exp_less(math_abs(x), 1.0);
  let size = real_shift(real_add(e, math_divide(e, math_plus(e, 1.0))), 0.5);
  return math_negate_if(math_is_negative(x), real_choose(e, size, real_is_finite(e)));
}

fn math_cosh(x: Real) -> Real {
  let e = math_exp(math_abs(x));
  return real_choose(e, real_shift(real_add(e, real_reciprocal(e)), 0.5), real_is_finite(e));
}

fn math_tanh(x: Real) -> Real {
  let e = math_exp_less(real_shift(math_abs(x), 2.0), 1.0);
  let size = real_choose(real_divide(e, math_plus(e, 2.0)), real_from_f32(1.0), real_magnitude(x) > 20.0);
  return math_nan_if(math_is_nan(x), math_negate_if(math_is_negative(x), size));
}

// ln x = exponent · ln 2 + rest.
struct MathLogarithm { exponent: f32, rest: Real }

// `excess` is x − 1, which the caller may know more exactly than x.
fn math_split_logarithm(x: Real, excess: Real) -> MathLogarithm {
  // The offset carries a mantissa of √2 or more into the exponent.
  let k = i32((math_size_bits(x) + 0x004afb0du) >> 23u) - 127;
  let half = k / 2;
  let m = real_shift(real_shift(x, bitcast<f32>(u32(127 - half) << 23u)), bitcast<f32>(u32(127 + half - k) << 23u));
  let s = real_divide(real_choose(math_plus(m, -1.0), excess, k == 0), math_plus(m, 1.0));
  var rest = real_shift(real_multiply(s, math_odd_series(real_multiply(s, s), MathTerms(4, 8, 4))), 2.0);
  rest = real_choose(rest, real_negate(math_infinity()), math_is_zero(x));
  return MathLogarithm(f32(k), math_nan_if(math_is_negative(x) | !real_is_finite(x), rest));
}

fn math_natural_logarithm(x: Real, excess: Real) -> Real {
  let parts = math_split_logarithm(x, excess);
  return math_add(math_times(real_from_pair(math_ln2), parts.exponent), parts.rest);
}

fn math_log(x: Real) -> Real { return math_natural_logarithm(x, math_plus(x, -1.0)); }
fn math_log_one_plus(excess: Real) -> Real { return math_natural_logarithm(math_plus(excess, 1.0), excess); }
fn math_log10(x: Real) -> Real { return math_multiply(math_log2(x), real_from_pair(math_log10_2)); }

fn math_log2(x: Real) -> Real {
  let parts = math_split_logarithm(x, math_plus(x, -1.0));
  return math_add(real_from_f32(parts.exponent), math_multiply(parts.rest, real_from_pair(math_log2_e)));
}

fn math_pow(base: Real, exponent: Real) -> Real {
  // A high enough power of an overflowed base is still infinite, or zero to every digit.
  let settled = math_is_infinite(base) & (real_magnitude(exponent) >= 0.5);
  let size = math_exp(math_multiply(exponent, real_choose(math_log(math_abs(base)), math_infinity(), settled)));
  let half = real_shift(exponent, 0.5);
  let twice_fraction = real_shift(real_subtract(half, math_floor(half)), 2.0);
  let odd = math_order(twice_fraction, real_from_f32(1.0)) == 0.0;
  let negative = math_is_negative(base);
  let power = math_nan_if(negative & !odd & !math_is_zero(twice_fraction), math_negate_if(negative & odd, size));
  return real_choose(power, real_from_f32(1.0), math_is_zero(exponent));
}

fn math_asinh(x: Real) -> Real {
  let a = math_abs(x);
  let ratio = real_divide(a, math_plus(math_hypot(a, real_from_f32(1.0)), 1.0));
  return math_negate_if(math_is_negative(x), math_log_one_plus(real_add(a, real_multiply(a, ratio))));
}

fn math_acosh(x: Real) -> Real {
  let below = math_plus(x, -1.0);
  return math_log_one_plus(real_add(below, real_multiply(math_sqrt(below), math_sqrt(math_plus(x, 1.0)))));
}

fn math_atanh(x: Real) -> Real {
  let a = math_abs(x);
  let size = math_log_one_plus(math_divide(real_shift(a, 2.0), math_plus(real_negate(a), 1.0)));
  return real_shift(size, select(0.5, -0.5, math_is_negative(x)));
}
