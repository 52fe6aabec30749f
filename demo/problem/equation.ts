// A problem's equation as plain text, with only the terms that it has.

import type { Problem } from "trisweep";

const SYMBOLS = { capacity: "ρ", diffusivity: "θ", velocity: "v", potential: "V", source: "f" } as const;
const FIRST_AXES = { cartesian: "x", polar: "r", sphere: "lat", ball: "r" };
const LONGEST_DEFINITION = 60;
type Term = keyof typeof SYMBOLS;

function has(problem: Problem, term: Term): boolean {
  const neutral = term === "capacity" || term === "diffusivity" ? 1 : 0;
  return [problem, ...(problem.layers ?? [])].some((material) => (material[term] ?? neutral) !== neutral);
}

/** Such as `∂u/∂t = i (∇²u − V u)`. */
export function equationOf(problem: Problem): string {
  const { equation = "diffusion", geometry = "cartesian", axes, layers = [] } = problem;
  const first = axes[0].name ?? FIRST_AXES[geometry];
  const when = (term: Term, text: string): string => (has(problem, term) ? text : "");
  const spread = when("diffusivity", "∇·(θ∇u)") || "∇²u";
  const rest = when("velocity", ` − v ∂u/∂${first}`) + when("potential", " − Vu");
  const reacts = [problem, ...layers].some(({ source }) => typeof source === "string" && /\bu\b/.test(source));
  const source = when("source", reacts ? " + f(u)" : " + f");
  const rate = `${when("capacity", "ρ ")}∂u/∂t`;
  return {
    diffusion: `${rate} = ${spread}${rest}${source}`,
    schrodinger: `${rate} = i ${rest ? `(${spread}${rest})` : spread}${source}`,
    "leontovich-levin": `i ${rate} = ${spread}${rest}${source}`,
    steady: `0 = ${spread}${rest}${source}`,
  }[equation];
}

function typeset(expression: string): string {
  const text = expression
    .replace(/\*\*/g, "^")
    .replace(/\^2(?![\d.])/g, "²")
    .replace(/\s*\*\s*/g, "·")
    .replace(/(?<!\de)-/g, "−")
    .replace(/\bpi\b/g, "π");
  return text.length > LONGEST_DEFINITION ? `${text.slice(0, LONGEST_DEFINITION)}…` : text;
}

/** What the equation's symbols stand for, such as `θ = 1 + cos(x)²`. */
export function definitionsOf(problem: Problem): string[] {
  const terms = (Object.keys(SYMBOLS) as Term[]).filter((term) => has(problem, term));
  return terms.map((term) => {
    const value = problem[term];
    if (problem.layers?.some((layer) => layer[term] !== undefined)) return `${SYMBOLS[term]} by layer`;
    if (value === "manufactured") return `${SYMBOLS[term]} from the exact solution`;
    return typeof value === "object" ? `${SYMBOLS[term]} from data` : `${SYMBOLS[term]} = ${typeset(String(value))}`;
  });
}

/** A word or two for the domain. */
export function domainOf({ geometry = "cartesian", axes }: Problem): string {
  return {
    cartesian: ["line", "plane", "box"],
    polar: ["radial", "disc", "cylinder"],
    sphere: ["zonal", "globe"],
    ball: ["ball"],
  }[geometry][axes.length - 1];
}
