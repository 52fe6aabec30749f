// A curve: the area under it as one strip, coloured by value or by phase, and its line as a rounded quad a segment.
// Cost: ten vertices a sample.

fn sample_at(index: u32) -> vec2f {
  return textureLoad(samples, vec2u(index, 0), 0).xy;
}

fn point_at(index: u32) -> vec2f {
  return 2 * vec2f(f32(index) / f32(textureDimensions(samples).x - 1), level(sample_at(index))) - 1;
}

struct Area {
  @builtin(position) position: vec4f,
  @location(0) colour: vec4f,
}

@vertex
fn area_corner(@builtin(vertex_index) index: u32) -> Area {
  let top = point_at(index >> 1u);
  let height = select(top.y, picture.baseline, (index & 1u) == 1u);
  return Area(vec4f(top.x, height, 0, 1), vec4f(hue(sample_at(index >> 1u)), 1) * picture.ink.a);
}

@fragment
fn area_shade(@location(0) colour: vec4f) -> @location(0) vec4f {
  return colour;
}

struct Segment {
  @builtin(position) position: vec4f,
  // In pixels: along the segment from its middle, across it, and its half length.
  @location(0) local: vec3f,
}

@vertex
fn line_corner(@builtin(vertex_index) corner: u32, @builtin(instance_index) index: u32) -> Segment {
  let start = point_at(index) * picture.pixels / 2;
  let half = (point_at(index + 1) * picture.pixels / 2 - start) / 2;
  let along = normalize(half);
  let side = vec2f(f32(corner & 1u), f32(corner >> 1u)) * 2 - 1;
  let local = side * (vec2f(length(half), 0) + picture.stroke + 0.5);
  let point = start + half + local.x * along + local.y * vec2f(-along.y, along.x);
  return Segment(vec4f(2 * point / picture.pixels, 0, 1), vec3f(local, length(half)));
}

@fragment
fn line_shade(@location(0) local: vec3f) -> @location(0) vec4f {
  let away = length(vec2f(max(abs(local.x) - local.z, 0), local.y));
  return vec4f(picture.ink.rgb, 1) * saturate(picture.stroke + 0.3 - away);
}
