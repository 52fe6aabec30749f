import { InputError } from "../errors.js";

/** Bounds on input, well above real use. They guard memory and time alone, so each may be raised. */
export interface Limits {
  /** Bytes in a problem file or a table. */
  textBytes: number;
  /** Lines in a table. */
  tableLines: number;
  /** Bytes in an `.npy` or `.npz` file. */
  fileBytes: number;
  /** Bytes that the arrays of one such file take once unpacked to f64. */
  unpackedBytes: number;
  /** The product of the axes' cell counts. */
  cells: number;
  /** Time steps in one run. */
  steps: number;
}

/** The option by which a caller changes some of the limits. */
/** The option that changes the limits on input. */
export interface LimitOptions {
  limits?: Partial<Limits>;
}

/** The limits that hold unless the `limits` option says otherwise. */
export const defaultLimits: Readonly<Limits> = Object.freeze({
  textBytes: 2 ** 26,
  tableLines: 2 ** 20,
  fileBytes: 2 ** 30,
  unpackedBytes: 2 ** 31,
  cells: 2 ** 26,
  steps: 1e9,
});

/** The default limits with the caller's changes. */
export function limitsOf(options: LimitOptions = {}): Limits {
  const limits = { ...defaultLimits };
  for (const [name, value] of Object.entries(options.limits ?? {})) {
    if (value === undefined) continue;
    if (!Object.hasOwn(limits, name)) {
      throw new InputError(`limits.${name}`, `is not a limit; they are ${Object.keys(limits).join(", ")}`);
    }
    if (typeof value !== "number" || !(value > 0)) throw new InputError(`limits.${name}`, "must be a positive number");
    limits[name as keyof Limits] = value;
  }
  return limits;
}

/** A size in binary units, such as "1.5 GiB". */
export function formatBytes(bytes: number): string {
  const units = ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB"];
  const power = Math.max(0, Math.min(units.length - 1, Math.floor(Math.log2(bytes) / 10)));
  return `${Number((bytes / 1024 ** power).toPrecision(4))} ${units[power]}`;
}

/** Refuses data of `bytes` past one of the size limits. */
export function checkSize(
  field: string,
  bytes: number,
  limit: "textBytes" | "fileBytes" | "unpackedBytes",
  limits: Limits,
): void {
  if (bytes <= limits[limit]) return;
  const need = `${limit === "unpackedBytes" ? "unpacking" : "reading"} it would need ${formatBytes(bytes)} of memory`;
  throw new InputError(field, `${need}, past the limit of ${formatBytes(limits[limit])}; raise the limit ${limit}`);
}
