/** Steps and steady solves through the public simulation interface, on either back end. */
import copySource from "../../shaders/benchmark/copy.wgsl?raw";
import { constantsSource } from "../gpu/arithmetic.js";
import { createBuffer, readBuffer, uploadBuffer } from "../gpu/buffers.js";
import { finished, submit } from "../gpu/guard.js";
import { createBindGroup, getLayout, getPipeline } from "../gpu/pipelines.js";
import type { Precision } from "../options.js";
import type { Problem } from "../problem/index.js";
import { createSimulation, planSteady, runProblem, type Simulation } from "../simulation/index.js";
import type { Recording } from "./gpu-timer.js";
import { channel, checkError, cube, decay, front, poisson, poissonSource, steps, wave } from "./problems.js";
import { byWallClock, type Case, type CaseContext, judged, medianTimes, type Suite, type Timed } from "./suite.js";
import type { Comparison, SuiteName } from "./types.js";

/** A timing takes about this long, so that a submission's own cost is small beside it. */
const TIMING_SECONDS = 0.1;

interface Contender {
  problem: string;
  solver: string;
  precision: Precision;
  unknowns: number;
  timed: Timed;
}

/** One case's means of setting things up, timing them together and comparing them. */
class Bench {
  readonly suite: SuiteName;
  private readonly made: { dispose(): void }[] = [];

  constructor(
    readonly context: CaseContext,
    readonly device: GPUDevice | undefined,
  ) {
    this.suite = device ? "equations-webgpu" : "equations-cpu";
  }

  options(precision: Precision = this.device ? "f32" : "f64") {
    return {
      backend: this.device ? "webgpu" : "cpu",
      device: this.device,
      precision,
      signal: this.context.signal,
    } as const;
  }

  keep<Made extends { dispose(): void }>(made: Made): Made {
    this.made.push(made);
    return made;
  }

  buffer(buffer: GPUBuffer): GPUBuffer {
    this.keep({ dispose: () => buffer.destroy() });
    return buffer;
  }

  /** The time of one of several repeats. */
  async repeated(work: (repeats: number) => Promise<unknown>): Promise<Timed> {
    await work(1);
    const repeats = Math.min(256, Math.ceil(TIMING_SECONDS / (await byWallClock(() => work(1))())));
    return async () => (await byWallClock(() => work(repeats))()) / repeats;
  }

  recorded(device: GPUDevice, record: Recording): Promise<Timed> {
    return this.repeated(async (repeats) => {
      await submit(device, "timing", (encoder) => {
        for (let repeat = 0; repeat < repeats; repeat++) record(encoder);
      });
      await finished(device);
    });
  }

  /** A simulation past its damped start, checked. */
  async started(label: string, problem: Problem, precision?: Precision): Promise<Simulation> {
    const simulation = this.keep(await createSimulation(problem, this.options(precision)));
    await simulation.step(3);
    checkError(label, (await simulation.read()).error);
    return simulation;
  }

  async step(label: string, problem: Problem, precision?: Precision): Promise<Contender> {
    const simulation = await this.started(label, problem, precision);
    return {
      problem: label,
      solver: `${problem.time?.stepper} step (${simulation.method})`,
      precision: simulation.precision,
      unknowns: simulation.shape.reduce((product, count) => product * count),
      timed: await this.repeated((repeats) => simulation.step(repeats)),
    };
  }

  async time(...contenders: Contender[]): Promise<number[]> {
    const times = await medianTimes(
      contenders.map(({ timed }) => timed),
      this.context,
    );
    contenders.forEach(({ timed: _, unknowns, ...rest }, index) => {
      const rate = { seconds: times[index], unknownsPerSecond: unknowns / times[index] };
      this.context.report.measurements.push({
        suite: this.suite,
        backend: this.options().backend,
        ...rest,
        ...rate,
        clock: "wall",
      });
    });
    return times;
  }

  compare(problem: string, measure: string, ratio: number, target: Comparison["target"]): void {
    this.context.report.comparisons.push(judged({ suite: this.suite, problem, measure, ratio, target }));
  }

  dispose(): void {
    for (const made of this.made) made.dispose();
  }
}

/** A kernel that reads a field and writes another, four numbers a thread. */
async function copyKernel(bench: Bench, device: GPUDevice, { problem, unknowns }: Contender): Promise<Contender> {
  const layout = getLayout(device, ["read", "write"]);
  const source = constantsSource({ VECTORS: unknowns / 4 }) + copySource;
  const pipeline = await getPipeline(device, { label: "copy", source, layouts: [layout] });
  const buffers = ["from", "to"].map((label) => bench.buffer(createBuffer(device, label, 4 * unknowns)));
  const group = createBindGroup(device, "copy", layout, buffers);
  const timed = await bench.recorded(device, (encoder) => {
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group);
    pass.dispatchWorkgroups(Math.ceil(unknowns / 4 / 64));
    pass.end();
  });
  return { problem, solver: "read and write the field", precision: "f32", unknowns, timed };
}

/** The most bytes of buffers that are alive at once during some work. */
async function peakBytes(device: GPUDevice, work: () => Promise<unknown>): Promise<number> {
  const { createBuffer: create } = device;
  let [alive, peak] = [0, 0];
  device.createBuffer = (descriptor) => {
    const buffer = create.call(device, descriptor);
    const { destroy } = buffer;
    let bytes = descriptor.size;
    alive += bytes;
    peak = Math.max(peak, alive);
    buffer.destroy = () => {
      alive -= bytes;
      bytes = 0;
      return destroy.call(buffer);
    };
    return buffer;
  };
  try {
    await work();
  } finally {
    device.createBuffer = create;
  }
  return peak;
}

async function channelStep(bench: Bench, cells: number): Promise<void> {
  const { device } = bench;
  const time = steps("crank-nicolson");
  const forced = await bench.step(`channel, ${cells}²`, channel(cells, cells, time));
  const free = await bench.step(`no source, ${cells}²`, decay(cells, time));
  const copy = device ? [await copyKernel(bench, device, free)] : [];
  const times = await bench.time(forced, free, ...copy);
  if (!device) return;
  [forced, free].forEach(({ problem }, index) => {
    bench.compare(problem, "a step's time over a read and write of the field", times[index] / times[2], { atMost: 6 });
  });
}

async function growth(bench: Bench, cells: number): Promise<void> {
  const time = steps("crank-nicolson");
  const [small, large] = [(cells * 3) / 8, (cells * 15) / 16];
  const smaller = await bench.step(`channel, ${small}²`, channel(small, small, time));
  const larger = await bench.step(`channel, ${1.5 * cells} × ${large}`, channel(1.5 * cells, large, time));
  const [base, grown] = await bench.time(smaller, larger);
  bench.compare("channel", "time of 10 × the unknowns", grown / base, { atMost: 13 });
  const simulation = await bench.started(smaller.problem, channel(small, small, time));
  const [many, few] = await medianTimes(
    [200, 20].map((count) => byWallClock(() => simulation.step(count))),
    bench.context,
  );
  bench.compare("channel", "time of 10 × the steps", many / few, { atMost: 13 });
}

async function memory(bench: Bench, device: GPUDevice, cells: number): Promise<void> {
  const peak = (stepper: "crank-nicolson" | "lobatto4", count: number): Promise<number> =>
    peakBytes(device, async () =>
      checkError(
        "memory",
        (await runProblem(decay(cells, { step: 1e-3, steps: count, stepper }), bench.options())).error,
      ),
    );
  const [label, field] = [`no source, ${cells}²`, 4 * (cells + 1) * cells];
  const short = await peak("crank-nicolson", 20);
  bench.compare(label, "device memory over the field's size, crank-nicolson", short / field, { atMost: 6 });
  bench.compare(label, "device memory over the field's size, lobatto4", (await peak("lobatto4", 20)) / field, {
    atMost: 6,
  });
  bench.compare(label, "device memory of 10 × the steps", (await peak("crank-nicolson", 200)) / short, { atMost: 1 });
}

async function steady(bench: Bench, cells: number): Promise<void> {
  const { device } = bench;
  const problem = `Poisson, ${cells}²`;
  const plan = bench.keep(await planSteady(poisson(cells), bench.options()));
  const source = poissonSource(plan.coordinates);
  let [u, timed]: [ArrayLike<number>, Timed] = [(await plan.solve(source)).u, byWallClock(() => plan.solve(source))];
  if (device) {
    const buffers = {
      source: bench.buffer(uploadBuffer(device, "source", new Float32Array(source))),
      solution: bench.buffer(createBuffer(device, "solution", 4 * source.length)),
    };
    timed = await bench.recorded(device, (encoder) => plan.encode(encoder, buffers));
    u = new Float32Array(await readBuffer(device, buffers.solution));
  }
  checkError(
    problem,
    source.reduce((largest, value, at) => Math.max(largest, Math.abs(u[at] - value / 2)), 0),
  );
  await bench.time({
    problem,
    solver: `planned solve (${plan.method})`,
    precision: plan.precision,
    unknowns: source.length,
    timed,
  });
}

function cases(quick: boolean, onGpu: boolean): Case[] {
  const cells = quick ? 128 : 1024;
  const half = cells / 2;
  const single = (label: string, problem: Problem) => async (bench: Bench) =>
    bench.time(await bench.step(label, problem));
  const list: [string, (bench: Bench) => Promise<unknown>][] = [
    ["the channel's step", (bench) => channelStep(bench, cells)],
    ["growth", (bench) => growth(bench, cells)],
    ["order 4 in time", single(`channel, ${cells}²`, channel(cells, cells, steps("lobatto4")))],
    ["three axes", single(`box, ${quick ? 24 : 128}³`, cube(quick ? 24 : 128))],
    ["Schrödinger", single(`Schrödinger, ${half}²`, wave(half))],
    ["a reaction", single(`Fisher–KPP, ${half}²`, front(half))],
    ["Poisson", (bench) => steady(bench, cells)],
  ];
  if (onGpu) {
    const problem = channel(half, half, steps("crank-nicolson"));
    const inPrecision = (bench: Bench, precision: Precision): Promise<Contender> =>
      bench.step(`channel, ${half}²`, problem, precision);
    list.push(["df64", async (bench) => bench.time(await inPrecision(bench, "df64"), await inPrecision(bench, "f32"))]);
    list.push(["memory", async (bench) => bench.device && memory(bench, bench.device, cells)]);
  }
  return list.map(([label, measure]) => ({
    label: `${onGpu ? "WebGPU" : "CPU"}, ${label}`,
    async run(context) {
      const bench = new Bench(context, onGpu ? context.gpu?.device : undefined);
      try {
        await measure(bench);
      } finally {
        bench.dispose();
      }
    },
  }));
}

export const equationsWebGpu: Suite = { needsGpu: true, cases: (quick) => cases(quick, true) };
export const equationsCpu: Suite = { needsGpu: false, cases: (quick) => cases(quick, false) };
