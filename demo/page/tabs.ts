// The three views, as tabs that the arrow keys move through.

import { byId } from "./dom.js";

const NAMES = ["simulation", "accuracy", "benchmark"] as const;
export type TabName = (typeof NAMES)[number];

/** Returns the function that selects a tab. */
export function createTabs(onSelect: (name: TabName) => void): (name: TabName) => void {
  const select = (chosen: TabName): void => {
    for (const name of NAMES) {
      Object.assign(byId(`${name}-tab`), { ariaSelected: String(name === chosen), tabIndex: name === chosen ? 0 : -1 });
      byId(name).hidden = name !== chosen;
    }
    onSelect(chosen);
  };
  NAMES.forEach((name, index) => {
    byId(`${name}-tab`).onclick = () => select(name);
    byId(`${name}-tab`).onkeydown = ({ key }) => {
      if (key !== "ArrowLeft" && key !== "ArrowRight") return;
      const next = NAMES[(index + (key === "ArrowLeft" ? NAMES.length - 1 : 1)) % NAMES.length];
      select(next);
      byId(`${next}-tab`).focus();
    };
  });
  return select;
}
