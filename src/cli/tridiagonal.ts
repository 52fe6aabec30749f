// `trisweep tridiagonal IN.npz --out X.npz`: a batched solve from and to NumPy's files.
import { readBytes } from "#files";
import { extensionOf } from "../io/field-output-node.js";
import { checkOutput, writeWhole } from "../io/output-node.js";
import { readNpz } from "../io/read-npz.js";
import { npyChunks, npzChunks } from "../io/write/numpy.js";
import { solveTridiagonal } from "../tridiagonal/index.js";
import { checkExtension, type SolverFlags, solverOptions } from "./flags.js";
import { checkNames, SYSTEM_FIELDS, systemFrom } from "./numpy-system.js";
import { withProgress } from "./progress.js";
import { counted, describeBackend, duration, printJson, table } from "./text.js";

interface TridiagonalFlags extends SolverFlags {
  out: string;
  axis?: number;
  periodic?: boolean;
}

export async function tridiagonal(file: string, flags: TridiagonalFlags): Promise<void> {
  const { limits, ...options } = solverOptions(flags);
  const { out } = flags;
  checkExtension("--out", out, [".npz", ".npy"]);
  checkOutput("--out", out, [file]);
  const select = (names: string[]): string[] => {
    checkNames(file, names);
    return SYSTEM_FIELDS;
  };
  const system = systemFrom(readNpz(await readBytes(file, "fileBytes", limits), { limits, name: file, select }), flags);
  const { shape, axis, periodic, complex } = system;

  // NumPy's default type is f64, and df64 is the nearest that WebGPU has.
  const wide = system.rhs instanceof Float64Array && options.backend === "webgpu";
  if (wide && (options.precision ?? "auto") === "auto") options.precision = "df64";

  const start = performance.now();
  const { x, ...result } = await withProgress("system", (onProgress) =>
    solveTridiagonal(system, { ...options, onProgress }),
  );
  const seconds = (performance.now() - start) / 1000;
  const { failed } = result;
  const stored = { x: { data: x, shape, complex }, failed: { data: Int32Array.from(failed) } };
  await writeWhole(out, extensionOf(out) === ".npy" ? npyChunks(stored.x) : npzChunks(stored));

  const systems = shape.reduce((count, length, at) => (at === axis ? count : count * length), 1);
  if (flags.json) {
    printJson({ shape, axis, periodic, complex, systems, ...result, seconds, out });
  } else {
    const kind = `${periodic ? "periodic " : ""}${complex ? "complex " : ""}system`;
    console.log(`${counted(systems, kind)} of ${counted(shape[axis], "row")}`);
    console.log(
      table([
        ["backend", describeBackend(result)],
        ["precision", result.precision],
        ["method", result.method],
        ["time taken", duration(seconds)],
        ["wrote", out],
      ]),
    );
  }
  if (failed.length === 0) return;
  const listed = `${failed.slice(0, 10).join(", ")}${failed.length > 10 ? ", …" : ""}`;
  const forced = (flags.method ?? "auto") === "auto" ? "" : `, or needs pivoting, which --method auto adds`;
  throw new Error(
    `${failed.length} of ${counted(systems, "system")} failed (${listed}) and x is NaN there: each is singular or holds a non-finite value${forced}`,
  );
}
