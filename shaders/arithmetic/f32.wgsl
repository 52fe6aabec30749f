// Real numbers as f32. `Lanes` is f32, or vec4f for four independent numbers at once; `Mask` and `Bits` match it.

alias Real = Lanes;

fn real_from_lanes(a: Lanes) -> Real { return a; }
// The number hi + lo, as a uniform holds it in either precision, in every lane.
fn real_from_pair(pair: vec2f) -> Real { return Lanes(pair.x); }
// The nearest f32.
fn real_rounded(a: Real) -> Lanes { return a; }

fn real_add(a: Real, b: Real) -> Real { return a + b; }
fn real_subtract(a: Real, b: Real) -> Real { return a - b; }
fn real_multiply(a: Real, b: Real) -> Real { return a * b; }
fn real_divide(a: Real, b: Real) -> Real { return a / b; }
fn real_negate(a: Real) -> Real { return -a; }
// Exact when the factor is a power of two.
fn real_shift(a: Real, factor: Lanes) -> Real { return a * factor; }
fn real_choose(otherwise: Real, chosen: Real, condition: Mask) -> Real { return select(otherwise, chosen, condition); }
