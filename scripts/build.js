// Brings dist/ up to date. It is also the `prepare` script, so it must never install anything.
import { join } from "node:path";
import { compile, isCurrent, root } from "./compile.js";

const dist = join(root, "dist");
if (!isCurrent(dist)) compile(dist);
