// Reads and writes a real number of each of a thread's modes in the tables, where a thread has four, in f32.

fn load_across(index: u32, stride: u32) -> Real {
  return Real(tables[index], tables[index + stride], tables[index + 2u * stride], tables[index + 3u * stride]);
}

fn store_across(index: u32, stride: u32, value: Real) {
  for (var lane = 0u; lane < 4u; lane++) { tables[index + lane * stride] = value[lane]; }
}
