// Small results that kernels leave on the device, collected in one read.

import { readBuffer } from "../../gpu/buffers.js";
import type { Recorder, Storage } from "./recorder.js";

const PAGE_WORDS = 1024;
/** Reports are held back until there are this many, since each read makes the host wait for the device. */
const MOST_HELD = 16;

interface Page {
  storage: Storage;
  used: number;
  reports: { start: number; words: number; report: (words: Float32Array) => void }[];
}

export class Readings {
  private pages: Page[] = [];
  /** A page that has been read, kept to be cleared and used again. */
  private idle: Storage | undefined;

  constructor(private readonly recorder: Recorder) {}

  get due(): boolean {
    return this.pages.length > 1 || (this.pages[0]?.reports.length ?? 0) >= MOST_HELD;
  }

  /** Zeroed words for a kernel to write. */
  reserve(words: number, report: (words: Float32Array) => void): { storage: Storage; start: number } {
    let page = this.pages.at(-1);
    if (!page || 4 * (page.used + words) > page.storage.bytes) {
      const reused = words <= PAGE_WORDS ? this.idle : undefined;
      if (reused) {
        this.idle = undefined;
        this.recorder.write(reused, new Uint32Array(PAGE_WORDS));
      }
      page = { storage: reused ?? { label: "readings", bytes: 4 * Math.max(words, PAGE_WORDS) }, used: 0, reports: [] };
      this.pages.push(page);
    }
    page.reports.push({ start: page.used, words, report });
    page.used += words;
    return { storage: page.storage, start: page.used - words };
  }

  /** Submits, and makes the reports in order. */
  async collect(): Promise<void> {
    const { recorder } = this;
    const pages = this.pages.splice(0);
    await recorder.submit();
    const contents = await Promise.all(
      pages.map(({ storage, used }) => readBuffer(recorder.device, recorder.open(storage), 4 * used)),
    );
    for (const { storage } of pages) {
      if (!this.idle && storage.bytes === 4 * PAGE_WORDS) this.idle = storage;
      else recorder.close(storage);
    }
    pages.forEach(({ reports }, index) => {
      for (const { start, words, report } of reports) report(new Float32Array(contents[index], 4 * start, words));
    });
  }
}
