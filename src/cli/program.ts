// The commands and their flags. Each command's code is loaded only when it runs, so that start-up stays quick.
import { Command, InvalidArgumentError, Option } from "commander";
import { version } from "../../package.json";
import { OPTION_CHOICES } from "../options.js";

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function numeric(expected: string, accepts: (value: number) => boolean): (text: string) => number {
  return (text) => {
    if (text.trim() === "" || !accepts(Number(text))) throw new InvalidArgumentError(`It must be ${expected}.`);
    return Number(text);
  };
}

const wholeFrom = (least: number): ((text: string) => number) =>
  numeric(`a whole number from ${least} up`, (value) => Number.isSafeInteger(value) && value >= least);
const positive = numeric("a number above 0", (value) => value > 0);

function solverFlags(command: Command): Command {
  return command
    .addOption(new Option("--backend <name>", "where to compute").choices(OPTION_CHOICES.backend))
    .addOption(new Option("--precision <name>", "the arithmetic").choices(OPTION_CHOICES.precision))
    .addOption(new Option("--method <name>", "how tridiagonal systems are solved").choices(OPTION_CHOICES.method))
    .option("--limit <name=value>", "change a limit on input, such as cells=2e8 or fileBytes=4GiB", repeated);
}

function problemFlags(command: Command): Command {
  return solverFlags(command.argument("<file>", "a problem in TOML or JSON")).option(
    "--set <name=value>",
    "change a parameter, or a field such as time.steps or axes.x.cells; repeatable",
    repeated,
  );
}

export function createProgram(): Command {
  const program = new Command("trisweep")
    .description("Batched tridiagonal solves, and fourth-order diffusion and Schrödinger solvers, on WebGPU or the CPU")
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, "trisweep:")) });
  const json = "print one line of JSON in place of the text";

  problemFlags(program.command("run").description("solve a problem and print a summary"))
    .option("--out <file>", "write the field: .npz, .npy, .csv, or .vtk, .vtr, .vts or .pvd for ParaView")
    .option("--every <steps>", "store a frame in --out every so many steps", wholeFrom(1))
    .option("--probe <x,y,z>", "record u at a point over time; repeatable", repeated)
    .option("--plot <file>", "draw the field as a .png")
    .option("--slice <axis=position>", "hold an axis at a position in the plot; repeatable", repeated)
    .option("--validate", "solve on the CPU in f64 too, and report the difference")
    .option("--tolerance <fraction>", "the difference, over the field's size, at which --validate fails", positive)
    .addOption(
      new Option("--richardson", "extrapolate from two grids, and estimate the error").conflicts([
        "every",
        "checkpoint",
        "resume",
      ]),
    )
    .option("--checkpoint <file>", "save the run's state at intervals, at the end and on Ctrl-C")
    .option("--checkpoint-interval <seconds>", "the time between checkpoints (default: 60)", positive)
    .option("--resume <file>", "continue from a checkpoint")
    .option("--json", json)
    .action(async (file, flags) => (await import("./run.js")).run(file, flags));

  problemFlags(program.command("converge").description("refine the grid, and print the error, order and time of each"))
    .option("--levels <count>", "how many grids (default: 4, or 3 for a large problem)", wholeFrom(2))
    .option("--factor <number>", "how many times finer each grid is (default: 2)", wholeFrom(2))
    .option(
      "--time-power <power>",
      "the power of the spacing that the time step follows (default: what keeps the order)",
      numeric("a number from 0 up", (value) => Number.isFinite(value) && value >= 0),
    )
    .option("--richardson", "extrapolate on each grid")
    .option("--plot <file>", "draw the errors on logarithmic axes as a .png")
    .option("--json", json)
    .action(async (file, flags) => (await import("./converge.js")).converge(file, flags));

  program
    .command("paper")
    .description("recompute the tables of the paper behind the scheme, and check its claims")
    .option("--every-step", "step through the longest runs too, in place of squaring one step's matrix")
    .option("--json", json)
    .action(async (flags) => (await import("./paper.js")).paper(flags));

  solverFlags(program.command("tridiagonal").description("solve the tridiagonal systems in a NumPy file"))
    .argument("<file>", "an .npz with lower, diagonal (or rowSum), upper and rhs")
    .requiredOption("--out <file>", "write x and failed to an .npz, or x alone to an .npy")
    .option(
      "--axis <index>",
      "the axis to solve along (default: the last)",
      numeric("a whole number", Number.isInteger),
    )
    .option("--periodic", "lower[0] and upper[n-1] close the ring")
    .option("--json", json)
    .action(async (file, flags) => (await import("./tridiagonal.js")).tridiagonal(file, flags));

  program
    .command("bench")
    .description("measure the solvers on this machine")
    .option("--suite <name>", "run only this group of measurements; repeatable", repeated)
    .option("--quick", "smaller problems and fewer repeats")
    .option("--json", json)
    .action(async (flags) => (await import("./bench.js")).bench(flags));

  program
    .command("devices")
    .description("list the WebGPU adapters or, if there is none, say why and what to do")
    .option("--json", json)
    .action(async (flags) => (await import("./devices.js")).devices(flags));

  return program;
}
