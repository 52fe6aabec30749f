/** Puts a stage's WGSL together: arithmetic, constants, the source of its rows, and the kernel. */
import equation from "../../../shaders/tridiagonal/equation.wgsl?raw";
import launch from "../../../shaders/tridiagonal/launch.wgsl?raw";
import levelGiven from "../../../shaders/tridiagonal/level-given.wgsl?raw";
import levelReduced from "../../../shaders/tridiagonal/level-reduced.wgsl?raw";
import { arithmeticSource, constantsSource, storageSource } from "../../gpu/arithmetic.js";
import type { Stage, Work } from "./stage.js";

/** The functions that access code may define, and what they do where it does not. */
const HOOKS = {
  enter_system: "(system: u32) {}",
  leave_system: "(system: u32) {}",
  wants_system: "(system: u32) -> bool { return true; }",
  middle_is_sum: "() -> bool { return true; }",
  plain_run: "(system: u32, row: u32, upwards: bool) -> u32 { return 0u; }",
  watch_row: "(row: Equation) {}",
  watch_solution: "(x: Scalar) {}",
};

const COUNTING_LOOP = /for\s*\(\s*var (\w+)\s*=\s*0u;\s*\1\s*<\s*(\w+);\s*\1\+\+\s*\)\s*\{/g;

/** Writes out every loop `for (var k = 0u; k < NAME; k++)` whose bound is in `bounds`. WGSL has no way to ask for it. */
function unroll(source: string, bounds: Record<string, number>): string {
  const loop = [...source.matchAll(COUNTING_LOOP)].find((match) => match[2] in bounds);
  if (!loop) return source;
  const start = loop.index + loop[0].length;
  let end = start;
  for (let depth = 1; depth > 0; end++) depth += source[end] === "{" ? 1 : source[end] === "}" ? -1 : 0;
  const body = unroll(source.slice(start, end), bounds);
  const copies = Array.from({ length: bounds[loop[2]] }, (_, index) => `{ const ${loop[1]} = ${index}u; ${body}`);
  return source.slice(0, loop.index) + copies.join("\n") + unroll(source.slice(end), bounds);
}

/** The whole shader of a stage. `scratchLength` counts scalars. */
export function stageSource(work: Work, stage: Stage, access: string, scratchLength: number): string {
  const rows = stage.given ? access + levelGiven : levelReduced;
  const defaults = Object.entries(HOOKS).filter(([name]) => !new RegExp(`fn\\s+${name}\\b`).test(rows));
  const length = work.specialized ? scratchLength : undefined;
  return [
    arithmeticSource(work, "launch.zero"),
    constantsSource({
      PERIODIC: work.periodic,
      // Scratch memory keeps each system's slots together on software adapters, and interleaves them on hardware.
      CONTIGUOUS: stage.given ? work.contiguous : work.software,
      PLAIN_RUNS: !defaults.some(([name]) => name === "plain_run"),
      WORKGROUP: stage.workgroupSize,
      ...stage.constants,
    }),
    storageSource(work, { name: "scratch", binding: 1, writable: true, length }),
    equation,
    launch,
    rows,
    ...defaults.map(([name, definition]) => `fn ${name}${definition}`),
    unroll(stage.source, stage.unrolled ?? {}),
  ].join("\n");
}
