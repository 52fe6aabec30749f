// Sources evaluated by a shader.

import sourceCode from "../../../shaders/equation/source.wgsl?raw";
import { packNumbers } from "../../gpu/arithmetic.js";
import { compileSampler, compileShader } from "../../problem/expression/index.js";
import type { Formula } from "../../problem/model.js";
import type { Evaluator } from "../backend.js";
import { usesField } from "../forcing/source.js";
import { largestMagnitude, segmentAxes } from "../system/sampling.js";
import { concatenate, type KernelSource, starts } from "./kernels.js";
import type { Storage } from "./recorder.js";
import type { GpuContext } from "./solver.js";

/** Inputs start on multiples of this, so that an f32 holds any start exactly. */
const INPUT_ALIGNMENT = 64;

/** In physical units a factor may be beyond f32 although the product is not. A branch not taken may hold anything. */
function outOfRange(values: Float64Array): boolean {
  const size = largestMagnitude(values.filter(Number.isFinite));
  return size > 1e37 || (size > 0 && size < 1e-30);
}

export function compileGpuSource(context: GpuContext, formula: Formula, layer: number): Evaluator<Storage> | undefined {
  const { system, recorder, launch, precision, storage } = context;
  const { model, grid } = system;
  const segment = grid.segments[layer];
  const axes = segmentAxes(model, segment);
  const shader = compileShader(formula.expression, {
    axes: axes.map(({ name }) => name),
    complex: model.complex,
    precision,
  });
  if (!shader) return undefined;

  const samplers = shader.inputs.map(({ axis, expression }) =>
    compileSampler(expression, axis === undefined ? [] : [axes[axis]], false),
  );
  const lengths = [
    shader.inputs.length,
    ...shader.inputs.map(({ axis }) => (axis === undefined ? 0 : axes[axis].values.length)),
  ];
  const offsets = starts(lengths.map((length) => Math.ceil(length / INPUT_ALIGNMENT)));
  const values = new Float64Array(offsets[offsets.length - 1] * INPUT_ALIGNMENT);
  shader.inputs.forEach(({ axis }, index) => {
    values[index] = axis === undefined ? -1 : offsets[index + 1];
    if (axis !== undefined) values.set(samplers[index](0), offsets[index + 1] * INPUT_ALIGNMENT);
  });
  const firstValues = samplers.map((sample) => sample(model.time?.start ?? 0));
  if (firstValues.some(outOfRange)) return undefined;
  const samples = storage("source inputs", values.length);
  recorder.write(samples, packNumbers(values, precision));

  const kernel: KernelSource = {
    label: "source",
    code: `${shader.code}\n${sourceCode}`,
    arrays: [{ name: "samples", kind: "real" }, { name: "first" }, { name: "target", writable: true }],
    constants: { INPUT_ALIGNMENT },
  };
  const count = segment.positions.length * grid.columns;
  const integers = [count, segment.firstRow * grid.columns, ...grid.lateralShape, Number(usesField(formula))];
  return (target, time, u) => {
    const data = concatenate(
      shader.inputs.map(({ axis }, index) => (axis === undefined ? samplers[index](time) : [0])),
    );
    launch(kernel, { threads: count, storages: [samples, u ?? samples, target], integers, data });
  };
}
