import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { expect } from "vitest";
import * as zig2ts from "../../dist/index.js";
import { diskHost } from "../../dist/node.js";
import { scratch, writeTree } from "./commands.js";

/** Builds `a.zig` into `out/` of a new folder, in this process and without formatting. */
export async function buildLibrary(files: Record<string, string>, options = {}) {
  const cwd = scratch({ ...files, "package.json": '{ "type": "module" }' });
  const disk = diskHost();
  const readFile = (path: string) => disk.readFile(resolve(cwd, path));
  const host = { ...disk, readFile, currentDirectory: cwd.replaceAll("\\", "/") };
  const settings = { host, file: "a.zig", outputDirectory: "out", format: false, ...options };
  const result = await zig2ts.build(settings);
  writeTree(cwd, Object.fromEntries(result.files.map(({ path, text }) => [`out/${path}`, text])));
  const messages = (list) => (list ?? []).map(({ message }) => message);
  return { cwd, errors: messages(result.errors), warnings: messages(result.warnings), result };
}

let bundles = 0;

/** Bundles a module that lies in the folder, and gives the bundle's path. */
export function bundle(cwd: string, contents: string, options = {}): string {
  const outfile = join(cwd, `bundle${bundles++}.mjs`);
  const stdin = { contents, resolveDir: cwd };
  buildSync({ stdin, outfile, bundle: true, format: "esm", platform: "node", ...options });
  return outfile;
}

export function importBundle(cwd: string, contents: string) {
  return import(pathToFileURL(bundle(cwd, contents)).href);
}

/** The translated module of `a.zig` as `zig`, its plain API as `api`, and the prelude. */
export async function loadLibrary(files: Record<string, string>, options = {}) {
  const built = await buildLibrary(files, options);
  expect(built.errors).toEqual([]);
  const modules = await importBundle(
    built.cwd,
    `export * as zig from "./out/a.js";
     export * as api from "./out/a.api.js";
     export * as prelude from "./out/prelude/index.js";`,
  );
  return { ...built, ...modules };
}
