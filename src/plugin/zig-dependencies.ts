/** Finds the installed packages that import Zig files, which Node cannot load without the plugin. */
import * as fs from "node:fs";
import { join } from "node:path";
import { findFolderWith, isInstalled } from "./folders.js";

const SCRIPT = /\.m?[jt]sx?$/;
const ZIG_IMPORT = /(?:from|import)[\s(]*["'][^"'\n]*\.zig["']/;

type Manifest = Partial<Record<`${"d" | "devD" | "peerD" | "optionalD"}ependencies`, object>>;

function readManifest(folder: string): Manifest | null {
  try {
    return JSON.parse(fs.readFileSync(join(folder, "package.json"), "utf8")) as Manifest;
  } catch {
    return null;
  }
}

function filesOf(folder: string): string[] {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isFile()) return [path];
    return entry.isDirectory() && !/^(node_modules|\..*)$/.test(entry.name) ? filesOf(path) : [];
  });
}

function importsOwnZig(folder: string): boolean {
  const files = filesOf(folder);
  return (
    files.some((path) => path.endsWith(".zig")) &&
    files.some((path) => SCRIPT.test(path) && ZIG_IMPORT.test(fs.readFileSync(path, "utf8")))
  );
}

/**
 * Their names, with those of the packages that lead to them. To stay quick, it looks inside only
 * the project's direct dependencies, and packages that depend on zig2ts.
 */
export function findZigDependencies(directory: string): string[] {
  const project = findFolderWith(directory, "package.json");
  if (project === null) return [];
  const packages = new Map([[project, { name: "", dependents: new Set<string>() }]]);
  const found = new Set<string>();
  for (const [folder, { dependents }] of packages) {
    const { devDependencies, ...manifest } = readManifest(folder) ?? {};
    const needed = {
      ...manifest.dependencies,
      ...manifest.peerDependencies,
      ...manifest.optionalDependencies,
    };
    const declared = { ...needed, ...devDependencies };
    const isSuspect = dependents.has(project) || "zig2ts" in declared;
    // Vite already transforms a linked package, whose folder may be of any size.
    if (folder !== project && isInstalled(folder) && isSuspect && importsOwnZig(folder))
      found.add(folder);
    for (const name of Object.keys(folder === project ? declared : needed)) {
      const path = join("node_modules", name);
      const holder = name === "zig2ts" ? null : findFolderWith(folder, join(path, "package.json"));
      if (holder === null) continue;
      const installed = fs.realpathSync(join(holder, path));
      if (!packages.has(installed)) packages.set(installed, { name, dependents: new Set() });
      packages.get(installed)!.dependents.add(folder);
    }
  }
  for (const folder of found) for (const each of packages.get(folder)!.dependents) found.add(each);
  found.delete(project);
  return [...new Set([...found].map((folder) => packages.get(folder)!.name))];
}
