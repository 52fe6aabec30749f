// The modes' systems as the tridiagonal kernels see them: (B + shift·τS) Y = weight·τS·u + Σ weight·M·load, with
// the update u + weight·Y made as Y is stored. No matrix is kept: a row is made from the row table and the mode's
// eigenvalue. Special rows (walls, poles, interfaces) come ready-made from condense.wgsl and go to recover.wgsl.

struct Parameters {
  zero: u32,
  data: u32,
  rows: u32,
  // Threads across the modes, each with LANES of them.
  systems: u32,
  specials: u32,
  // The longest run of rows that are not special, which needs no look-up.
  plain_first: u32,
  plain_count: u32,
  loads: u32,
  accumulate: u32,
  has_ends: u32,
  // Where each part of the tables starts, in numbers. The row table comes first.
  slots: u32,
  eigenvalues: u32,
  junctions: u32,
  coefficients: u32,
  sides: u32,
  solved: u32,
  shift: vec4f,
  stiffness_weight: vec4f,
  fixed_weight: vec4f,
  load_weights: array<vec4f, 2>,
  output_weights: array<vec4f, 2>,
}

@group(1) @binding(0) var<uniform> parameters: Parameters;
// One buffer for all the small arrays, because a kernel may bind only eight.
@group(1) @binding(6) var<storage, read_write> tables: array<f32>;

fn load_entry(index: u32) -> Real {
  if (WORDS == 1u) { return real_from_pair(vec2f(tables[index], 0.0)); }
  return real_from_pair(vec2f(tables[WORDS * index], tables[WORDS * index + 1u]));
}

fn load_whole(index: u32) -> i32 { return i32(tables[WORDS * index]); }

fn place_in(part: u32, item: u32, system: u32) -> u32 {
  return part + (item * parameters.systems + system) * LANES * COMPONENTS;
}

// A number of the solve's type from a part of the tables that is laid out [item][mode].
fn load_item(part: u32, item: u32, system: u32) -> Scalar {
  let index = place_in(part, item, system);
  var value = complex_from_real(load_across(index, COMPONENTS));
  if (COMPONENTS == 2u) { value.im = load_across(index + 1u, COMPONENTS); }
  return from_complex(value);
}

fn store_item(part: u32, item: u32, system: u32, value: Scalar) {
  let index = place_in(part, item, system);
  store_across(index, COMPONENTS, real_part(value));
  if (COMPONENTS == 2u) { store_across(index + 1u, COMPONENTS, to_complex(value).im); }
}

// The lateral eigenvalue (0), the axial one (1) or the parity (2).
fn mode_property(which: u32, system: u32) -> Real {
  return load_across(parameters.eigenvalues + (which * parameters.systems + system) * LANES, 1u);
}

fn weight(pairs: vec4f) -> Scalar { return from_complex(complex_from_pairs(pairs)); }

fn slot_of(row: u32) -> i32 {
  if (row - parameters.plain_first < parameters.plain_count) { return -1; }
  return load_whole(parameters.slots + row);
}

// A member of a `SpecialRow`.
fn junction(slot: u32, member: u32) -> i32 { return load_whole(parameters.junctions + slot * JUNCTION_LENGTH + member); }

fn coefficient(slot: u32, index: u32, system: u32) -> Scalar {
  return load_item(parameters.coefficients, u32(junction(slot, JUNCTION_OFFSET)) + index, system);
}

struct Stencil { lower: Real, sum: Real, upper: Real }

fn load_stencil(row: u32, offset: u32) -> Stencil {
  let start = row * ROW_LENGTH + offset;
  return Stencil(load_entry(start), load_entry(start + 1u), load_entry(start + 2u));
}

fn add_stencil(a: Stencil, factor: Real, b: Stencil) -> Stencil {
  return Stencil(
    real_add(a.lower, real_multiply(factor, b.lower)),
    real_add(a.sum, real_multiply(factor, b.sum)),
    real_add(a.upper, real_multiply(factor, b.upper)),
  );
}

// The real part of τS.
fn stiffness(system: u32, row: u32) -> Stencil {
  var result = load_stencil(row, STENCIL_STIFFNESS);
  if (LATERAL) { result = add_stencil(result, mode_property(0u, system), load_stencil(row, STENCIL_LATERAL)); }
  if (AXIAL) { result = add_stencil(result, mode_property(1u, system), load_stencil(row, STENCIL_AXIAL)); }
  return result;
}

// In differences, so that the large entries of K never meet the field's own size.
fn apply(stencil: Stencil, below: Field, centre: Field, above: Field) -> Field {
  let sides = field_add(
    field_scale(field_subtract(below, centre), stencil.lower),
    field_scale(field_subtract(above, centre), stencil.upper),
  );
  return field_add(sides, field_scale(centre, stencil.sum));
}

fn times_i(a: Scalar) -> Scalar {
  let value = to_complex(a);
  return from_complex(Complex(real_negate(value.im), value.re));
}

struct Neighbours { below: Field, centre: Field, above: Field }

// Beside a pole the missing neighbour is the row itself, times the mode's parity.
fn apply_mirrored(stencil: Stencil, values: Neighbours, system: u32, rows: vec3u, special: bool) -> Field {
  var below = values.below;
  var above = values.above;
  if (special && rows.x == rows.y) { below = field_scale(below, mode_property(2u, system)); }
  if (special && rows.z == rows.y) { above = field_scale(above, mode_property(2u, system)); }
  return apply(stencil, below, values.centre, above);
}

// The right-hand side of `row` before any elimination; its stencil reads `rows`.
fn form_right_side(system: u32, row: u32, rows: vec3u, special: bool) -> Scalar {
  let at = rows * parameters.systems + system;
  let u = Neighbours(load_state(at.x), load_state(at.y), load_state(at.z));
  let factor = weight(parameters.stiffness_weight);
  var result = weigh(factor, apply_mirrored(stiffness(system, row), u, system, rows, special));
  if (ABSORBING) {
    let absorbed = apply_mirrored(load_stencil(row, STENCIL_ABSORPTION), u, system, rows, special);
    result = add(result, weigh(times_i(factor), absorbed));
  }
  if (LOADED) {
    for (var load = 0u; load < parameters.loads; load++) {
      var values: Neighbours;
      if (load == 0u) {
        values = Neighbours(load_first(at.x), load_first(at.y), load_first(at.z));
      } else {
        values = Neighbours(load_second(at.x), load_second(at.y), load_second(at.z));
      }
      let weighed = apply_mirrored(load_stencil(row, STENCIL_LOAD), values, system, rows, special);
      result = add(result, weigh(weight(parameters.load_weights[load]), weighed));
    }
  }
  return result;
}

fn update(system: u32, row: u32, y: Scalar) {
  let at = row * parameters.systems + system;
  var base: Field;
  if (parameters.accumulate == 0u) { base = load_state(at); } else { base = load_next(at); }
  store_next(at, field_add(base, to_field(multiply(weight(parameters.output_weights[0]), y))));
  if (STAGED) {
    if (parameters.accumulate != 0u) { base = load_stage(at); }
    store_stage(at, field_add(base, to_field(multiply(weight(parameters.output_weights[1]), y))));
  }
}

fn band(capacity: Real, re: Real, im: Real) -> Scalar {
  let shift = weight(parameters.shift);
  var result = scale(shift, re);
  if (ABSORBING) { result = add(result, scale(times_i(shift), im)); }
  var value = to_complex(result);
  value.re = real_add(value.re, capacity);
  return from_complex(value);
}

fn load_row(system: u32, row: u32) -> Row {
  let slot = slot_of(row);
  if (slot < 0) {
    let b = load_stencil(row, STENCIL_CAPACITY);
    let s = stiffness(system, row);
    var i: Stencil;
    if (ABSORBING) { i = load_stencil(row, STENCIL_ABSORPTION); }
    return Row(band(b.lower, s.lower, i.lower), band(b.sum, s.sum, i.sum), band(b.upper, s.upper, i.upper));
  }
  let own = u32(slot);
  if (junction(own, JUNCTION_ELIMINATED) == 0) {
    return Row(coefficient(own, 0u, system), coefficient(own, 1u, system), coefficient(own, 2u, system));
  }
  // What stands in for an eliminated block: a chain between two neighbours, else the identity.
  let chained = f32(min(junction(own, JUNCTION_BEFORE), junction(own, JUNCTION_AFTER)) >= 0);
  return Row(from_f32(-chained), from_f32(1.0 - chained), from_f32(-chained));
}

fn load_rhs(system: u32, row: u32) -> Scalar {
  let slot = slot_of(row);
  if (slot < 0) {
    let last = parameters.rows - 1u;
    return form_right_side(system, row, vec3u(min(row - 1u, last), row, select(row + 1u, 0u, row == last)), false);
  }
  if (junction(u32(slot), JUNCTION_ELIMINATED) != 0) { return Scalar(); }
  return load_item(parameters.sides, u32(slot), system);
}

fn store_solution(system: u32, row: u32, y: Scalar) {
  let slot = slot_of(row);
  if (slot < 0) { update(system, row, y); } else { store_item(parameters.solved, u32(slot), system, y); }
}
