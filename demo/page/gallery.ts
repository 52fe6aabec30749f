// The examples, as buttons.

import { domainOf, equationOf } from "../problem/equation.js";
import { type Example, examples } from "../problem/gallery.js";
import { byId, element } from "./dom.js";

export function showGallery(onChoose: (example: Example) => void): void {
  const cards = examples.map((example) => {
    const { name, problem } = example;
    const heading = [problem.title ?? name, element("span", { className: "tag" }, domainOf(problem))];
    const card = element(
      "button",
      { type: "button", className: "card", value: name, onclick: () => onChoose(example) },
      element("strong", {}, ...heading),
      element("span", { className: "maths" }, equationOf(problem)),
      element("span", { className: "sentence" }, problem.description ?? ""),
    );
    return element("li", {}, card);
  });
  byId("gallery").replaceChildren(...cards);
}

/** Marks the example that has this title. */
export function markExample(title: string | undefined): void {
  byId("gallery")
    .querySelectorAll("button")
    .forEach((card, index) => {
      card.ariaCurrent = String(examples[index].problem.title === title);
    });
}
