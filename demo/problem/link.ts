// A link's fragment is `#v=1&p=` and then the problem's text: UTF-8, in a zlib stream, in base64url.

import { InputError } from "trisweep";
import { pageLimits } from "./admit.js";

const VERSION = "1";
/** Base64 of the longest text, should it not compress at all. */
const LONGEST_FRAGMENT = 1.5 * pageLimits.textBytes;
/** Deflate expands about a thousandfold at most, so one slice cannot unpack to much. */
const SLICE_BYTES = 256;

const damaged = (): InputError => new InputError("link", "is damaged or cut short; ask for it again, whole");
const oversized = (): InputError =>
  new InputError("link", `holds more than ${pageLimits.textBytes / 1024} KiB of text; use the command line for it`);

async function pass(bytes: Uint8Array, stream: CompressionStream, limit: number): Promise<Uint8Array> {
  let fed = 0;
  const slices = new ReadableStream<BufferSource>({
    pull(controller) {
      if (fed >= bytes.length) controller.close();
      else controller.enqueue(bytes.slice(fed, fed + SLICE_BYTES));
      fed += SLICE_BYTES;
    },
  });
  const reader = slices.pipeThrough(stream).getReader();
  const result = new Uint8Array(limit);
  for (let length = 0; ; ) {
    const { value } = await reader.read();
    if (!value) return result.subarray(0, length);
    if (length + value.length > limit) {
      await reader.cancel();
      throw oversized();
    }
    result.set(value, length);
    length += value.length;
  }
}

/** The fragment, with its `#`, that holds a problem's text. */
export async function encodeLink(text: string): Promise<string> {
  const packed = await pass(new TextEncoder().encode(text), new CompressionStream("deflate"), LONGEST_FRAGMENT);
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
  return `#v=${VERSION}&p=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** The text in a fragment, or nothing if the fragment is not a problem's. Any fault is an `InputError`. */
export async function decodeLink(fragment: string): Promise<string | undefined> {
  if (fragment.length > LONGEST_FRAGMENT) throw oversized();
  const fields = new URLSearchParams(fragment.replace(/^#/, ""));
  const [version, payload] = [fields.get("v"), fields.get("p")];
  if (version === null && payload === null) return undefined;
  if (version !== VERSION && /^\d{1,9}$/.test(version ?? "")) {
    throw new InputError("link", `has format version ${version}, and this page reads ${VERSION}; open a newer page`);
  }
  if (version !== VERSION || !payload) throw damaged();
  try {
    const packed = Uint8Array.from(atob(payload.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
    const bytes = await pass(packed, new DecompressionStream("deflate"), pageLimits.textBytes);
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch (error) {
    throw error instanceof InputError ? error : damaged();
  }
}
