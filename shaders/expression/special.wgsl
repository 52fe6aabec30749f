// The error function, by its series below 1 and Laplace's continued fraction above, and Bessel functions, by Miller's
// downward recurrence below 25 or the order, and Hankel's expansion with the upward recurrence above.
// Cost: up to 100 divisions for erf just above 1, and about 40 + max(order, 25) steps for Jₙ.

const math_inverse_root_pi = vec2f(0.5641896, -2.9317691e-8);

// erf a for 0 ≤ a < 1, and erfc a for a ≥ 1: whichever can be had without cancellation.
fn math_error_part(a: Real) -> Real {
  if real_rounded(a) > 10.0 { return Real(); }
  let square = real_multiply(a, a);
  let front = real_multiply(real_multiply(a, real_from_pair(math_inverse_root_pi)), math_exp(real_negate(square)));
  if real_rounded(a) < 1.0 {
    let series = math_factorial_series(real_shift(square, 2.0), vec3f(0.0, 2.0, 1.0), MathTerms(11, 17, 11));
    return real_shift(real_multiply(front, series), 2.0);
  }
  let depth = select(3.0, 6.0, math_double) + select(25.0, 90.0, math_double) / real_rounded(square);
  var tail = Real();
  for (var k = ceil(depth); k > 0.0; k -= 1.0) {
    tail = real_divide(real_from_f32(k * (k - 0.5)), real_subtract(math_plus(square, 2.0 * k + 0.5), tail));
  }
  return real_divide(front, real_subtract(math_plus(square, 0.5), tail));
}

fn math_erf(x: Real) -> Real {
  if math_is_nan(x) { return x; }
  let part = math_error_part(math_abs(x));
  let size = real_choose(math_plus(real_negate(part), 1.0), part, real_magnitude(x) < 1.0);
  return math_negate_if(math_is_negative(x), size);
}

fn math_erfc(x: Real) -> Real {
  if math_is_nan(x) { return x; }
  let part = math_negate_if(math_is_negative(x), math_error_part(math_abs(x)));
  let far = math_plus(part, select(0.0, 2.0, math_is_negative(x)));
  return real_choose(far, math_plus(real_negate(part), 1.0), real_magnitude(x) < 1.0);
}

// One step of either recurrence: 2k/x · Jₖ less the neighbour that is known.
fn math_bessel_step(k: f32, x: Real, current: Real, neighbour: Real) -> Real {
  return real_subtract(real_divide(math_times(current, 2.0 * k), x), neighbour);
}

// Normalised by J₀ + 2 J₂ + 2 J₄ + … = 1.
fn math_bessel_downward(order: f32, x: Real) -> Real {
  let reach = max(order, real_rounded(x));
  var above = Real();
  var current = real_from_f32(1.0);
  var sum = Real();
  var wanted = Real();
  for (var k = ceil(reach + 6.0 + select(7.0, 12.0, math_double) * pow(reach, 1.0 / 3.0)); k > 0.0; k -= 1.0) {
    let factor = select(1.0, 0x1p-40f, real_magnitude(current) > 0x1p40f);
    let below = real_shift(math_bessel_step(k, x, current, above), factor);
    above = real_shift(current, factor);
    current = below;
    sum = real_add(real_shift(sum, factor), real_shift(above, select(0.0, 2.0, (i32(k) & 1) == 0)));
    wanted = real_choose(real_shift(wanted, factor), current, k - 1.0 == order);
  }
  return real_divide(wanted, real_add(sum, current));
}

// Jₙ = √(2/πx) (P cos χ − Q sin χ) with χ = x − (2n + 1)π/4, for n = 0 and 1, and the recurrence from there.
fn math_bessel_upward(order: f32, x: Real) -> Real {
  let sine = math_sin(x);
  let cosine = math_cos(x);
  var phase = Complex(real_add(sine, cosine), real_subtract(sine, cosine));
  var current = Real();
  var next = Real();
  for (var n = 0.0; n < 2.0; n += 1.0) {
    // P + iQ by Horner's rule.
    var sum = complex_from_f32(1.0);
    for (var k = select(7.0, 18.0, math_double); k > 0.0; k -= 1.0) {
      let ratio = real_divide(real_from_f32(4.0 * n - (2.0 * k - 1.0) * (2.0 * k - 1.0)), math_times(x, 8.0 * k));
      sum = Complex(math_plus(real_negate(real_multiply(sum.im, ratio)), 1.0), real_multiply(sum.re, ratio));
    }
    current = next;
    next = real_subtract(real_multiply(sum.re, phase.re), real_multiply(sum.im, phase.im));
    phase = Complex(phase.im, real_negate(phase.re));
  }
  for (var k = 1.0; k <= order; k += 1.0) {
    let following = math_bessel_step(k, x, next, current);
    current = next;
    next = following;
  }
  return real_divide(real_multiply(current, real_from_pair(math_inverse_root_pi)), math_sqrt(x));
}

fn math_besselj(whole_order: Real, x: Real) -> Real {
  if !real_is_finite(x) { return math_nan(); }
  let order = real_rounded(whole_order);
  let a = math_abs(x);
  var value = real_from_f32(1.0);
  if real_rounded(a) < 1e-7 {
    for (var k = 1.0; k <= order; k += 1.0) { value = math_over(real_multiply(value, a), 2.0 * k); }
  } else if real_rounded(a) < max(25.0, order) {
    value = math_bessel_downward(order, a);
  } else {
    value = math_bessel_upward(order, a);
  }
  return math_negate_if(math_is_negative(x) & ((i32(order) & 1) == 1), value);
}
