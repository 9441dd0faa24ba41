/** Bundles the inspector's page into dist/inspector/, with the notices of what it holds. */
import * as fs from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const SOURCES = "src/inspector/browser";
const TARGET = "dist/inspector";

const { metafile } = await build({
  entryPoints: [
    { in: `${SOURCES}/main.ts`, out: "page" },
    { in: `${SOURCES}/page.css`, out: "page" },
    { in: `${SOURCES}/worker/main.ts`, out: "worker" },
  ],
  outdir: TARGET,
  bundle: true,
  // A page that is opened from a disk may not load ES modules.
  format: "iife",
  target: "es2022",
  // Only `--emit js` loads it, and it is larger than all the rest.
  external: ["ts-morph"],
  minify: true,
  metafile: true,
  logLevel: "warning",
});
fs.copyFileSync(`${SOURCES}/index.html`, `${TARGET}/index.html`);

const folders = new Set(
  Object.keys(metafile.inputs).flatMap(
    (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [],
  ),
);
const notices = [...folders].sort().flatMap((folder) =>
  fs
    .readdirSync(folder)
    .filter((name) => /^(?:licen[cs]e|third-party)/i.test(name))
    .map(
      (name) =>
        `${folder.split("node_modules/").at(-1)}\n\n${fs.readFileSync(join(folder, name), "utf8")}`,
    ),
);
fs.writeFileSync(`${TARGET}/LICENSES.txt`, notices.join("\n\n"));
