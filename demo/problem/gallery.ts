// The files of examples/, with the showpieces first.

import { type Problem, parseProblem } from "trisweep";

export interface Example {
  name: string;
  text: string;
  problem: Problem;
}

const LEADING = ["quantum-corral", "spiral-globe", "wave-packet", "graded-index-fibre", "laser-spot"];

const files = import.meta.glob<string>("../../examples/*.toml", { query: "?raw", import: "default", eager: true });
const rank = ({ name }: Example): number => (LEADING.includes(name) ? LEADING.indexOf(name) : LEADING.length);

export const examples: Example[] = Object.entries(files)
  .map(([path, text]) => ({ name: path.replace(/^.*\/|\.toml$/g, ""), text, problem: parseProblem(text) }))
  .sort((one, other) => rank(one) - rank(other));
