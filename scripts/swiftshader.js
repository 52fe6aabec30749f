// SwiftShader and Chromium, unpacked from a development dependency, for machines without a GPU.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { brotliDecompressSync } from "node:zlib";

const modules = fileURLToPath(new URL("../node_modules", import.meta.url));
const directory = join(modules, ".cache", "swiftshader");
const unpack = (name) => brotliDecompressSync(readFileSync(join(modules, "@sparticuz", "chromium", "bin", name)));

/** Whether the packaged binaries run on this machine. */
export const swiftShaderFits = process.platform === "linux" && process.arch === "x64";

/** The environment variables under which Dawn finds SwiftShader. */
export function swiftShaderEnvironment() {
  if (!existsSync(directory)) {
    mkdirSync(join(modules, ".cache"), { recursive: true });
    // Unpack beside the target and rename, so that an interrupted or concurrent start leaves no half.
    const scratch = mkdtempSync(`${directory}-`);
    execFileSync("tar", ["-x", "-C", scratch], { input: unpack("swiftshader.tar.br") });
    try {
      renameSync(scratch, directory);
    } catch (error) {
      rmSync(scratch, { recursive: true });
      if (!existsSync(directory)) throw error;
    }
  }
  return {
    LD_LIBRARY_PATH: [directory, process.env.LD_LIBRARY_PATH].filter(Boolean).join(":"),
    VK_ICD_FILENAMES: join(directory, "vk_swiftshader_icd.json"),
    XDG_RUNTIME_DIR: process.env.XDG_RUNTIME_DIR ?? directory,
  };
}

/** The path of the packaged headless Chromium, which lies beside SwiftShader. */
export function packagedChromium() {
  swiftShaderEnvironment();
  const path = join(directory, "chromium");
  if (!existsSync(path)) {
    writeFileSync(`${path}-${process.pid}`, unpack("chromium.br"), { mode: 0o755 });
    renameSync(`${path}-${process.pid}`, path);
  }
  return path;
}
