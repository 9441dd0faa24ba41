/** Finds the lib folders of the Zig installations on this machine, without running any. */
import { existsSync, realpathSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";

/** Zig itself looks for `lib/zig` and then `lib`, beside its executable and in each folder above. */
function libraryOf(executable: string): string[] {
  for (let folder = dirname(realpathSync(executable)); ; folder = dirname(folder)) {
    const candidates = [join(folder, "lib", "zig"), join(folder, "lib")];
    const found = candidates.find((each) => existsSync(join(each, "std", "std.zig")));
    if (found !== undefined) return [found];
    if (dirname(folder) === folder) return [];
  }
}

/** `ZIG_LIB_DIR`, and then those of each `zig` on the PATH. */
export function installedZigLibraries(): string[] {
  const { ZIG_LIB_DIR, PATH = "" } = process.env;
  const name = process.platform === "win32" ? "zig.exe" : "zig";
  const executables = PATH.split(delimiter)
    .filter((folder) => folder !== "")
    .map((folder) => join(folder, name))
    .filter((path) => existsSync(path));
  return [...(ZIG_LIB_DIR ? [resolve(ZIG_LIB_DIR)] : []), ...executables.flatMap(libraryOf)];
}
