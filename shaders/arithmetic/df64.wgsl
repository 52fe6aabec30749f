// Real numbers as the unevaluated sum hi + lo of two f32 (Dekker's float-float): about 14 digits, with f32's range.
// A sum is accurate relative to its terms, a product or quotient relative to itself.

struct Real { hi: Lanes, lo: Lanes }

// Hides a rounded value from the compiler, which would otherwise simplify (a + b) − a to b and lose every `lo`.
// An OR, because two XORs in a row cancel, as they would wherever a constant 0 or 1 folds away between them.
fn opaque(a: Lanes) -> Lanes { return bitcast<Lanes>(bitcast<Bits>(a) | Bits(opaque_zero())); }

// large + small without error, given |large| ≥ |small|.
fn ordered_sum(large: Lanes, small: Lanes) -> Real {
  let sum = opaque(large + small);
  return Real(sum, small - opaque(sum - large));
}

// a · b without error. Halves of twelve bits multiply exactly, whether or not the device fuses multiply and add.
fn exact_product(a: Lanes, b: Lanes) -> Real {
  let a_high = bitcast<Lanes>(bitcast<Bits>(a) & Bits(0xfffff000u));
  let b_high = bitcast<Lanes>(bitcast<Bits>(b) & Bits(0xfffff000u));
  let a_low = opaque(a - a_high);
  let b_low = opaque(b - b_high);
  let product = opaque(a * b);
  let error = opaque(opaque(opaque(a_high * b_high - product) + a_high * b_low) + a_low * b_high);
  return Real(product, error + a_low * b_low);
}

fn real_from_lanes(a: Lanes) -> Real { return Real(a, Lanes()); }
fn real_from_pair(pair: vec2f) -> Real { return Real(Lanes(pair.x), Lanes(pair.y)); }
fn real_rounded(a: Real) -> Lanes { return a.hi; }

fn real_add(a: Real, b: Real) -> Real {
  let sum = opaque(a.hi + b.hi);
  let b_share = opaque(sum - a.hi);
  let error = opaque(a.hi - opaque(sum - b_share)) + opaque(b.hi - b_share);
  return ordered_sum(sum, opaque(error + (a.lo + b.lo)));
}

fn real_subtract(a: Real, b: Real) -> Real { return real_add(a, real_negate(b)); }

fn real_multiply(a: Real, b: Real) -> Real {
  let product = exact_product(a.hi, b.hi);
  return ordered_sum(product.hi, opaque(product.lo + (a.hi * b.lo + a.lo * b.hi)));
}

fn real_divide(a: Real, b: Real) -> Real {
  let estimate = opaque(a.hi / b.hi);
  let product = exact_product(estimate, b.hi);
  let remainder = opaque(opaque(a.hi - product.hi) - product.lo) + (a.lo - estimate * b.lo);
  return ordered_sum(estimate, opaque(remainder / b.hi));
}

fn real_negate(a: Real) -> Real { return Real(-a.hi, -a.lo); }
fn real_shift(a: Real, factor: Lanes) -> Real { return Real(a.hi * factor, a.lo * factor); }

fn real_choose(otherwise: Real, chosen: Real, condition: Mask) -> Real {
  return Real(select(otherwise.hi, chosen.hi, condition), select(otherwise.lo, chosen.lo, condition));
}
