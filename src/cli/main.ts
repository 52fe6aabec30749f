#!/usr/bin/env node
// The `trisweep` command. Results go to stdout and all else to stderr; it exits 0, 2 for bad input and 1 otherwise.
import process from "node:process";
import { CommanderError } from "commander";
import { InputError } from "../errors.js";
import { createProgram } from "./program.js";

function report(error: unknown): number {
  // Commander has already printed its usage error, its help or the version.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const message = error instanceof Error ? error.message : String(error);
  console.error(`trisweep: ${message.replace(/raise the limit (\w+)/, "raise it with --limit $1=N")}`);
  if (process.env.TRISWEEP_DEBUG) console.error(error);
  return error instanceof InputError ? 2 : 1;
}

// A reader that has gone, such as `head`, is no fault and must not cost the run its files.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") process.exitCode = report(new Error(`cannot write to stdout: ${error.message}`));
});
process.stderr.on("error", () => {});
process.on("uncaughtException", (error) => process.exit(report(error)));

createProgram()
  .parseAsync()
  .catch((error) => {
    process.exitCode = report(error);
  });
