/**
 * The WebGPU back end of the batched solver: cuts a batch into pieces that the device can bind, and brings host arrays,
 * the caller's buffers or kept bands to the checked solve of each.
 *
 * `factor` keeps the bands on the device. The factors of a row are three numbers, as the row is, and the kernels' time
 * goes into reading them; eliminating again in registers costs no traffic, and keeps the safety test and pivoting.
 */
import { bytesPerNumber, type GpuPrecision } from "../../gpu/arithmetic.js";
import { createBuffer, largestBinding, readBuffer, writeBuffer } from "../../gpu/buffers.js";
import type { DeviceLease } from "../../gpu/device.js";
import { guarded, submit } from "../../gpu/guard.js";
import { requirePrecision } from "../../gpu/precision.js";
import type { DeviceSolver, SolverRequest, Triple } from "../backend.js";
import type { BandForm, FloatArray } from "../types.js";
import { BANDS, lengthOf } from "./batch-access.js";
import { partOf } from "./bind-groups.js";
import { type CheckedSolve, createCheckedSolve } from "./checked.js";
import { type Copy, createCopier } from "./copier.js";
import { packRegion, unpackRegion } from "./host-arrays.js";
import { allEnded, building } from "./owner.js";
import { cutIntoPieces, isBindable, type Piece, type Region, scaled } from "./pieces.js";
import { tune } from "./tune.js";

type Band = (typeof BANDS)[number];
type Arrays = Record<Band | "rhs" | "x", GPUBufferBinding>;

/** A piece with everything that solving it takes. */
interface Part extends Piece {
  solve: CheckedSolve;
  systems: number;
  /** From the caller's array of each form into a compact buffer, back from one, and from the flags to the status. */
  gather: Record<BandForm, Copy>;
  scatter: Copy;
  report: Copy;
  kept?: Triple<GPUBufferBinding>;
}

const FAILED = 1;

const eachBand = <T>(make: (band: Band) => T): Triple<T> => ({
  lower: make("lower"),
  middle: make("middle"),
  upper: make("upper"),
});
const run = (start: number, width: number): Region => ({ start, width, height: 1, stride: width });

/** Builds the solver of a layout on a device, which the caller holds until after `dispose`. */
export async function createWebGpuSolver(
  gpu: Pick<DeviceLease, "device" | "adapter">,
  request: SolverRequest,
): Promise<DeviceSolver> {
  const { device } = gpu;
  const { layout, method } = request;
  const { forms, complex } = layout;
  const precision = request.precision as GpuPrecision;
  const bytes = bytesPerNumber({ precision, complex });
  const pieces = cutIntoPieces(layout, bytes, largestBinding(device));
  const regionOf = (piece: Piece, form: BandForm): Region =>
    form === "full" ? piece.region : run(0, lengthOf(layout, form));
  const hostRegion = (piece: Piece, form: BandForm): Region => scaled(regionOf(piece, form), complex ? 2 : 1);
  await requirePrecision(device, precision);

  return building(async (owner) => {
    const common = { method, precision, software: gpu.adapter.software };
    const sweeps =
      request.tune && method === "auto" ? await tune(device, { ...common, layout: pieces[0].layout }) : undefined;
    // All pieces but the last of a run have one shape, and share a solve.
    const shapeOf = (piece: Piece): string => `${piece.layout.outer} ${piece.layout.inner}`;
    const shapes = new Map(pieces.map((piece) => [shapeOf(piece), piece.layout]));
    const [copier, ...solves] = await allEnded([
      createCopier(device, owner),
      ...[...shapes.values()].map(async (shape) =>
        owner.keep(await createCheckedSolve(device, { ...common, layout: shape, sweeps })),
      ),
    ]);

    const allocate = (label: string, piece: Piece, form: BandForm): GPUBufferBinding => ({
      buffer: owner.keep(createBuffer(device, `tridiagonal ${label}`, lengthOf(piece.layout, form) * bytes)),
    });
    // Room for the largest piece, for host arrays and for pieces that cannot be bound in place.
    const staging: Partial<Arrays> = {};
    const staged = (name: keyof Arrays, form: BandForm): GPUBufferBinding => {
      staging[name] ??= allocate(name, pieces[0], form);
      return staging[name];
    };
    const keptOf = (part: Part): Triple<GPUBufferBinding> => {
      part.kept ??= eachBand((band) => allocate(`kept ${band}`, part, forms[band]));
      return part.kept;
    };
    const parts = await guarded(device, "allocating the solver's buffers", () => {
      if (!pieces.every((piece) => isBindable(piece.region, bytes))) {
        for (const band of BANDS) staged(band, forms[band]);
        staged("rhs", "full");
        staged("x", "full");
      }
      return pieces.map((piece): Part => {
        const words = (form: BandForm): Region => scaled(regionOf(piece, form), bytes / 4);
        const gather = (form: BandForm): Copy => copier.gather(words(form));
        const systems = piece.layout.outer * piece.layout.inner;
        return {
          ...piece,
          systems,
          solve: solves[[...shapes.keys()].indexOf(shapeOf(piece))],
          gather: { full: gather("full"), line: gather("line"), constant: gather("constant") },
          scatter: copier.scatter(words("full")),
          report: copier.scatter(run(piece.firstSystem, systems), FAILED),
        };
      });
    });

    const upload = (target: GPUBufferBinding, values: FloatArray, piece: Piece, form: BandForm): GPUBufferBinding => {
      writeBuffer(device, target.buffer, packRegion(values, hostRegion(piece, form), precision));
      return target;
    };

    return {
      method: parts[0].solve.method,

      async factor(bands, { signal }): Promise<void> {
        signal?.throwIfAborted();
        await guarded(device, "keeping the bands", () => {
          for (const part of parts) eachBand((band) => upload(keptOf(part)[band], bands[band], part, forms[band]));
        });
      },

      async solve(bands, rhs, x, { signal, onProgress }): Promise<number[]> {
        const failed: number[] = [];
        for (const part of parts) {
          signal?.throwIfAborted();
          await submit(device, "solving tridiagonal systems", (encoder) => {
            const matrix = bands
              ? eachBand((band) => upload(staged(band, forms[band]), bands[band], part, forms[band]))
              : keptOf(part);
            part.solve.encode(encoder, matrix, upload(staged("rhs", "full"), rhs, part, "full"), staged("x", "full"));
          });
          const [solutions, flags] = await Promise.all([
            readBuffer(device, staged("x", "full").buffer, lengthOf(part.layout, "full") * bytes),
            readBuffer(device, part.solve.flags.buffer, 4 * part.systems),
          ]);
          signal?.throwIfAborted();
          unpackRegion(solutions, x, hostRegion(part, "full"), precision);
          new Uint32Array(flags).forEach((word, system) => {
            if (word & FAILED) failed.push(part.firstSystem + system);
          });
          onProgress?.({ done: part.firstSystem + part.systems, total: layout.outer * layout.inner });
        }
        return failed;
      },

      encodeFactor(encoder, bands): void {
        for (const part of parts)
          eachBand((band) => part.gather[forms[band]](encoder, bands[band], keptOf(part)[band]));
      },

      encode(encoder, { bands, rhs, x, status }): void {
        for (const part of parts) {
          const inPlace = isBindable(part.region, bytes);
          const within = (array: GPUBufferBinding): GPUBufferBinding =>
            partOf(array, part.region.start * bytes, part.region.width * bytes);
          const input = (name: keyof Arrays, array: GPUBufferBinding, form: BandForm): GPUBufferBinding => {
            if (form !== "full") return array;
            if (inPlace) return within(array);
            part.gather.full(encoder, array, staged(name, form));
            return staged(name, form);
          };
          const matrix = bands ? eachBand((band) => input(band, bands[band], forms[band])) : keptOf(part);
          part.solve.encode(encoder, matrix, input("rhs", rhs, "full"), inPlace ? within(x) : staged("x", "full"));
          if (!inPlace) part.scatter(encoder, staged("x", "full"), x);
          if (status) part.report(encoder, part.solve.flags, status);
        }
      },

      dispose: owner.dispose,
    };
  });
}
