// Queues a simulation's GPU work and submits it in order. Kernels compile in the background while work is queued,
// all at once. Every command's parameters go through one uniform buffer and its small arrays through one storage
// buffer, so a step allocates nothing and makes no bind group.

import { BufferUsage, createBuffer, writeBuffer } from "../../gpu/buffers.js";
import { guarded } from "../../gpu/guard.js";
import { createBindGroup } from "../../gpu/pipelines.js";
import type { Complex } from "../../scheme/complex.js";

/** The alignment that every device accepts for a dynamic offset, and so the most that parameters may take. */
const PARAMETER_BYTES = 256;
const COMMANDS_PER_SUBMISSION = 128;
const LEAST_DATA_BYTES = 2 ** 14;
/** A command's data starts on a multiple of this, which suits a vector of any number type. */
const DATA_ALIGNMENT = 64;
/** Commands times field size in one submission, low enough for a display driver's watchdog. */
const NUMBERS_PER_SUBMISSION = 2 ** 26;

/** A buffer that is made when it is first needed, where errors are caught. */
export interface Storage {
  label: string;
  bytes: number;
  buffer?: GPUBuffer | undefined;
}

/** What a command is given to record itself. */
interface Recording {
  pass: GPUComputePassEncoder;
  /** The buffer in which the command's data lies. */
  data: GPUBuffer;
  /** Sets a bind group of these buffers, after the command's parameters if `withParameters`. */
  bind(index: number, layout: GPUBindGroupLayout, buffers: GPUBuffer[], withParameters?: boolean): void;
}

export interface Command {
  /** A kernel's `Parameters` are `zero`, `data` (where its data starts, in numbers), these, then the weights. */
  integers?: number[];
  weights?: Complex[];
  data?: Float32Array | Uint32Array | undefined;
  record(recording: Recording): void;
}

/** The buffers through which commands get their parameters and data. */
interface Channel {
  parameters: Storage;
  data: Storage;
}

interface GroupCache {
  group?: GPUBindGroup;
  next: WeakMap<object, GroupCache>;
}

const dataBytes = ({ data }: Command): number => Math.ceil((data?.byteLength ?? 0) / DATA_ALIGNMENT) * DATA_ALIGNMENT;

export class Recorder {
  /** Commands, and actions on the queue that must come between them. */
  private queued: (Command | (() => void))[] = [];
  private readonly compiling = new Set<Promise<unknown>>();
  private readonly storages = new Set<Storage>();
  private readonly groups: GroupCache = { next: new WeakMap() };
  private readonly channel = this.openChannel(COMMANDS_PER_SUBMISSION, LEAST_DATA_BYTES);
  private readonly commandsPerSubmission: number;
  /** Settles when everything submitted has been accepted, or with the first error. */
  private accepted: Promise<unknown> = Promise.resolve();

  constructor(
    readonly device: GPUDevice,
    private readonly numberBytes: number,
    fieldLength: number,
  ) {
    this.commandsPerSubmission = Math.max(
      1,
      Math.min(COMMANDS_PER_SUBMISSION, Math.floor(NUMBERS_PER_SUBMISSION / fieldLength)),
    );
  }

  private openChannel(commands: number, bytes: number): Channel {
    return {
      parameters: { label: "parameters", bytes: commands * PARAMETER_BYTES },
      data: { label: "step data", bytes },
    };
  }

  /** A storage's buffer. Call this from a command or an action, which run with errors caught. */
  open(storage: Storage, usage?: number): GPUBuffer {
    if (!storage.buffer) {
      storage.buffer = createBuffer(this.device, storage.label, storage.bytes, usage);
      this.storages.add(storage);
    }
    return storage.buffer;
  }

  close(storage: Storage): void {
    if (!this.storages.delete(storage)) return;
    storage.buffer?.destroy();
    storage.buffer = undefined;
  }

  /** Holds submissions back until something is ready, and returns a function that gives it from then on. */
  need<Value>(promise: Promise<Value>): () => Value {
    let value: Value;
    const waiting = promise.then((result) => {
      value = result;
      this.compiling.delete(waiting);
    });
    // A failure stays in the set, and is reported by the next submission.
    waiting.catch(() => {});
    this.compiling.add(waiting);
    return () => value;
  }

  add(item: Command | (() => void)): void {
    this.queued.push(item);
  }

  write(storage: Storage, words: ArrayBufferView, offset = 0): void {
    this.add(() => writeBuffer(this.device, this.open(storage), words, offset));
  }

  private async compiled(): Promise<void> {
    while (this.compiling.size > 0) await Promise.all(this.compiling);
  }

  /** Submits what is queued, unless a kernel is still compiling. Errors are reported by `submit`. */
  submitIfReady(also?: () => void): void {
    const items = this.compiling.size > 0 ? [] : this.queued.splice(0);
    if (items.length === 0 && !also) return;
    const submitted = guarded(this.device, "running the simulation", () => {
      also?.();
      this.run(items);
    });
    this.accepted = Promise.all([this.accepted, submitted]).then(() => {});
    this.accepted.catch(() => {});
  }

  /** Submits what is queued. Resolves when that is accepted, which is before it has run. */
  async submit(): Promise<void> {
    await this.compiled();
    this.submitIfReady();
    await this.accepted;
  }

  /** Takes the commands that `queue` adds, and returns a function that records them into any encoder. */
  async capture(queue: () => void): Promise<(encoder: GPUCommandEncoder) => void> {
    const start = this.queued.length;
    queue();
    const items = this.queued.splice(start);
    const commands = items.filter((item) => typeof item !== "function");
    const channel = this.openChannel(
      commands.length,
      commands.reduce((sum, command) => sum + dataBytes(command), 0),
    );
    this.queued.push(...items.filter((item) => typeof item === "function"), () => this.send(channel, commands));
    await this.submit();
    return (encoder) => this.encode(channel, commands, encoder);
  }

  private run(items: (Command | (() => void))[]): void {
    const { channel, device } = this;
    let [batch, bytes]: [Command[], number] = [[], 0];
    const flush = (): void => {
      if (batch.length === 0) return;
      this.send(channel, batch);
      const encoder = device.createCommandEncoder({ label: "simulation" });
      this.encode(channel, batch, encoder);
      device.queue.submit([encoder.finish()]);
      [batch, bytes] = [[], 0];
    };
    for (const item of items) {
      if (typeof item === "function") {
        flush();
        item();
        continue;
      }
      const needed = dataBytes(item);
      if (batch.length === this.commandsPerSubmission || bytes + needed > channel.data.bytes) flush();
      if (needed > channel.data.bytes) {
        this.close(channel.data);
        // Room for several such commands, unless one is large enough to keep the device busy alone.
        channel.data.bytes = Math.max(needed, Math.min(16 * needed, 2 ** 18));
      }
      batch.push(item);
      bytes += needed;
    }
    flush();
  }

  /** Writes the commands' parameters and data. */
  private send(channel: Channel, commands: Command[]): void {
    const integers = new Uint32Array((commands.length * PARAMETER_BYTES) / 4);
    const floats = new Float32Array(integers.buffer);
    const data = new Uint8Array(commands.reduce((sum, command) => sum + dataBytes(command), 0));
    let offset = 0;
    commands.forEach((command, index) => {
      const start = (index * PARAMETER_BYTES) / 4;
      integers[start + 1] = offset / this.numberBytes;
      integers.set(command.integers ?? [], start + 2);
      let at = start + 4 * Math.ceil((2 + (command.integers?.length ?? 0)) / 4);
      for (const { re, im } of command.weights ?? []) {
        floats.set([re, re - Math.fround(re), im, im - Math.fround(im)], at);
        at += 4;
      }
      if (command.data)
        data.set(new Uint8Array(command.data.buffer, command.data.byteOffset, command.data.byteLength), offset);
      offset += dataBytes(command);
    });
    writeBuffer(this.device, this.open(channel.parameters, BufferUsage.UNIFORM | BufferUsage.COPY_DST), integers);
    writeBuffer(this.device, this.open(channel.data), data);
  }

  private encode(channel: Channel, commands: Command[], encoder: GPUCommandEncoder): void {
    const pass = encoder.beginComputePass({ label: "simulation" });
    const parameters = this.open(channel.parameters);
    commands.forEach((command, position) => {
      command.record({
        pass,
        data: this.open(channel.data),
        bind: (index, layout, buffers, withParameters = true) => {
          let cache = this.groups;
          for (const key of [layout, parameters, ...buffers]) {
            const next: GroupCache = cache.next.get(key) ?? { next: new WeakMap() };
            cache.next.set(key, next);
            cache = next;
          }
          const uniform = withParameters ? [{ buffer: parameters, size: PARAMETER_BYTES }] : [];
          cache.group ??= createBindGroup(this.device, "simulation", layout, [...uniform, ...buffers]);
          pass.setBindGroup(index, cache.group, withParameters ? [position * PARAMETER_BYTES] : []);
        },
      });
    });
    pass.end();
  }

  dispose(): void {
    this.queued = [];
    for (const storage of this.storages) this.close(storage);
  }
}
