// `Scalar`, the number type of a kernel that is written once for real and complex data: here it is real.

alias Scalar = Real;

fn add(a: Scalar, b: Scalar) -> Scalar { return real_add(a, b); }
fn subtract(a: Scalar, b: Scalar) -> Scalar { return real_subtract(a, b); }
fn multiply(a: Scalar, b: Scalar) -> Scalar { return real_multiply(a, b); }
fn divide(a: Scalar, b: Scalar) -> Scalar { return real_divide(a, b); }
fn reciprocal(a: Scalar) -> Scalar { return real_reciprocal(a); }
fn negate(a: Scalar) -> Scalar { return real_negate(a); }
fn shift(a: Scalar, factor: Lanes) -> Scalar { return real_shift(a, factor); }
fn magnitude(a: Scalar) -> Lanes { return real_magnitude(a); }
fn is_finite(a: Scalar) -> Mask { return real_is_finite(a); }
fn choose(otherwise: Scalar, chosen: Scalar, condition: Mask) -> Scalar {
  return real_choose(otherwise, chosen, condition);
}
fn from_f32(a: f32) -> Scalar { return real_from_f32(a); }
fn scale(a: Scalar, factor: Real) -> Scalar { return real_multiply(a, factor); }
fn from_real(a: Real) -> Scalar { return a; }
fn from_complex(a: Complex) -> Scalar { return a.re; }
fn to_complex(a: Scalar) -> Complex { return complex_from_real(a); }
fn real_part(a: Scalar) -> Real { return a; }
