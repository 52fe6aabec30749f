// The link in the address bar, and the downloads.

import { encodeLink } from "../problem/link.js";
import { faultOf } from "../worker/protocol.js";
import { byId, copy, download, setText } from "./dom.js";
import type { Loaded } from "./loader.js";
import type { Stage } from "./stage.js";

/** Browsers refuse to change the address many times a second, as a slider would. */
const ADDRESS_MILLISECONDS = 300;
let pending: ReturnType<typeof setTimeout> | undefined;

/** Puts a problem's text into the address, soon. With none, only drops a change that is still to come. */
export function keepInAddress(text?: string): void {
  clearTimeout(pending);
  if (text === undefined) return;
  pending = setTimeout(async () => history.replaceState(null, "", await encodeLink(text)), ADDRESS_MILLISECONDS);
}

function fileName({ problem }: Loaded, extension: string): string {
  const words = problem.title?.toLowerCase().match(/[\p{L}\d]+/gu) ?? ["problem"];
  return `${words.join("-").slice(0, 60)}.${extension}`;
}

/** Everything that is shared is of the run on show, which `current` gives, and never of text with a fault. */
export function offerSharing(current: () => Loaded | undefined, stage: Stage): void {
  const offer = (id: string, act: (run: Loaded) => Promise<void>): void =>
    byId(id).addEventListener("click", () => {
      const run = current();
      if (run) act(run).catch((error) => setText("notice", faultOf(error).message));
    });
  offer("copy-link", async ({ text }) => {
    history.replaceState(null, "", await encodeLink(text));
    await copy(byId("copy-link"), location.href, "Copy the address");
  });
  offer("save-picture", async (run) => {
    const time = run.problem.time ? `, t = ${byId("time").textContent}` : "";
    download(fileName(run, "png"), await stage.picture(byId("title").textContent + time));
  });
  offer("save-field", async (run) =>
    download(fileName(run, "npz"), new Blob([await run.remote.call("exportField", run.id)])),
  );
  offer("save-problem", async (run) =>
    download(fileName(run, /^\s*[{/]/.test(run.text) ? "json" : "toml"), new Blob([run.text])),
  );
}
