import * as fs from "node:fs";
import { dirname, join } from "node:path";

/** The first of a folder and those above it that holds `entry`. */
export function findFolderWith(start: string, entry: string): string | null {
  for (let folder = start; ; folder = dirname(folder)) {
    if (fs.existsSync(join(folder, entry))) return folder;
    if (dirname(folder) === folder) return null;
  }
}
export function isInstalled(path: string): boolean {
  return path.split(/[\\/]/).includes("node_modules");
}
