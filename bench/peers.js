// The solvers that the CPU back end is compared with. Each is installed for the benchmark only, and may be missing.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { checkResult, createBatch } from "../src/benchmark/batches.js";

/** Compiles bench/lapack.c, and returns a function that times it on contiguous systems of a shape. */
export function lapack(folder, precision) {
  const [real, routine] = precision === "f32" ? ["float", "sgtsv"] : ["double", "dgtsv"];
  const program = join(folder, routine);
  const source = join("bench", "lapack.c");
  try {
    const flags = ["-O2", `-DREAL=${real}`, `-DGTSV=${routine}_`, source, "-o", program, "-lopenblas", "-lm"];
    execFileSync("cc", flags, { stdio: "pipe" });
  } catch {
    return {
      missing: `LAPACK's ${routine} is left out: it needs a C compiler and OpenBLAS (Debian: gcc libopenblas-dev).`,
    };
  }
  // A forced core type could only slow the peer down.
  const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...env } = process.env;
  return {
    name: `LAPACK ${routine}`,
    prepare:
      ({ systems, rows }) =>
      async () => {
        const output = execFileSync(program, [systems, rows, 1].map(String), {
          env: { ...env, OPENBLAS_NUM_THREADS: "1" },
        });
        const [seconds, error] = String(output).split(" ").map(Number);
        if (!(error < (precision === "f32" ? 2e-5 : 1e-13))) throw new Error(`${routine} was wrong by ${error}`);
        return seconds;
      },
  };
}

/** Installs the npm package `tridiagonal-solve` outside the project's dependencies. */
export function npmSolver(folder) {
  const prefix = join(folder, "peers");
  const installed = join(prefix, "node_modules", "tridiagonal-solve");
  try {
    mkdirSync(prefix, { recursive: true });
    const command = ["install", "--silent", "--ignore-scripts", "--prefix", prefix, "tridiagonal-solve@1.0.4"];
    if (!existsSync(installed)) execFileSync("npm", command, { stdio: "pipe", timeout: 60_000 });
  } catch {
    return { missing: "tridiagonal-solve is left out: npm could not install it." };
  }
  const solve = createRequire(import.meta.url)(installed);
  return {
    name: "npm tridiagonal-solve",
    /** It takes one system in plain arrays, which are made before the clock starts. */
    prepare({ systems, rows }) {
      const { lower, diagonal, upper, rhs } = createBatch({ systems, rows, axis: 1 }, "f64");
      const inputs = Array.from({ length: systems }, (_, system) => {
        const part = (values, from, to) => Array.from(values.subarray(system * rows + from, (system + 1) * rows + to));
        return [part(lower, 1, 0), part(diagonal, 0, 0), part(upper, 0, -1), part(rhs, 0, 0)];
      });
      checkResult("tridiagonal-solve", Float64Array.from(inputs.flatMap((input) => solve(...input))));
      return async () => {
        const start = performance.now();
        for (const [a, b, c, d] of inputs) solve(a, b, c, d);
        return (performance.now() - start) / 1000;
      };
    },
  };
}
