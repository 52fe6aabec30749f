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
  has_ends: u32,
  // Where each part of the tables starts, in numbers. The row table comes first.
  slots: u32,
  eigenvalues: u32,
  junctions: u32,
  coefficients: u32,
  sides: u32,
  solved: u32,
  // With PROPORTIONAL, B is this times M on every row that is not special.
  capacity: vec4f,
  shift: vec4f,
  stiffness_weight: vec4f,
  fixed_weight: vec4f,
  load_weights: array<vec4f, 2>,
  output_weights: array<vec4f, 2>,
}

@group(1) @binding(0) var<uniform> parameters: Parameters;
// One buffer for all the small arrays, because a kernel may bind only eight.
@group(1) @binding(6) var<storage, read_write> tables: Tables;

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

var<private> lateral_eigenvalue: Real;
var<private> axial_eigenvalue: Real;

fn enter_system(system: u32) {
  if (LATERAL) { lateral_eigenvalue = mode_property(0u, system); }
  if (AXIAL) { axial_eigenvalue = mode_property(1u, system); }
}

fn slot_of(row: u32) -> i32 {
  if (in_plain_run) { return -1; }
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
fn stiffness(row: u32) -> Stencil {
  var result = load_stencil(row, STENCIL_STIFFNESS);
  if (LATERAL) { result = add_stencil(result, lateral_eigenvalue, load_stencil(row, STENCIL_LATERAL)); }
  if (AXIAL) { result = add_stencil(result, axial_eigenvalue, load_stencil(row, STENCIL_AXIAL)); }
  return result;
}

// The state and the loads on one row. The loads are summed as they are read, since M weighs them alike.
struct Node { u: Field, load: Scalar }

fn load_node(system: u32, row: u32) -> Node {
  let at = row * parameters.systems + system;
  var node = Node(load_state(at), Scalar());
  if (LOADS > 0u) { node.load = weigh(weight(parameters.load_weights[0]), load_first(at)); }
  if (LOADS > 1u) { node.load = add(node.load, weigh(weight(parameters.load_weights[1]), load_second(at))); }
  return node;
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

// The right-hand side of a row before any elimination.
fn form_right_side(row: u32, s: Stencil, m: Stencil, below: Node, centre: Node, above: Node) -> Scalar {
  let factor = weight(parameters.stiffness_weight);
  var result = weigh(factor, apply(s, below.u, centre.u, above.u));
  if (ABSORBING) {
    result = add(result, weigh(times_i(factor), apply(load_stencil(row, STENCIL_ABSORPTION), below.u, centre.u, above.u)));
  }
  if (LOADS > 0u) {
    let sides = add(scale(below.load, m.lower), scale(above.load, m.upper));
    result = add(result, add(sides, scale(centre.load, real_subtract(m.sum, real_add(m.lower, m.upper)))));
  }
  return result;
}

fn update(system: u32, row: u32, y: Scalar) {
  let at = row * parameters.systems + system;
  var base: Field;
  if (ACCUMULATE) { base = load_next(at); } else { base = load_state(at); }
  store_next(at, field_add(base, to_field(multiply(weight(parameters.output_weights[0]), y))));
  if (STAGED) {
    if (ACCUMULATE) { base = load_stage(at); }
    store_stage(at, field_add(base, to_field(multiply(weight(parameters.output_weights[1]), y))));
  }
}

// In a plain run the rows come one after another, so each node is read once and each stencil made once.
var<private> recent_centre: Node;
var<private> recent_above: Node;
var<private> recent_stiffness: Stencil;
var<private> recent_load: Stencil;

fn plain_run(system: u32, row: u32, upwards: bool) -> u32 {
  let within = select(row + 1u, row - 1u, upwards) - parameters.plain_first;
  if (within >= parameters.plain_count) { return 0u; }
  if (upwards) { return within + 1u; }
  recent_centre = load_node(system, row);
  recent_above = load_node(system, row + 1u);
  return parameters.plain_count - within;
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
    let m = load_stencil(row, STENCIL_LOAD);
    recent_load = m;
    var b = add_stencil(Stencil(), real_from_pair(parameters.capacity.xy), m);
    if (!PROPORTIONAL) { b = load_stencil(row, STENCIL_CAPACITY); }
    let s = stiffness(row);
    recent_stiffness = s;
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
  if (in_plain_run) {
    let below = recent_centre;
    recent_centre = recent_above;
    recent_above = load_node(system, row + 1u);
    return form_right_side(row, recent_stiffness, recent_load, below, recent_centre, recent_above);
  }
  let slot = slot_of(row);
  if (slot < 0) {
    let last = parameters.rows - 1u;
    let below = load_node(system, min(row - 1u, last));
    let above = load_node(system, select(row + 1u, 0u, row == last));
    return form_right_side(row, stiffness(row), load_stencil(row, STENCIL_LOAD), below, load_node(system, row), above);
  }
  if (junction(u32(slot), JUNCTION_ELIMINATED) != 0) { return Scalar(); }
  return load_item(parameters.sides, u32(slot), system);
}

fn store_solution(system: u32, row: u32, y: Scalar) {
  let slot = slot_of(row);
  if (slot < 0) { update(system, row, y); } else { store_item(parameters.solved, u32(slot), system, y); }
}
