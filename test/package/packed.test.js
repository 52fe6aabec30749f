import { join } from "node:path";
import { describe } from "vitest";
import { root } from "../../scripts/compile.js";
import { succeed, testInstalled } from "../support/installed.js";

describe("installed from npm pack", () => {
  testInstalled(async (folder) => {
    const report = await succeed(root, "npm", "pack", "--silent", "--pack-destination", folder);
    return join(folder, report.trim().split("\n").at(-1));
  });
});
