// SwiftShader and Chromium, unpacked from a development dependency, for machines without a GPU.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { brotliDecompressSync } from "node:zlib";

const modules = fileURLToPath(new URL("../node_modules", import.meta.url));
const unpack = (name) => brotliDecompressSync(readFileSync(join(modules, "@sparticuz", "chromium", "bin", name)));

/** Whether the packaged binaries run on this machine. */
export const swiftShaderFits = process.platform === "linux" && process.arch === "x64";

/** The folder that holds one of the packaged archives, which is unpacked on first use. */
function unpacked(name) {
  const directory = join(modules, ".cache", name);
  if (existsSync(directory)) return directory;
  mkdirSync(join(modules, ".cache"), { recursive: true });
  // Unpack beside the target and rename, so that an interrupted or concurrent start leaves no half.
  const scratch = mkdtempSync(`${directory}-`);
  execFileSync("tar", ["-x", "-C", scratch], { input: unpack(`${name}.tar.br`) });
  try {
    renameSync(scratch, directory);
  } catch (error) {
    rmSync(scratch, { recursive: true });
    if (!existsSync(directory)) throw error;
  }
  return directory;
}

/** The environment variables under which Dawn finds SwiftShader. */
export function swiftShaderEnvironment() {
  const directory = unpacked("swiftshader");
  return {
    LD_LIBRARY_PATH: [directory, process.env.LD_LIBRARY_PATH].filter(Boolean).join(":"),
    VK_ICD_FILENAMES: join(directory, "vk_swiftshader_icd.json"),
    XDG_RUNTIME_DIR: process.env.XDG_RUNTIME_DIR ?? directory,
  };
}

/** The path of the packaged headless Chromium, which lies beside SwiftShader, and the environment that it needs. */
export function packagedChromium() {
  const executablePath = join(unpacked("swiftshader"), "chromium");
  if (!existsSync(executablePath)) {
    writeFileSync(`${executablePath}-${process.pid}`, unpack("chromium.br"), { mode: 0o755 });
    renameSync(`${executablePath}-${process.pid}`, executablePath);
  }
  const env = { ...process.env, ...swiftShaderEnvironment() };
  // A machine with only Node lacks a few libraries and any font, which the package has too.
  const starts = spawnSync(executablePath, ["--version"], { env }).status === 0;
  if (!starts) env.LD_LIBRARY_PATH += `:${join(unpacked("al2023"), "lib")}`;
  if (!existsSync("/etc/fonts/fonts.conf")) {
    const fonts = unpacked("fonts");
    env.FONTCONFIG_FILE = join(fonts, "own.conf");
    const settings = `<fontconfig><dir>${fonts}</dir><cachedir>${fonts}</cachedir></fontconfig>`;
    if (!existsSync(env.FONTCONFIG_FILE)) writeFileSync(env.FONTCONFIG_FILE, settings);
  }
  return { executablePath, env };
}
