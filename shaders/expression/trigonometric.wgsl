// Circular functions and their inverses; WGSL's own may be off by 2^−11. sin(kπ/2 + r) with |r| ≤ π/4 is a Taylor
// series of ±sin r or ±cos r, and an angle is a multiple of π/4 plus atan s with |s| ≤ tan(π/8).
// Cost: one series each, two for the tangent.

const math_half_pi = vec2f(1.5707964, -4.371139e-8);
// π/2 in two parts; the first is short, so that its multiples are exact.
const math_half_pi_head = 1.5703125;
const math_half_pi_tail = vec2f(0.0004838268, 2.563344e-12);
const math_two_over_pi = vec2f(0.63661975, 2.5682553e-8);

// sin(x + quarters · π/2).
fn math_shifted_sine(x: Real, quarters: i32) -> Real {
  let k = math_floor(math_plus(real_multiply(x, real_from_pair(math_two_over_pi)), 0.5));
  let rough = real_subtract(x, math_times(k, math_half_pi_head));
  let r = real_subtract(rough, real_multiply(k, real_from_pair(math_half_pi_tail)));
  let quadrant = i32(real_rounded(real_subtract(k, real_shift(math_floor(real_shift(k, 0.25)), 4.0)))) + quarters;
  let cosine = (quadrant & 1) == 1;
  let divisor = vec3f(4.0, select(2.0, -2.0, cosine), 0.0);
  let series = math_factorial_series(real_negate(real_multiply(r, r)), divisor, MathTerms(5, 7, 5));
  let value = math_negate_if((quadrant & 2) == 2, real_choose(real_multiply(r, series), series, cosine));
  return math_nan_if(!real_is_finite(x) | (real_magnitude(x) > math_largest_fractional), value);
}

fn math_sin(x: Real) -> Real { return math_shifted_sine(x, 0); }
fn math_cos(x: Real) -> Real { return math_shifted_sine(x, 1); }
fn math_tan(x: Real) -> Real { return math_divide(math_sin(x), math_cos(x)); }

fn math_atan2(y: Real, x: Real) -> Real {
  let steep = real_magnitude(y) > real_magnitude(x);
  let ratio = math_divide(math_abs(real_choose(y, x, steep)), math_abs(real_choose(x, y, steep)));
  let wide = real_rounded(ratio) > 0.41421356;
  let s = real_choose(ratio, real_divide(math_plus(ratio, -1.0), math_plus(ratio, 1.0)), wide);
  let small = real_multiply(s, math_odd_series(real_negate(real_multiply(s, s)), MathTerms(8, 17, 8)));
  // Reflections in the diagonal and in the y axis, counted in right angles.
  var whole = select(0.0, 0.5, wide);
  whole = select(whole, 1.0 - whole, steep);
  whole = select(whole, 2.0 - whole, math_is_negative(x));
  let turn = math_negate_if(steep != math_is_negative(x), small);
  let angle = real_add(math_times(real_from_pair(math_half_pi), whole), turn);
  let origin = math_is_zero(x) & math_is_zero(y);
  return real_choose(math_negate_if(math_is_negative(y), angle), Real(), origin);
}

// √(1 − x²), without cancellation near ±1.
fn math_other_side(x: Real) -> Real {
  return math_sqrt(real_multiply(math_plus(real_negate(x), 1.0), math_plus(x, 1.0)));
}

fn math_atan(x: Real) -> Real { return math_atan2(x, real_from_f32(1.0)); }
fn math_asin(x: Real) -> Real { return math_atan2(x, math_other_side(x)); }
fn math_acos(x: Real) -> Real { return math_atan2(math_other_side(x), x); }
