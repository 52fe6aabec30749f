/** Chooses the kernels of `auto` by timing them on the device, on diagonally dominant systems of the planned shape. */
import { packNumbers } from "../../gpu/arithmetic.js";
import { createBuffer, uploadBuffer } from "../../gpu/buffers.js";
import { finished, guarded, submit } from "../../gpu/guard.js";
import { lengthOf } from "./batch-access.js";
import { type CheckedRequest, createCheckedSolve } from "./checked.js";
import { createOwner } from "./owner.js";

type Candidate = NonNullable<CheckedRequest["sweeps"]>;

/** A timing shorter than this says more about the submission than about the kernels. */
const SHORTEST_MILLISECONDS = 8;
const TIMINGS = 3;

/** The kernels that can be the fastest. The two cyclic reductions move several times as much memory as these. */
function candidates({ layout, software }: CheckedRequest): Candidate[] {
  const serial = layout.outer * layout.inner >= 4 && layout.rows <= 2 ** 16;
  return [
    { method: "hybrid", barriers: false },
    ...(software ? [] : [{ method: "hybrid", barriers: true } as const]),
    ...(serial ? [{ method: "thomas" } as const] : []),
  ];
}

/** The least time of one solve, in milliseconds. */
async function timeOf(device: GPUDevice, solve: (encoder: GPUCommandEncoder) => void): Promise<number> {
  let best = Infinity;
  for (let repeats = 1, timings = 0; timings < TIMINGS; ) {
    const started = performance.now();
    await submit(device, "tuning", (encoder) => {
      for (let repeat = 0; repeat < repeats; repeat++) solve(encoder);
    });
    await finished(device);
    const elapsed = performance.now() - started;
    best = Math.min(best, elapsed / repeats);
    if (elapsed < SHORTEST_MILLISECONDS && repeats < 256) repeats *= 4;
    else timings++;
  }
  return best;
}

/** The fastest candidate for a batch. */
export async function tune(device: GPUDevice, request: CheckedRequest): Promise<Candidate> {
  const { layout, precision } = request;
  const choices = candidates(request);
  if (choices.length === 1) return choices[0];
  const owner = createOwner();
  try {
    const [coupling, middle, x] = await guarded(device, "allocating the systems for tuning", () => {
      const length = lengthOf(layout, "full") * (layout.complex ? 2 : 1);
      const [first, second] = [-1, 4].map((value) =>
        owner.keep(uploadBuffer(device, "tuning", packNumbers(new Float32Array(length).fill(value), precision))),
      );
      return [first, second, owner.keep(createBuffer(device, "tuning", first.size))].map((buffer) => ({ buffer }));
    });
    const bands = { lower: coupling, middle, upper: coupling };
    const times: number[] = [];
    for (const sweeps of choices) {
      const solve = await createCheckedSolve(device, { ...request, sweeps });
      times.push(await timeOf(device, (encoder) => solve.encode(encoder, bands, middle, x)).finally(solve.dispose));
    }
    return choices[times.indexOf(Math.min(...times))];
  } finally {
    owner.dispose();
  }
}
