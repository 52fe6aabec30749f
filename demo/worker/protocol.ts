// Calls from the page to a worker. A worker can always be stopped, whatever a problem has set it to do.

import { InputError } from "trisweep";
import type { Methods } from "./worker.js";

/** An error, as it crosses between threads. */
export interface Fault {
  message: string;
  field?: string;
  position?: { line: number; column: number };
}

export interface Call {
  id: number;
  method: keyof Methods;
  argument: unknown;
}

/** A call is answered by any number of reports, and then by a result or a fault. */
export type Answer = { id: number } & ({ report: unknown } | { result: unknown } | { fault: Fault });

export function faultOf(error: unknown): Fault {
  if (error instanceof InputError) {
    // The page's limits are not the visitor's to raise.
    const message = error.message.replace(/raise the limit \w+/, "the command line");
    return { message, field: error.field, position: error.position };
  }
  return error instanceof Error ? { message: error.message } : (error as Fault);
}
