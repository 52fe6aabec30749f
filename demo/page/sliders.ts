// A slider and a number box for each of the problem's parameters.

import type { Slider } from "../problem/parameters.js";
import { byId, element } from "./dom.js";

export function showSliders(sliders: Slider[], onChange: (name: string, value: number) => void): void {
  const rows = sliders.map(({ name, value, min, max, step }) => {
    const range = element("input", { type: "range", min: `${min}`, max: `${max}`, step: `${step}`, ariaLabel: name });
    const box = element("input", { type: "number", step: "any", ariaLabel: `Value of ${name}` });
    range.value = box.value = String(value);
    const follow = (moved: HTMLInputElement, other: HTMLInputElement) => (): void => {
      if (!Number.isFinite(moved.valueAsNumber)) return;
      other.value = moved.value;
      onChange(name, moved.valueAsNumber);
    };
    range.oninput = follow(range, box);
    box.onchange = follow(box, range);
    return element("div", { className: "slider" }, element("span", { title: name }, name), range, box);
  });
  byId("sliders").replaceChildren(...rows);
}
