// Arithmetic, comparisons, rounding and roots for users' expressions, over `Real` in either precision, with the
// meaning that they have on the CPU. WGSL leaves NaN and infinity to the device, so they are made and recognised by
// bit pattern. An infinity may stand for a number just past f32's range; where that would matter, the result is NaN.
// `math_double` is true in df64. Cost: a few operations each.

// Past this size a number has no digits left after the point.
const math_largest_fractional = select(0x1p24f, 0x1p46f, math_double);
const math_smallest_normal = 0x1p-126f;

fn math_from_bits(bits: u32) -> Real { return real_from_f32(bitcast<f32>(bits)); }
fn math_nan() -> Real { return math_from_bits(0x7fc00000u); }
fn math_infinity() -> Real { return math_from_bits(0x7f800000u); }
fn math_size_bits(a: Real) -> u32 { return bitcast<u32>(real_rounded(a)) & 0x7fffffffu; }
fn math_is_nan(a: Real) -> bool { return math_size_bits(a) > 0x7f800000u; }
fn math_is_infinite(a: Real) -> bool { return math_size_bits(a) == 0x7f800000u; }
// Devices may flush subnormal numbers, so they count as zero everywhere.
fn math_is_zero(a: Real) -> bool { return math_size_bits(a) < 0x00800000u; }
fn math_is_negative(a: Real) -> bool { return bitcast<u32>(real_rounded(a)) >= 0x80800000u; }
fn math_nan_if(condition: bool, a: Real) -> Real { return real_choose(a, math_nan(), condition); }
fn math_negate_if(condition: bool, a: Real) -> Real { return real_choose(a, real_negate(a), condition); }
fn math_plus(a: Real, b: f32) -> Real { return real_add(a, real_from_f32(b)); }
fn math_times(a: Real, b: f32) -> Real { return real_multiply(a, real_from_f32(b)); }
fn math_over(a: Real, b: f32) -> Real { return real_divide(a, real_from_f32(b)); }

// Float-float arithmetic turns an infinity into NaN; the plain f32 result keeps it.
fn math_keep_infinity(result: Real, plain: f32) -> Real {
  if !math_double { return result; }
  return real_choose(real_from_f32(plain), result, real_is_finite(result));
}

fn math_add(a: Real, b: Real) -> Real { return math_keep_infinity(real_add(a, b), real_rounded(a) + real_rounded(b)); }
fn math_subtract(a: Real, b: Real) -> Real { return math_add(a, real_negate(b)); }
fn math_negate(a: Real) -> Real { return real_negate(a); }
fn math_abs(a: Real) -> Real { return math_negate_if(math_is_negative(a), a); }

fn math_multiply(a: Real, b: Real) -> Real {
  return math_keep_infinity(real_multiply(a, b), real_rounded(a) * real_rounded(b));
}

fn math_divide(a: Real, b: Real) -> Real {
  // WGSL promises no accuracy for a divisor above 2^126.
  let factor = select(1.0, 0.25, real_magnitude(b) > 0x1p120f);
  var quotient = real_divide(real_shift(a, factor), real_shift(b, factor));
  quotient = math_keep_infinity(quotient, real_rounded(a) / real_rounded(b));
  quotient = real_choose(quotient, math_negate_if(math_is_negative(a), math_infinity()), math_is_zero(b));
  quotient = real_choose(quotient, Real(), math_is_infinite(b));
  // 1 / cosh(100) is 0 to every digit, but exp(80) / exp(90) is not.
  let unknown = (math_is_infinite(b) & (math_size_bits(a) > 0x53800000u)) | (math_is_zero(a) & math_is_zero(b));
  return math_nan_if(unknown | math_is_nan(a) | math_is_nan(b), quotient);
}

// A number with the sign of a − b, which is 0 for equal infinities.
fn math_order(a: Real, b: Real) -> f32 {
  let same_infinity = math_is_infinite(a) & (bitcast<u32>(real_rounded(a)) == bitcast<u32>(real_rounded(b)));
  return select(real_rounded(math_subtract(a, b)), 0.0, same_infinity);
}

fn math_either_nan(a: Real, b: Real) -> bool { return math_is_nan(a) | math_is_nan(b); }

fn math_truth(holds: bool, a: Real, b: Real) -> Real {
  return math_nan_if(math_either_nan(a, b), real_from_f32(f32(holds)));
}

fn math_less(a: Real, b: Real) -> Real { return math_truth(math_order(a, b) < 0.0, a, b); }
fn math_less_or_equal(a: Real, b: Real) -> Real { return math_truth(math_order(a, b) <= 0.0, a, b); }
fn math_equal(a: Real, b: Real) -> Real { return math_truth(math_order(a, b) == 0.0, a, b); }

fn math_if(test: Real, a: Real, b: Real) -> Real {
  return math_nan_if(math_is_nan(test), real_choose(a, b, math_is_zero(test)));
}

fn math_min(a: Real, b: Real) -> Real {
  return math_nan_if(math_either_nan(a, b), real_choose(b, a, math_order(a, b) < 0.0));
}

fn math_max(a: Real, b: Real) -> Real {
  return math_nan_if(math_either_nan(a, b), real_choose(a, b, math_order(a, b) < 0.0));
}

fn math_sign(a: Real) -> Real {
  let unit = select(select(1.0, -1.0, math_is_negative(a)), 0.0, math_is_zero(a));
  return math_nan_if(math_is_nan(a), real_from_f32(unit));
}

fn math_floor(a: Real) -> Real {
  let rounded = real_rounded(a);
  var whole = real_from_f32(floor(rounded));
  // When the leading part is whole already, the trailing part decides.
  if math_double && floor(rounded) == rounded { whole = math_plus(whole, floor(real_rounded(math_plus(a, -rounded)))); }
  return real_choose(a, whole, real_is_finite(a));
}

fn math_ceil(a: Real) -> Real { return real_negate(math_floor(real_negate(a))); }

// Halves go away from zero. Adding ½ first would round the number just below ½ up.
fn math_round(a: Real) -> Real {
  let below = math_floor(math_abs(a));
  let up = math_order(real_subtract(math_abs(a), below), real_from_f32(0.5)) >= 0.0;
  return real_choose(a, math_negate_if(math_is_negative(a), math_plus(below, f32(up))), real_is_finite(a));
}

// The remainder with the sign of b.
fn math_mod(a: Real, b: Real) -> Real {
  let period = math_abs(b);
  let value = math_negate_if(math_is_negative(b), a);
  let count = math_floor(real_divide(value, period));
  var rest = real_subtract(value, real_multiply(count, period));
  // The rounded quotient may be off by one.
  rest = real_add(rest, real_shift(period, f32(math_is_negative(rest)) - f32(math_order(rest, period) >= 0.0)));
  let lost = !real_is_finite(count) | !real_is_finite(b) | (real_magnitude(count) > math_largest_fractional);
  return math_nan_if(lost | math_is_zero(b), math_negate_if(math_is_negative(b), rest));
}

// The device's root and one Newton step.
fn math_sqrt(a: Real) -> Real {
  let estimate = sqrt(max(real_rounded(a), math_smallest_normal));
  let residual = real_rounded(real_subtract(a, math_times(real_from_f32(estimate), estimate)));
  let root = math_plus(real_from_f32(estimate), 0.5 * residual / estimate);
  return math_nan_if(math_is_negative(a), real_choose(root, a, math_is_zero(a) | !real_is_finite(a)));
}

fn math_cbrt(a: Real) -> Real {
  let estimate = pow(max(real_magnitude(a), math_smallest_normal), 1.0 / 3.0);
  var root = math_negate_if(math_is_negative(a), real_from_f32(estimate));
  for (var done = 0; done < 2; done++) {
    root = real_add(root, math_over(real_subtract(real_divide(a, real_multiply(root, root)), root), 3.0));
  }
  return math_nan_if(!real_is_finite(a), real_choose(root, a, math_is_zero(a)));
}

// Scaled, so that the squares stay in range.
fn math_hypot(a: Real, b: Real) -> Real {
  let factor = clamp(normalizer(max(real_magnitude(a), real_magnitude(b))), 0x1p-100f, 0x1p100f);
  let x = real_shift(a, factor);
  let y = real_shift(b, factor);
  let root = real_shift(math_sqrt(real_add(real_multiply(x, x), real_multiply(y, y))), 1.0 / factor);
  return real_choose(root, math_infinity(), math_is_infinite(a) | math_is_infinite(b));
}
