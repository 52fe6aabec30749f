// `Scalar`, the number type of a kernel that is written once for real and complex data: here it is complex.

alias Scalar = Complex;

fn add(a: Scalar, b: Scalar) -> Scalar { return complex_add(a, b); }
fn subtract(a: Scalar, b: Scalar) -> Scalar { return complex_subtract(a, b); }
fn multiply(a: Scalar, b: Scalar) -> Scalar { return complex_multiply(a, b); }
fn divide(a: Scalar, b: Scalar) -> Scalar { return complex_divide(a, b); }
fn reciprocal(a: Scalar) -> Scalar { return complex_reciprocal(a); }
fn negate(a: Scalar) -> Scalar { return complex_negate(a); }
fn shift(a: Scalar, factor: Lanes) -> Scalar { return complex_shift(a, factor); }
fn magnitude(a: Scalar) -> Lanes { return complex_magnitude(a); }
fn is_finite(a: Scalar) -> Mask { return complex_is_finite(a); }
fn choose(otherwise: Scalar, chosen: Scalar, condition: Mask) -> Scalar {
  return complex_choose(otherwise, chosen, condition);
}
fn from_f32(a: f32) -> Scalar { return complex_from_f32(a); }
fn scale(a: Scalar, factor: Real) -> Scalar { return complex_scale(a, factor); }
fn from_real(a: Real) -> Scalar { return complex_from_real(a); }
fn from_complex(a: Complex) -> Scalar { return a; }
fn to_complex(a: Scalar) -> Complex { return a; }
fn real_part(a: Scalar) -> Real { return a.re; }
