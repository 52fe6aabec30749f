// What the curve and the surfaces share: the resampled section, the colour map and the picture's geometry.

struct Picture {
  // Of `across` and `up`: the start, the extent, and 1 if an angle repeats around the turn.
  across: vec4f,
  up: vec4f,
  ink: vec4f,
  pixels: vec2f,
  spin: f32,
  tilt: f32,
  // A curve's half width in pixels, and the height down to which it is filled.
  stroke: f32,
  baseline: f32,
}

const TURN = 6.283185307;
override PHASE: bool;

@group(0) @binding(0) var<uniform> picture: Picture;
@group(0) @binding(1) var samples: texture_2d<f32>;
@group(0) @binding(2) var palette: texture_2d<f32>;
@group(0) @binding(3) var smoothly: sampler;

// Where a texel lies on the scale, from 0 to 1.
fn level(value: vec2f) -> f32 {
  return select(0.5 * value.x + 0.5, length(value), PHASE);
}

// The colour map's entry for a texel: for a phase, its hue at full brightness.
fn hue(value: vec2f) -> vec3f {
  var fraction = level(value);
  if (PHASE) {
    fraction = atan2(value.y, value.x + 1e-12) / TURN + 0.5;
  }
  return textureSampleLevel(palette, smoothly, vec2f((fraction * 255 + 0.5) / 256, 0.5), 0).rgb;
}
