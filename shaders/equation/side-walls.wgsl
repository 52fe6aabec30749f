// What the kernels over the walls of the later axes share (`SideWall` in src/simulation/backend.ts).

struct Wall { axis: u32, line: u32, next_line: u32, far_line: u32 }

struct Parameters {
  zero: u32,
  data: u32,
  count: u32,
  second: u32,
  third: u32,
  wall_count: u32,
  // Where each wall's data starts, after `data`.
  @align(16) starts: vec4u,
  walls: array<Wall, 4>,
}
@group(0) @binding(0) var<uniform> parameters: Parameters;

// A node as a wall's axis sees it: its place along the axis, the axis's length and stride, and its entry in a sheet.
struct Crossing { position: u32, length: u32, stride: u32, entry: u32 }

fn cross(node: u32, axis: u32) -> Crossing {
  let length = select(parameters.third, parameters.second, axis == 0u);
  let stride = select(1u, parameters.third, axis == 0u);
  return Crossing((node / stride) % length, length, stride, node / (stride * length) * stride + node % stride);
}

fn load_sheet(start: u32, entry: u32) -> Scalar {
  var value = complex_from_real(load_data(start + entry * COMPONENTS));
  if (COMPONENTS == 2u) { value.im = load_data(start + entry * COMPONENTS + 1u); }
  return from_complex(value);
}
