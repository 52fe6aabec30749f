// The largest |a − b| or |a| over a run of nodes. Magnitudes are compared as bit patterns, in which infinity and
// NaN come after every finite number, so neither can hide. One read of each field, and one atomic a thread.

struct Parameters { zero: u32, data: u32, threads: u32, count: u32, start: u32, difference: u32, reading: u32 }
@group(0) @binding(0) var<uniform> parameters: Parameters;
@group(0) @binding(4) var<storage, read_write> readings: array<atomic<u32>>;

fn size_bits(a: Real) -> u32 { return bitcast<u32>(real_rounded(a)) & 0x7fffffffu; }

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let thread = thread_index(invocation, WORKGROUP_SIZE);
  if (thread >= parameters.threads) { return; }
  var largest = 0u;
  for (var node = thread; node < parameters.count; node += parameters.threads) {
    var value = load_first(parameters.start + node);
    if (parameters.difference != 0u) { value = subtract(value, load_second(parameters.start + node)); }
    largest = max(largest, max(size_bits(real_part(value)), size_bits(to_complex(value).im)));
  }
  atomicMax(&readings[parameters.reading], largest);
}
