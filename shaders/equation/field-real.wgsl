// `Field`, the number type of u, where it is real. `Scalar`, the type of a solve, may still be complex.

alias Field = Real;

fn field_add(a: Field, b: Field) -> Field { return real_add(a, b); }
fn field_subtract(a: Field, b: Field) -> Field { return real_subtract(a, b); }
fn field_scale(a: Field, factor: Real) -> Field { return real_multiply(a, factor); }
fn weigh(weight: Scalar, a: Field) -> Scalar { return scale(weight, a); }
fn to_field(a: Scalar) -> Field { return real_part(a); }
