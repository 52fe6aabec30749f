// The one suite of the equation solver, for a back end of support/backends.js.
import { agreementCases } from "./cases/agreement.js";
import { closedFormCases } from "./cases/closed-forms.js";
import { deviceCases } from "./cases/devices.js";
import { exactnessCases } from "./cases/exactness.js";
import { knownFaultCases } from "./cases/known-faults.js";
import { longRunCases } from "./cases/long-runs.js";
import { precisionCases } from "./cases/precision.js";
import { steadyCases } from "./cases/steady.js";

export function simulationSuite(on) {
  for (const cases of [exactnessCases, closedFormCases, knownFaultCases, precisionCases, steadyCases, longRunCases])
    cases(on);
  if (on.device) for (const cases of [agreementCases, deviceCases]) cases(on);
}
