/** Bessel's Jₘ(x), by the trapezoid rule on his integral, which is exact to rounding for x up to about 80. */
export function bessel(order, x) {
  let sum = 0;
  for (let node = 0; node < 128; node++) {
    const angle = (2 * Math.PI * node) / 128;
    sum += Math.cos(order * angle - x * Math.sin(angle));
  }
  return sum / 128;
}
