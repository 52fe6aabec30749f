// A section of the field, from the simulation's buffer to an evenly spaced texture by bicubic interpolation.
// A texel holds the value with the scale's ends at −1 and 1 or, for a phase, u over the scale's top.
// Cost: 32 words read a texel.

struct Taps {
  offsets: vec4u,
  weights: vec4f,
}

struct Sampling {
  // The first node of the slice, the words in a node, and the word of its imaginary part.
  first: u32,
  words: u32,
  imaginary: u32,
  quantity: u32,
  centre: f32,
  gain: f32,
}

const PHASE = 0u;
const IMAGINARY = 2u;
const INTENSITY = 3u;

@group(0) @binding(0) var<uniform> sampling: Sampling;
@group(0) @binding(1) var<storage> field: array<f32>;
// The columns' taps, and then the rows'.
@group(0) @binding(2) var<storage> taps: array<Taps>;
@group(0) @binding(3) var samples: texture_storage_2d<rgba16float, write>;

fn along(first: u32, row: Taps) -> vec2f {
  let re = (first + row.offsets) * sampling.words;
  let im = re + sampling.imaginary;
  return vec2f(
    dot(row.weights, vec4f(field[re.x], field[re.y], field[re.z], field[re.w])),
    dot(row.weights, vec4f(field[im.x], field[im.y], field[im.z], field[im.w])),
  );
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) texel: vec3u) {
  let size = textureDimensions(samples);
  if (texel.x >= size.x) {
    return;
  }
  let column = taps[texel.x];
  let row = taps[size.x + texel.y];
  let first = sampling.first + column.offsets;
  let u = mat4x2f(along(first.x, row), along(first.y, row), along(first.z, row), along(first.w, row)) * column.weights;
  var value = (u - sampling.centre) * sampling.gain;
  if (sampling.quantity == INTENSITY) {
    value = vec2f(2 * dot(value, value) - 1, 0);
  } else if (sampling.quantity != PHASE) {
    value = vec2f(select(value.x, value.y, sampling.quantity == IMAGINARY), 0);
  }
  textureStore(samples, texel.xy, vec4f(clamp(value, vec2f(-16), vec2f(16)), 0, 0));
}
