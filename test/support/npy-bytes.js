// Builds .npy bytes by hand, so that the readers' tests do not rest on the package's own writer.

/** An .npy file with the given header fields around raw data. */
export function npyBytes(descr, shape, data, { fortran = false, version = 1 } = {}) {
  const sizes = shape.length === 1 ? `${shape[0]},` : shape.join(", ");
  const header = `{'descr': '${descr}', 'fortran_order': ${fortran ? "True" : "False"}, 'shape': (${sizes}), }\n`;
  const length = Buffer.alloc(version === 1 ? 2 : 4);
  length.writeUInt16LE(header.length);
  const raw = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  return Buffer.concat([Buffer.from("\x93NUMPY", "latin1"), Buffer.of(version, 0), length, Buffer.from(header), raw]);
}

/** An .npy file of f64. */
export const npyOf = (values, shape = [values.length]) => npyBytes("<f8", shape, Float64Array.from(values));
