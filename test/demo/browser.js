// The built page, served from a sub-path on loopback, in headless Chromium with WebGPU on SwiftShader.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, extname, join } from "node:path";
import { chromium } from "playwright-core";
import { packagedChromium, swiftShaderFits } from "../../scripts/swiftshader.js";
import { fromRoot } from "../../vite.shared.js";

const SUB_PATH = "/some/sub-path/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
const QUIET = [
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];
const WEBGPU = [
  "--enable-unsafe-webgpu",
  "--use-webgpu-adapter=swiftshader",
  "--enable-features=Vulkan",
  "--use-vulkan=swiftshader",
  "--use-angle=swiftshader",
];

/** `CHROMIUM` if it is set, else the packaged one where it runs, else one on the PATH or an installed Chrome. */
function findChromium() {
  if (process.env.CHROMIUM) return { executablePath: process.env.CHROMIUM };
  if (swiftShaderFits) return packagedChromium();
  const executablePath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
    .find(existsSync);
  return executablePath ? { executablePath } : { channel: "chrome" };
}

function buildFiles() {
  const folder = mkdtempSync(join(tmpdir(), "trisweep-demo-"));
  try {
    const command = [fromRoot("node_modules/vite/bin/vite.js"), "build", fromRoot("demo"), "--outDir", folder];
    execFileSync(process.execPath, [...command, "--logLevel", "error"], {
      env: { ...process.env, NODE_ENV: "production" },
    });
    const names = readdirSync(folder, { recursive: true }).filter((name) => extname(name) in TYPES);
    return new Map(names.map((name) => [SUB_PATH + name.replaceAll("\\", "/"), readFileSync(join(folder, name))]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function startSite() {
  const files = buildFiles();
  const server = createServer(({ url }, response) => {
    const path = url === SUB_PATH ? `${url}index.html` : url;
    if (files.has(path)) response.writeHead(200, { "content-type": TYPES[extname(path)] }).end(files.get(path));
    else response.writeHead(404).end();
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const address = `http://127.0.0.1:${server.address().port}${SUB_PATH}`;
  const browser = await chromium.launch({ ...findChromium(), args: [...QUIET, ...WEBGPU] });

  return {
    address,
    /** A page, with `complaints`: whatever reached its console, and any request that left the site. */
    async visit({ fragment = "", before, ...options } = {}) {
      const context = await browser.newContext({ viewport: { width: 900, height: 640 }, ...options });
      const complaints = [];
      await context.route(
        (url) => !url.href.startsWith(address),
        (route) => {
          complaints.push(`request for ${route.request().url()}`);
          return route.abort();
        },
      );
      if (before) await context.addInitScript(before);
      const page = await context.newPage();
      page.setDefaultTimeout(60_000);
      page.on("console", (message) => complaints.push(`${message.type()}: ${message.text()}`));
      page.on("pageerror", (error) => complaints.push(error.stack));
      await page.goto(address + fragment);
      return { page, complaints };
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}
