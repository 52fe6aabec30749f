// Reads and writes a real number of each of a thread's modes in the tables, where a thread has one mode.

fn load_across(index: u32, stride: u32) -> Real { return load_entry(index); }

fn store_across(index: u32, stride: u32, value: Real) {
  let high = real_rounded(value);
  tables[WORDS * index] = high;
  if (WORDS == 2u) { tables[WORDS * index + 1u] = real_rounded(real_subtract(value, real_from_lanes(high))); }
}
