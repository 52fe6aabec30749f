// Scales map a range of values onto 0…1 and choose round ticks for it.

export interface Scale {
  label: string;
  low: number;
  high: number;
  ticks: { value: number; text: string }[];
  fraction(value: number): number;
}

const superscript = (power: number): string =>
  [...String(power)].map((digit) => (digit === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)])).join("");

/** A number as print shows it, such as −2.5×10⁻⁶. */
export function typeset(value: number, digits: number): string {
  const rounded = Number(value.toPrecision(digits));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  const [mantissa, power] = rounded.toExponential().split("e");
  return (plain ? String(rounded) : `${mantissa}×10${superscript(Number(power))}`).replace("-", "−");
}

/** The least and greatest finite values, moved apart if rounding alone separates them. */
export function extent(...arrays: ArrayLike<number>[]): [number, number] {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const array of arrays) {
    for (let index = 0; index < array.length; index++) {
      if (!Number.isFinite(array[index])) continue;
      low = Math.min(low, array[index]);
      high = Math.max(high, array[index]);
    }
  }
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (low > high || size < 1e-300) return [-1, 1];
  const rounding = arrays[0] instanceof Float32Array ? 1e-6 : 1e-12;
  return high - low > rounding * size ? [low, high] : [low - size / 10, high + size / 10];
}

function withStep(label: string, low: number, high: number, step: number, text: (value: number) => string): Scale {
  const first = Math.ceil(low / step - 1e-9);
  const values = Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, at) => (first + at) * step);
  const ticks = values.map((value) => ({ value, text: text(value) }));
  return { label, low, high, ticks, fraction: (value) => (value - low) / (high - low) };
}

/** Ticks at multiples of 1, 2 or 5 times a power of ten. */
export function linearScale(label: string, low: number, high: number): Scale {
  const least = (high - low) / 8.5;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  return withStep(label, low, high, step, (value) => typeset(value, 14));
}

/** An angle in radians, with ticks in degrees. */
export function degreeScale(label: string, low: number, high: number): Scale {
  const degree = Math.PI / 180;
  const least = (high - low) / degree / 7;
  const step = [1, 2, 5, 10, 15, 30, 60].find((candidate) => candidate >= least);
  if (step === undefined || least < 0.5) return linearScale(label, low, high);
  return withStep(label, low, high, step * degree, (value) => `${typeset(value / degree, 6)}°`);
}

/** A logarithmic scale around positive values, with ticks at powers of ten. */
export function logScale(label: string, values: number[]): Scale {
  const powers = values.length > 0 ? values.map(Math.log10) : [0];
  const [low, high] = [Math.floor(Math.min(...powers) - 0.01), Math.ceil(Math.max(...powers) + 0.01)];
  const { ticks } = withStep(label, low, high, Math.ceil((high - low) / 10), (power) => `10${superscript(power)}`);
  return {
    label,
    low: 10 ** low,
    high: 10 ** high,
    ticks: ticks.map(({ value, text }) => ({ value: 10 ** value, text })),
    fraction: (value) => (Math.log10(value) - low) / (high - low),
  };
}

/** A logarithmic scale with a tick at each of the given rising values. */
export function logScaleAt(label: string, values: number[]): Scale {
  const [low, high] = [values[0] / 1.25, values[values.length - 1] * 1.25];
  const ticks = values.map((value) => ({ value, text: typeset(value, 7) }));
  return { label, low, high, ticks, fraction: (value) => Math.log(value / low) / Math.log(high / low) };
}
