/** The WGSL functions behind users' expressions, from which a shader takes only those that it calls. */
import basic from "../../../shaders/expression/basic.wgsl?raw";
import exponential from "../../../shaders/expression/exponential.wgsl?raw";
import series from "../../../shaders/expression/series.wgsl?raw";
import special from "../../../shaders/expression/special.wgsl?raw";
import trigonometric from "../../../shaders/expression/trigonometric.wgsl?raw";
import type { OperationName } from "./operations.js";

const libraryName = /\b(?:math_\w+|Math[A-Z]\w*)/g;
let declarations: Map<string, string> | undefined;

/** Each top-level declaration by its name. */
function readDeclarations(): Map<string, string> {
  const source = [basic, series, exponential, trigonometric, special].join("\n").replace(/ *\/\/.*/g, "");
  const texts = source.trim().split(/\s+(?=^(?:fn|const|struct) )/m);
  return new Map(texts.map((text) => [text.split(/\W/)[1], text]));
}

/** The WGSL function of a real operation. */
export function shaderFunction(name: OperationName): string {
  return `math_${name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)}`;
}

/** The declarations that `code` needs, directly or through others. */
export function libraryFor(code: string, precision: "f32" | "df64"): string {
  declarations ??= readDeclarations();
  const needed = new Set(code.match(libraryName));
  const texts = [`const math_double = ${precision === "df64"};`];
  // A set's iterator also visits what is added on the way.
  for (const name of needed) {
    const text = declarations.get(name);
    if (text === undefined) continue;
    texts.push(text);
    for (const [used] of text.matchAll(libraryName)) needed.add(used);
  }
  return texts.join("\n");
}
