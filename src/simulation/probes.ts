// The field's history at given points, interpolated at order 6 within the point's layer.

import { lagrangeWeights } from "../problem/interpolation.js";
import type { Axis } from "../problem/model.js";
import type { Backend } from "./backend.js";
import type { ModeSystem } from "./system/system.js";
import type { Solution } from "./types.js";

interface Share {
  place: number;
  weight: number;
}

function sharesOf({ model, grid }: ModeSystem, point: number[]): Share[] {
  const along = (axis: Axis, nodes: Float64Array, position: number, ring: boolean): Share[] => {
    const { indices, weights } = lagrangeWeights(nodes, position, ring ? { period: axis.end - axis.start } : {});
    return indices.map((place, index) => ({ place, weight: weights[index] }));
  };
  const segment = grid.segments.find(({ layer }) => point[0] <= layer.end) ?? grid.segments[grid.segments.length - 1];
  let shares = along(model.axes[0], segment.positions, point[0], segment.low === "periodic").map(
    ({ place, weight }) => ({ place: segment.firstRow + place, weight }),
  );
  model.axes.slice(1).forEach((axis, index) => {
    const next = along(axis, axis.nodes, point[index + 1], axis.low.kind === "periodic");
    shares = shares.flatMap((outer) =>
      next.map((inner) => ({
        place: outer.place * axis.nodes.length + inner.place,
        weight: outer.weight * inner.weight,
      })),
    );
  });
  return shares;
}

export class Probes {
  /** For each record, its time and then the points' values. */
  history: number[] = [];
  private readonly shares: Share[][];
  private readonly places: Uint32Array;

  constructor(private readonly system: ModeSystem) {
    this.shares = system.model.probes.map((point) => sharesOf(system, point));
    this.places = Uint32Array.from(this.shares.flat(), ({ place }) => place);
  }

  private get recordLength(): number {
    return 1 + this.shares.length * this.system.grid.components;
  }

  /** Records a field given at the nodes. A second record at one time replaces the first. */
  record<Field>(backend: Backend<Field>, nodes: Field, time: number): void {
    const { components } = this.system.grid;
    backend.gather(nodes, this.places, (values) => {
      if (this.history.at(-this.recordLength) === time) this.history.length -= this.recordLength;
      this.history.push(time);
      let start = 0;
      for (const shares of this.shares) {
        for (let part = 0; part < components; part++) {
          this.history.push(
            shares.reduce((sum, { weight }, index) => sum + weight * values[(start + index) * components + part], 0),
          );
        }
        start += shares.length;
      }
    });
  }

  /** The history so far. Its arrays are made when first read, so that frames do not each copy it. */
  snapshot(): NonNullable<Solution["probes"]> {
    const { history, recordLength } = this;
    const count = history.length / recordLength;
    const width = recordLength - 1;
    let times: Float64Array | undefined;
    let values: Float64Array | undefined;
    return {
      points: this.system.model.probes,
      get times() {
        times ??= Float64Array.from({ length: count }, (_, record) => history[record * recordLength]);
        return times;
      },
      get values() {
        values ??= Float64Array.from({ length: count * width }, (_, at) => history[at + Math.floor(at / width) + 1]);
        return values;
      },
    };
  }
}
