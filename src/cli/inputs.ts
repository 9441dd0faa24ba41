/** Checks the paths of a call before any compiling, so that each mistake is named. */
import { statSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "../project/options.js";
import { UsageError } from "./job.js";
import type { Task } from "./tasks.js";

function kindOf(path: string): "file" | "folder" | "absent" {
  try {
    return statSync(path).isDirectory() ? "folder" : "file";
  } catch {
    return "absent";
  }
}

function checkZigFile(path: string): void {
  const kind = kindOf(path);
  if (kind === "absent") {
    const hint = kindOf(`${path}.zig`) === "file" ? `; did you mean '${path}.zig'?` : "";
    throw new UsageError(`unable to load '${path}': FileNotFound${hint}`);
  }
  if (kind === "folder") throw new UsageError(`'${path}' is a folder; name its root .zig file`);
  if (!path.endsWith(".zig")) throw new UsageError(`'${path}' is not a .zig file`);
}

export function checkInputs(command: Command, { files, options }: Task): void {
  const { modules = {}, zigLibDirectory, outputDirectory, stdout } = options;
  if (command === "build" && outputDirectory === undefined && stdout !== true) {
    throw new UsageError("build needs a folder to write to (-o DIR), or --stdout");
  }
  if (stdout === true && options.checkOnly === true) {
    throw new UsageError("--check compares a folder, so it cannot go with --stdout");
  }
  if (stdout === true && files.length > 1) {
    throw new UsageError("--stdout prints one module; name one root");
  }
  for (const path of files) checkZigFile(path);
  // A module may also be data, for `@import` of a `.zon` file or for `@embedFile`.
  for (const path of Object.values(modules)) if (kindOf(path) !== "file") checkZigFile(path);
  if (zigLibDirectory !== undefined && kindOf(join(zigLibDirectory, "std", "std.zig")) !== "file") {
    throw new UsageError(`'${zigLibDirectory}' is not Zig's lib folder: it has no std/std.zig`);
  }
  if (stdout !== true && outputDirectory !== undefined && kindOf(outputDirectory) === "file") {
    throw new UsageError(`'${outputDirectory}' is a file; -o takes a folder`);
  }
}
