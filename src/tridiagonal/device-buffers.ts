/** Checks the caller's buffers before anything is recorded: WebGPU would report a fault later, and leave zeros. */
import { shown } from "../arguments.js";
import { InputError } from "../errors.js";
import { BufferUsage } from "../gpu/buffers.js";
import type { Precision } from "../options.js";
import { type DeviceArrays, type Layout, mapBands, type Triple } from "./backend.js";
import { lengthOf, systemsOf } from "./input.js";
import type { BandForm, BufferSpan, SolveBuffers } from "./types.js";

/** What a plan's buffers are checked against. */
export interface BufferContext {
  device: GPUDevice;
  layout: Layout;
  precision: Precision;
}

function checkSpan(field: string, span: BufferSpan, device: GPUDevice, size: number): GPUBufferBinding {
  const {
    buffer,
    offset = 0,
    size: given,
  } = Object(span).buffer ? (span as GPUBufferBinding) : ({ buffer: span } as GPUBufferBinding);
  if (typeof buffer?.mapAsync !== "function") {
    throw new InputError(field, `must be a GPUBuffer or { buffer, offset }, not ${shown(span)}`);
  }
  if (!(buffer.usage & BufferUsage.STORAGE))
    throw new InputError(field, "needs a buffer made with GPUBufferUsage.STORAGE");
  const alignment = device.limits.minStorageBufferOffsetAlignment;
  if (!(offset >= 0 && offset % alignment === 0)) {
    throw new InputError(
      field,
      `has the offset ${shown(offset)}, but this device binds only at multiples of ${alignment}`,
    );
  }
  const available = Math.min(given ?? buffer.size, buffer.size - offset);
  if (!(available >= size)) throw new InputError(field, `has ${available} bytes, but the plan needs ${size}`);
  return { buffer, offset, size };
}

const checkArray = (
  field: string,
  span: BufferSpan,
  { device, layout, precision }: BufferContext,
  form: BandForm,
): GPUBufferBinding => checkSpan(field, span, device, lengthOf(layout, form) * (precision === "df64" ? 8 : 4));

export const checkBandBuffers = (
  bands: Triple<BufferSpan>,
  names: Triple<string>,
  context: BufferContext,
): Triple<GPUBufferBinding> =>
  mapBands(bands, (span, band) => checkArray(names[band], span, context, context.layout.forms[band]));

export function checkSolveBuffers(
  buffers: SolveBuffers,
  bands: Triple<GPUBufferBinding> | undefined,
  context: BufferContext,
): DeviceArrays {
  const [rhs, x] = (["rhs", "x"] as const).map((field) => checkArray(field, buffers[field], context, "full"));
  const status = buffers.status && checkSpan("status", buffers.status, context.device, 4 * systemsOf(context.layout));
  const used = [rhs, ...Object.values(bands ?? {})].map(({ buffer }) => buffer);
  for (const [field, output] of [["x", x] as const, ["status", status] as const]) {
    if (!output) continue;
    if (used.includes(output.buffer)) {
      throw new InputError(field, "needs a buffer of its own: WebGPU cannot both read and write one in a dispatch");
    }
    used.push(output.buffer);
  }
  return { bands, rhs, x, status };
}
