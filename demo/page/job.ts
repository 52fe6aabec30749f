// A piece of work in a worker of its own, behind a button that also stops it.

import { faultOf } from "../worker/protocol.js";
import { Remote } from "../worker/remote.js";
import { byId, setText } from "./dom.js";

export class Job {
  private remote: Remote | undefined;
  private readonly label: string;

  /** `name` is the id of the button, and with `-status` of the line that tells how the work goes. */
  constructor(
    private readonly name: string,
    private readonly seconds: number,
    private readonly work: (remote: Remote, say: (status: string) => void) => Promise<void>,
  ) {
    this.label = byId(name).textContent ?? "";
    byId(name).onclick = () => (this.remote ? this.stop() : void this.start());
  }

  async start(): Promise<void> {
    const { name, seconds } = this;
    this.remote?.stop();
    const remote = new Remote();
    this.remote = remote;
    const say = (status: string): void => {
      if (this.remote === remote) setText(`${name}-status`, status);
    };
    const deadline = setTimeout(() => remote.stop({ message: `Stopped after ${seconds} s.` }), 1000 * seconds);
    setText(name, "Stop");
    say("Starting…");
    await this.work(remote, say).catch((error) => say(faultOf(error).message));
    clearTimeout(deadline);
    remote.stop();
    if (this.remote !== remote) return;
    this.remote = undefined;
    setText(name, this.label);
  }

  stop(): void {
    this.remote?.stop();
  }

  /** Stops the work and takes back what it said. */
  clear(): void {
    this.stop();
    this.remote = undefined;
    setText(this.name, this.label);
    setText(`${this.name}-status`, "");
  }
}
