// `Field`, the number type of u, where it is complex. `Scalar` is then complex too.

alias Field = Complex;

fn field_add(a: Field, b: Field) -> Field { return complex_add(a, b); }
fn field_subtract(a: Field, b: Field) -> Field { return complex_subtract(a, b); }
fn field_scale(a: Field, factor: Real) -> Field { return complex_scale(a, factor); }
fn weigh(weight: Scalar, a: Field) -> Scalar { return multiply(weight, a); }
fn to_field(a: Scalar) -> Field { return a; }
