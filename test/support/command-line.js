// A folder with a small problem, in which the built command runs.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { scratchFolder, trisweep } from "./package.js";

/** A plate whose solution is amplitude · exp(−2t) · sin x · cos y. */
export const PLATE = `
title = "Plate"
exact = "amplitude * exp(-2*t) * sin(x) * cos(y)"
parameters = { amplitude = 1 }
time = { end = 0.5, steps = 10 }
axes = [
  { range = [0, "pi"], cells = 16, low = { value = 0 }, high = { value = 0 } },
  { range = [0, "2*pi"], cells = 8, periodic = true },
]`;

/** Makes the folder, with plate.toml and `files`. A command is its arguments, separated by spaces. */
export function workspace(files = {}) {
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries({ "plate.toml": PLATE, ...files }))
    writeFileSync(join(cwd, name), content);
  const start = (command, options) => trisweep(command.split(" "), { cwd, ...options });
  return {
    cwd,
    start,
    read: (name) => readFileSync(join(cwd, name)),
    list: () => readdirSync(cwd).sort(),
    /** The one line of JSON from a command that must succeed. */
    async json(command) {
      const { status, stdout, stderr } = await start(`${command} --json`);
      expect(status, stderr).toBe(0);
      expect(stdout).toMatch(/^[^\n]+\n$/);
      return JSON.parse(stdout);
    },
    /** Expects exit status 2, one message without a stack trace, and no change to the folder's names. */
    async refuses(command, message) {
      const before = readdirSync(cwd);
      const { status, stdout, stderr } = await start(command);
      expect(stderr).toMatch(message);
      expect(stderr.match(/^trisweep: /gm)).toHaveLength(1);
      expect(stderr).not.toMatch(/^\s+at .*:\d+/m);
      expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
      expect(readdirSync(cwd)).toEqual(before);
    },
  };
}
