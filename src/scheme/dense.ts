/**
 * Gauss–Jordan elimination with partial pivoting on `size` complex rows of `width` entries, in place. The columns
 * after the first `size` are right-hand sides and end as solutions. It serves the few rows around a wall or an
 * interface, once for each mode, and so allocates nothing.
 */
export function eliminate(re: Float64Array, im: Float64Array, size: number, width: number): void {
  for (let column = 0; column < size; column++) {
    let pivot = column * width;
    for (let row = pivot + width; row < size * width; row += width) {
      const weight = Math.abs(re[row + column]) + Math.abs(im[row + column]);
      if (weight > Math.abs(re[pivot + column]) + Math.abs(im[pivot + column])) pivot = row;
    }
    const own = column * width;
    const squared = re[pivot + column] ** 2 + im[pivot + column] ** 2;
    const inverseRe = re[pivot + column] / squared;
    const inverseIm = -im[pivot + column] / squared;
    for (let entry = column; entry < width; entry++) {
      const a = re[pivot + entry];
      const b = im[pivot + entry];
      re[pivot + entry] = re[own + entry];
      im[pivot + entry] = im[own + entry];
      re[own + entry] = a * inverseRe - b * inverseIm;
      im[own + entry] = a * inverseIm + b * inverseRe;
    }
    for (let row = 0; row < size * width; row += width) {
      if (row === own) continue;
      const a = re[row + column];
      const b = im[row + column];
      for (let entry = column; entry < width; entry++) {
        re[row + entry] -= a * re[own + entry] - b * im[own + entry];
        im[row + entry] -= a * im[own + entry] + b * re[own + entry];
      }
    }
  }
}
