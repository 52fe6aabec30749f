/** Bad input. The message names the field, the cause and the remedy; the command line exits 2 on it. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** The path of the field at fault, such as `axes[0].low`. */
  readonly field: string;
  /** Where the fault lies in a file's text, counted from 1, when that is known. */
  readonly position: { line: number; column: number } | undefined;

  constructor(field: string, problem: string, position?: { line: number; column: number }) {
    super(field === "" ? problem : `${field}: ${problem}`);
    this.field = field;
    this.position = position;
  }
}

/** WebGPU is missing, ran out of memory, rejected a call or lost its device. */
export class DeviceError extends Error {
  override readonly name = "DeviceError";
}

/** A run went wrong in its arithmetic: the field stopped being finite, or an iteration did not contract. */
export class NumericalError extends Error {
  override readonly name = "NumericalError";
}
