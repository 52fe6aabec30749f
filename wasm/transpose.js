/** Copies that exchange the two axes of a block: target[j][i] = source[i][j]. Pitches are in bytes. */
import { holdVector, zip } from "./arithmetic.js";
import { apply, assign, emit, hold, kernel, loop, minus, plus, smaller, times, variable, when } from "./text.js";

/**
 * For items of `bytes`, in square blocks of one vector a side. Both counts must be at least that side: the last block
 * of an axis steps back to overlap the one before. The source is read in order.
 */
export const transpose = (name, bytes) =>
  kernel(name, "target targetPitch source sourcePitch lines items", (p) => {
    const side = 16 / bytes;
    const offsets = (pitch) => Array.from({ length: side }, (_, line) => (line ? hold(times(pitch, line)) : 0));
    const [reads, writes] = [offsets(p.sourcePitch), offsets(p.targetPitch)];
    const block = (target, source) => {
      let vectors = reads.map((offset) => holdVector(apply("v128.load", plus(source, offset))));
      for (let width = 1; width < side; width *= 2) {
        vectors = vectors.slice(0, side / 2).flatMap((vector, at) => zip(bytes, vector, vectors[at + side / 2]));
        vectors = vectors.map(holdVector);
      }
      for (const [line, vector] of vectors.entries()) emit(apply("v128.store", plus(target, writes[line]), vector));
    };
    const lastItem = hold(minus(p.items, side));
    const leap = hold(times(p.targetPitch, side));
    loop(0, p.lines, side, (next) => {
      const line = hold(smaller(next, minus(p.lines, side)));
      const [source, target] = [plus(p.source, times(line, p.sourcePitch)), plus(p.target, times(line, bytes))].map(
        (at) => hold(at),
      );
      const lastSource = hold(plus(source, times(lastItem, bytes)));
      const to = variable(target);
      loop(source, lastSource, 16, (from) => {
        block(to, from);
        assign(to, plus(to, leap));
      });
      block(hold(plus(target, times(lastItem, p.targetPitch))), lastSource);
    });
  });

/** For items of any multiple of four bytes and any counts. A source pitch of zero repeats one line. */
export const transposeItems = (name) =>
  kernel(name, "target targetPitch source sourcePitch lines items bytes", (p) => {
    const copyBy = (step, type) => () =>
      loop(0, p.lines, 1, (line) => {
        const from = variable(plus(p.source, times(line, p.sourcePitch)));
        const to = variable(plus(p.target, times(line, p.bytes)));
        loop(0, p.items, 1, () => {
          loop(0, p.bytes, step, (at) =>
            emit(apply(`${type}.store`, plus(to, at), apply(`${type}.load`, plus(from, at)))),
          );
          assign(from, plus(from, p.bytes));
          assign(to, plus(to, p.targetPitch));
        });
      });
    when(apply("i32.and", p.bytes, 15), copyBy(4, "i32"), copyBy(16, "v128"));
  });
