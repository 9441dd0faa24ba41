/** Writes the inspector's page, the examples and std as a folder of static files. */
import * as fs from "node:fs";
import { join, posix } from "node:path";
import { zipSync } from "fflate";
import type { CompilerHost } from "../../src/driver/api.js";
import { libraryDirectoriesOf } from "../../src/driver/library-directories.js";
import { renderSetup, runtimeFoldersOf, type Project } from "../../src/inspector/project.js";
import { diskHost } from "../../src/node/index.js";

const target = process.argv[2] ?? "dist/development/playground";
const disk = diskHost();
const page = join(disk.packageDirectory, "dist/inspector");
const examples = join(disk.packageDirectory, "src/inspector/examples");

/** The number that orders an example is no part of its name. */
function examplePath(name: string): string {
  return `/examples/${name.replace(/^\d+-/, "")}`;
}

const exampleNames = fs.readdirSync(examples).sort();
const project: Project = {
  roots: exampleNames.map(examplePath),
  directories: {
    currentDirectory: "/examples",
    packageDirectory: "/zig2ts",
    zigLibDirectory: "/zig",
  },
  settings: { mode: "ReleaseSafe" },
};

const files: Record<string, Uint8Array> = {};
for (const name of exampleNames)
  files[examplePath(name).slice(1)] = fs.readFileSync(join(examples, name));
const foldersOf = (host: CompilerHost): string[] => [
  ...libraryDirectoriesOf({ ...host, otherZigLibDirectories: () => [] }),
  ...runtimeFoldersOf(host),
];
const archivedFolders = foldersOf({ ...disk, ...project.directories });
for (const [index, folder] of foldersOf(disk).entries()) {
  for (const name of fs.readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    const bytes = disk.readFile(join(folder, name));
    const path = posix.join(archivedFolders[index]!, name.replaceAll("\\", "/"));
    if (bytes !== null) files[path.slice(1)] = bytes;
  }
}

const read = (...parts: string[]): string => fs.readFileSync(join(...parts), "utf8");
const bundled = {
  worker: read(page, "worker.js"),
  archiveBase64: Buffer.from(zipSync(files)).toString("base64"),
};
const licences = [
  `zig2ts\n\n${read(disk.packageDirectory, "LICENSE")}`,
  `Zig's standard library\n\n${read(disk.zigLibDirectory!, "LICENSE")}`,
  read(page, "LICENSES.txt"),
];
fs.mkdirSync(target, { recursive: true });
for (const name of ["index.html", "page.js", "page.css"])
  fs.copyFileSync(join(page, name), join(target, name));
fs.writeFileSync(join(target, "setup.js"), renderSetup({ project, bundled }));
fs.writeFileSync(join(target, "LICENSES.txt"), licences.join("\n\n"));
console.log(`wrote ${join(target, "index.html")}`);
