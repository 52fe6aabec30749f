/** Roots of unity in f64, reduced in integers so that their symmetries hold exactly. */

export type Complex = readonly [re: number, im: number];

/** exp(−2πi · numerator / denominator), for whole numbers. */
export function rootOfUnity(numerator: number, denominator: number): Complex {
  const turn = ((numerator % denominator) + denominator) % denominator;
  const quadrant = Math.floor((4 * turn) / denominator);
  const rest = 4 * turn - quadrant * denominator;
  const angle = (Math.PI / 2) * (Math.min(rest, denominator - rest) / denominator);
  const larger = 2 * rest === denominator ? Math.SQRT1_2 : Math.cos(angle);
  const smaller = 2 * rest === denominator ? Math.SQRT1_2 : Math.sin(angle);
  const cosine = 2 * rest < denominator ? larger : smaller;
  const sine = 2 * rest < denominator ? smaller : larger;
  if (quadrant === 0) return [cosine, -sine];
  if (quadrant === 1) return [-sine, -cosine];
  return quadrant === 2 ? [-cosine, sine] : [sine, cosine];
}

export function product(a: Complex, b: Complex): Complex {
  return [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
}
