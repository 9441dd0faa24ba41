/** Decides which paths a script or a step may use, wherever their links lead. */
import { realpathSync } from "node:fs";
import { sep } from "node:path";
import { baseName, isInside, resolvePath } from "../../driver/paths.js";

/** For a path that does not exist, that of the nearest folder that does, and then the rest. */
function realPathOf(path: string): string {
  try {
    return realpathSync.native(path).split(sep).join("/");
  } catch {
    const parent = path.replace(/\/+[^/]*\/*$/, "") || "/";
    return parent === path
      ? path
      : resolvePath(realPathOf(parent), baseName(path.replace(/\/+$/, "")));
  }
}

export class Folders {
  private readonly realPaths: readonly string[];

  constructor(folders: readonly string[]) {
    this.realPaths = folders.map(realPathOf);
  }

  holds(path: string): boolean {
    const real = realPathOf(path);
    return this.realPaths.some((folder) => folder === real || isInside(folder, real));
  }

  /** Whether the path is a folder on the way to one of them, which must be seen to be passed through. */
  isBelow(path: string): boolean {
    const real = realPathOf(path);
    return this.realPaths.some((folder) => isInside(real, folder));
  }
}
