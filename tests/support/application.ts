import * as fs from "node:fs";
import { join } from "node:path";
import { chromium, type Browser } from "playwright-core";
import { projectRoot, scratch } from "./commands.js";
import { findTool } from "./tools.js";

export const hasChromium = findTool("Chromium") !== undefined;

export function launchChromium(): Promise<Browser> {
  return chromium.launch({ executablePath: findTool("Chromium") });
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
