/** A plan: checks each call against its layout, and hands them to its back end one at a time. */
import { checkFields, shown, typeName } from "../arguments.js";
import { InputError } from "../errors.js";
import { acquireDevice } from "../gpu/device.js";
import type { BackendName, Precision } from "../options.js";
import {
  type DeviceSolver,
  type HostBand,
  type Layout,
  mapBands,
  type Solver,
  type SolverRequest,
  type Triple,
} from "./backend.js";
import { refuseRounding } from "./choice.js";
import { createCpuSolver } from "./cpu/solver.js";
import { type BufferContext, checkBandBuffers, checkSolveBuffers } from "./device-buffers.js";
import {
  arrayType,
  BAND_FIELDS,
  checkBand,
  checkLength,
  checkValues,
  inPrecision,
  lengthOf,
  pickBands,
  widen,
} from "./input.js";
import type { Bands, BufferSpan, FloatArray, PlanOptions, TridiagonalPlan } from "./types.js";
import { createWebGpuSolver } from "./webgpu/solver.js";

/** A back end that takes bands as the user gave them. */
export interface Engine extends Solver<HostBand> {
  device?: GPUDevice;
  recorder?: Pick<DeviceSolver, "encode" | "encodeFactor">;
}

export async function createEngine(
  layout: Layout,
  backend: BackendName,
  precision: Precision,
  options: PlanOptions,
): Promise<Engine> {
  const request: SolverRequest = { layout, precision, method: options.method ?? "auto", tune: options.tune === true };
  options.signal?.throwIfAborted();
  const lease = backend === "webgpu" ? await acquireDevice(options.device) : undefined;
  const dispose = (): void => lease?.release();
  if (lengthOf(layout, "full") === 0) {
    const method = request.method === "auto" ? "thomas" : request.method;
    return { method, device: lease?.device, factor: async () => {}, solve: async () => [], dispose };
  }
  if (!lease) return createCpuSolver(request);

  const solver = await createWebGpuSolver(lease, request).catch((error) => {
    dispose();
    throw error;
  });
  const planned = (bands: Triple<HostBand>): Triple<FloatArray> =>
    mapBands(bands, (band, name) => widen(band, layout, layout.forms[name]));
  return {
    method: solver.method,
    device: lease.device,
    recorder: solver,
    factor: (bands, control) => solver.factor(planned(bands), control),
    solve: (bands, rhs, x, control) => solver.solve(bands && planned(bands), rhs, x, control),
    dispose() {
      solver.dispose();
      dispose();
    },
  };
}

function checkOutput(x: FloatArray, inputs: FloatArray[], layout: Layout, precision: Precision): void {
  const { name } = arrayType(precision);
  if (typeName(x) !== name) throw new InputError("x", `must be a ${name} in ${precision}, not ${shown(x)}`);
  checkLength("x", x, layout);
  const overlaps = ({ buffer, byteOffset, byteLength }: FloatArray): boolean =>
    buffer === x.buffer && byteOffset < x.byteOffset + x.byteLength && x.byteOffset < byteOffset + byteLength;
  if (inputs.some(overlaps))
    throw new InputError("x", "overlaps an input, which pivoting may read again. Use another array");
}

/** Wraps an engine, which the plan then owns. */
export function createPlan(
  engine: Engine,
  layout: Layout,
  backend: BackendName,
  precision: Precision,
  options: PlanOptions,
): TridiagonalPlan {
  const { method, device, recorder } = engine;
  const control = { signal: options.signal, onProgress: options.onProgress };
  let queue: Promise<unknown> = Promise.resolve();
  let waiting = 0;
  let factored = false;
  let disposed = false;

  function assertOpen(): void {
    if (disposed) throw new InputError("plan", "has been disposed. Make a new one with planTridiagonal");
  }

  function assertFactored(): void {
    if (!factored) throw new InputError("plan", "has no factors. Give the bands with this call, or factor them first");
  }

  function inTurn<T>(call: () => Promise<T>): Promise<T> {
    waiting++;
    const result = queue
      .then(() => {
        control.signal?.throwIfAborted();
        return call();
      })
      .finally(() => {
        if (--waiting === 0 && disposed) engine.dispose();
      });
    queue = result.catch(() => {});
    return result;
  }

  function pickPlanned<T>(given: Partial<Bands<T>>): ReturnType<typeof pickBands<T>> {
    const picked = pickBands(given);
    if (picked.rowSum === layout.rowSum) return picked;
    const { middle } = picked.names;
    throw new InputError(
      middle,
      `the plan was made for ${layout.rowSum ? "rowSum" : "diagonal"}. Name ${middle} in planTridiagonal`,
    );
  }

  function hostBands(given: Partial<Bands>): Triple<HostBand> {
    const { bands, names } = pickPlanned(given);
    return mapBands(bands, (band, name) => {
      const checked = checkBand(names[name], band, layout, precision);
      const form = layout.forms[name];
      if (lengthOf(layout, "full") > 0 && lengthOf(layout, checked.form) > lengthOf(layout, form)) {
        throw new InputError(names[name], `varies more than the planned "${form}". Plan it as "${checked.form}"`);
      }
      return checked;
    });
  }

  function checkPrecision(inputs: object): void {
    if ((options.precision ?? "auto") === "auto") refuseRounding(Object.values(inputs), precision);
  }

  function bufferContext(): BufferContext {
    assertOpen();
    if (!device) throw new InputError("backend", 'a CPU plan cannot record commands. Plan with backend "webgpu"');
    if (waiting > 0) throw new InputError("plan", "is busy. Await its solve or factor before recording");
    return { device, layout, precision };
  }

  function deviceBands(given: Partial<Bands<BufferSpan>>, context: BufferContext): Triple<GPUBufferBinding> {
    const { bands, names } = pickPlanned(given);
    return checkBandBuffers(bands, names, context);
  }

  const hasBands = (input: Partial<Bands<unknown>>): boolean => BAND_FIELDS.some((field) => input[field] !== undefined);

  return {
    backend,
    precision,
    method,
    device,

    async factor(given) {
      assertOpen();
      checkFields("bands", given, BAND_FIELDS);
      checkPrecision(given);
      const bands = hostBands(given);
      await inTurn(async () => {
        factored = false;
        await engine.factor(bands, control);
        factored = true;
      });
    },

    async solve(argument) {
      assertOpen();
      const input = (Object(argument).length === undefined ? argument : { rhs: argument }) as Partial<Bands> & {
        rhs: unknown;
        x?: FloatArray;
      };
      checkFields("input", input, [...BAND_FIELDS, "rhs", "x"]);
      checkPrecision(input);
      const rhs = inPrecision(checkValues("rhs", input.rhs), precision);
      checkLength("rhs", rhs, layout);
      const bands = hasBands(input) ? hostBands(input) : undefined;
      const x = input.x ?? new (arrayType(precision))(rhs.length);
      checkOutput(x, [rhs, ...Object.values(bands ?? {}).map(({ values }) => values)], layout, precision);
      const failed = await inTurn(() => {
        if (!bands) assertFactored();
        return engine.solve(bands, rhs, x, control);
      });
      return { x, failed, backend, precision, method };
    },

    encodeFactor(encoder, given) {
      const context = bufferContext();
      checkFields("bands", given, BAND_FIELDS);
      const bands = deviceBands(given, context);
      recorder?.encodeFactor(encoder, bands);
      factored = true;
    },

    encode(encoder, buffers) {
      const context = bufferContext();
      checkFields("buffers", buffers, [...BAND_FIELDS, "rhs", "x", "status"]);
      const bands = hasBands(buffers) ? deviceBands(buffers, context) : undefined;
      if (!bands) assertFactored();
      const arrays = checkSolveBuffers(buffers, bands, context);
      recorder?.encode(encoder, arrays);
    },

    dispose() {
      if (!disposed && waiting === 0) engine.dispose();
      disposed = true;
    },
  };
}
