// Numbers as print shows them, and round ones for an axis.

export const superscript = (power: number): string =>
  [...String(power)].map((digit) => (digit === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)])).join("");

/** Such as −2.5×10⁻⁶. With `pad`, trailing zeros stay, so that a changing figure keeps its width. */
export function typeset(value: number, digits: number, pad = false): string {
  if (value === 0 || !Number.isFinite(value)) return String(value);
  const rounded = Number(value.toPrecision(digits));
  const [mantissa, exponent] = rounded.toExponential(pad ? digits - 1 : undefined).split("e");
  const power = Number(exponent);
  const plain = pad ? rounded.toFixed(Math.max(0, Math.min(20, digits - 1 - power))) : String(rounded);
  return (power >= -3 && power < 6 ? plain : `${mantissa}×10${superscript(power)}`).replace("-", "−");
}

/** Multiples of 1, 2 or 5 times a power of ten, about `most` at most. */
export function ticks(low: number, high: number, most: number): number[] {
  const least = (high - low) / Math.max(4, most);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const first = Math.ceil(low / step - 1e-6);
  return Array.from({ length: Math.floor(high / step + 1e-6) - first + 1 }, (_, index) => (first + index) * step);
}
