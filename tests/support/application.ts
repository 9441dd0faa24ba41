import * as fs from "node:fs";
import { join } from "node:path";
import packagedChromium from "@sparticuz/chromium";
import { chromium, type Browser } from "playwright-core";
import { projectRoot, scratch } from "./commands.js";

/** The Chromium on npm is built for one platform. */
export const hasChromium = process.platform === "linux" && process.arch === "x64";

export async function launchChromium(): Promise<Browser> {
  // The package's own flags are for a single page with web security off.
  return chromium.launch({ executablePath: await packagedChromium.executablePath() });
}

/** A project in which this build of zig2ts is installed, as a copy under its node_modules. */
export function application(files: Record<string, string>): string {
  const folder = scratch({ "package.json": '{ "type": "module" }', ...files });
  const packages = join(folder, "node_modules");
  const installed = join(packages, "zig2ts");
  for (const name of ["package.json", "dist/plugin", "dist/prelude", "dist/types"]) {
    fs.cpSync(join(projectRoot, name), join(installed, name), { recursive: true });
  }
  for (const name of ["prelude", "src"])
    fs.symlinkSync(join(projectRoot, name), join(installed, name));
  for (const name of [
    "unplugin",
    "ts-morph",
    "@zigc",
    "vite",
    "vitest",
    "rollup",
    "esbuild",
    "webpack",
  ]) {
    fs.symlinkSync(join(projectRoot, "node_modules", name), join(packages, name));
  }
  return folder;
}
