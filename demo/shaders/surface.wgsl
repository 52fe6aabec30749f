// A map, a disc or a globe: each pixel finds its place in the section, as `pick` does in view/section.ts.
// Cost: two texture samples a pixel.

const DISC = 1u;
const GLOBE = 2u;
override FORM: u32;

struct Corner {
  @builtin(position) position: vec4f,
  @location(0) point: vec2f,
}

@vertex
fn cover(@builtin(vertex_index) index: u32) -> Corner {
  let point = vec2f(f32(index & 1u), f32(index >> 1u)) * 2 - 1;
  return Corner(vec4f(point, 0, 1), point);
}

fn angle_fraction(span: vec4f, angle: f32) -> f32 {
  let fraction = fract((angle - span.x) / TURN) * TURN / span.y;
  return select(fraction, fract(fraction), span.z > 0);
}

// 1 on a line of the 30° graticule, fading to 0 a pixel away.
fn graticule(angles: vec2f, depth: f32) -> f32 {
  let away = abs(fract(angles * 12 / TURN + 0.5) - 0.5) * TURN / 12 * vec2f(cos(angles.y), 1);
  return saturate(1 - min(away.x, away.y) * picture.pixels.y * 0.5) * depth;
}

@fragment
fn shade(@location(0) point: vec2f) -> @location(0) vec4f {
  var place = 0.5 * point + 0.5;
  var coverage = 1.0;
  var light = 1.0;
  let radius = length(point);
  let sharpness = 0.5 * picture.pixels.y;
  if (FORM == DISC) {
    let hole = picture.across.x / (picture.across.x + picture.across.y);
    place = vec2f((radius - hole) / (1 - hole), angle_fraction(picture.up, atan2(point.y, point.x + 1e-12)));
    coverage = saturate(min(1 - radius, radius - hole + 1 / sharpness) * sharpness) * f32(place.y <= 1);
  } else if (FORM == GLOBE) {
    let depth = sqrt(saturate(1 - radius * radius));
    let lean = vec2f(cos(picture.tilt), sin(picture.tilt));
    let north = dot(vec2f(point.y, depth), lean);
    let front = dot(vec2f(depth, -point.y), lean);
    let angles = vec2f(picture.spin + atan2(point.x, front + 1e-12), atan2(north, length(vec2f(point.x, front))));
    place = vec2f(angle_fraction(picture.across, angles.x), (angles.y - picture.up.x) / picture.up.y);
    coverage = saturate((1 - radius) * sharpness) * f32(place.x <= 1 && abs(place.y - 0.5) <= 0.501);
    light = (1 - 0.45 * (1 - depth) * (1 - depth)) * (1 - 0.22 * graticule(angles, depth));
  }
  let size = vec2f(textureDimensions(samples));
  let value = textureSampleLevel(samples, smoothly, (place * (size - 1) + 0.5) / size, 0).xy;
  var colour = hue(value);
  if (PHASE) {
    let height = saturate(level(value));
    colour = height * (2 - height) * mix(colour, vec3f(1), 0.3 * height * height * height);
  }
  return vec4f(colour * light, 1) * coverage;
}
