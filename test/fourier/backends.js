// Each back end behind one interface: `plan(basis, lines)` gives a `run(direction, values)` that returns a new array.
import { planCpuTransform } from "../../src/fourier/cpu.js";
import { planGpuTransform } from "../../src/fourier/webgpu.js";
import { packNumbers, unpackNumbers } from "../../src/gpu/arithmetic.js";
import { readBuffer, uploadBuffer } from "../../src/gpu/buffers.js";
import { submit } from "../../src/gpu/guard.js";

/** What a separate target holds beforehand, so that a slot left unwritten shows. */
const STALE = 7;

export const cpu = {
  name: "cpu f64",
  epsilon: 2 ** -53,
  round: (values) => values,
  async plan(basis, lines) {
    const plan = planCpuTransform(basis, lines);
    const run = async (direction, values, { inPlace = false } = {}) => {
      const from = values.slice();
      const to = inPlace ? from : values.map(() => STALE);
      plan.run(direction, from, to);
      return to;
    };
    return { run, dispose: () => {} };
  },
};

export function recordAndSubmit(device, plan, direction, from, to) {
  return submit(device, "transforming", (encoder) => {
    const pass = encoder.beginComputePass();
    plan.record(pass, direction, from, to);
    pass.end();
  });
}

export const webgpu = (getDevice, precision) => ({
  name: `webgpu ${precision}`,
  epsilon: precision === "f32" ? 2 ** -24 : 2 ** -47,
  round: (values) => unpackNumbers(packNumbers(values, precision), precision),
  async plan(basis, lines) {
    const device = await getDevice();
    const plan = await planGpuTransform(device, basis, { ...lines, precision });
    const run = async (direction, values, { inPlace = false } = {}) => {
      const words = packNumbers(values, precision);
      const from = uploadBuffer(device, "from", words);
      const to = inPlace
        ? from
        : uploadBuffer(
            device,
            "to",
            packNumbers(
              values.map(() => STALE),
              precision,
            ),
          );
      await recordAndSubmit(device, plan, direction, from, to);
      const result = unpackNumbers(new Float32Array(await readBuffer(device, to, words.byteLength)), precision);
      from.destroy();
      to.destroy();
      return result;
    };
    return { run, dispose: plan.dispose };
  },
});
