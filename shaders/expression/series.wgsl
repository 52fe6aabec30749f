// The two power series behind the elementary functions, by Horner's rule. They are loops with whole-number divisors,
// so they need no tables and compile quickly. Cost: a multiplication, a division and an addition a term.

// How many terms f32 needs, how many df64 needs, and how many of those are large enough to need df64 arithmetic.
struct MathTerms { single: i32, double: i32, leading: i32 }

// 1 + x/d(1) · (1 + x/d(2) · (1 + …)) with d(k) = divisor · (k², k, 1).
fn math_factorial_series(x: Real, divisor: vec3f, terms: MathTerms) -> Real {
  var k = f32(select(terms.single, terms.double, math_double));
  var tail = 1.0;
  for (; k > f32(select(0, terms.leading, math_double)); k -= 1.0) {
    tail = 1.0 + tail * real_rounded(x) / ((divisor.x * k + divisor.y) * k + divisor.z);
  }
  var sum = real_from_f32(tail);
  for (; math_double && k > 0.0; k -= 1.0) {
    sum = math_plus(math_over(real_multiply(sum, x), (divisor.x * k + divisor.y) * k + divisor.z), 1.0);
  }
  return sum;
}

// 1 + x/3 + x²/5 + …, which is atanh(s)/s for x = s² and atan(s)/s for x = −s².
fn math_odd_series(x: Real, terms: MathTerms) -> Real {
  var k = f32(select(terms.single, terms.double, math_double));
  var tail = 0.0;
  for (; k >= f32(select(0, terms.leading, math_double)); k -= 1.0) {
    tail = 1.0 / (2.0 * k + 1.0) + tail * real_rounded(x);
  }
  var sum = real_from_f32(tail);
  for (; math_double && k >= 0.0; k -= 1.0) {
    sum = real_add(math_over(real_from_f32(1.0), 2.0 * k + 1.0), real_multiply(sum, x));
  }
  return sum;
}
