/** The second half of `zig2ts build`: formatting as the target project does, and writing. */
import { join, resolve } from "node:path";
import type { BuildOptions, CompileOptions } from "../driver/api.js";
import { languageOf, makeFiles, makeRootModule } from "../driver/output.js";
import type { Generated } from "../emit/index.js";
import { findImportExtension } from "./import-extension.js";
import { STATUS } from "./job.js";
import { applyUpdate, planUpdate } from "./output-folder.js";
import { clearProgress, showProgress } from "./progress.js";
import type { Task } from "./tasks.js";
import { writeAll, writeError, writeWarning } from "./terminal.js";

const MOST_PATHS_SHOWN = 10;

async function findFormat(sample: string): Promise<BuildOptions["format"]> {
  const { resolveConfig } = await import("prettier");
  try {
    const settings = await resolveConfig(sample, { editorconfig: true });
    return settings === null || Object.keys(settings).length === 0 ? undefined : settings;
  } catch (thrown) {
    writeWarning("unable to read the project's prettier settings", thrown);
    return undefined;
  }
}

function reportOutOfDate(directory: string, paths: readonly string[]): number {
  if (paths.length === 0) return STATUS.success;
  const shown = paths.slice(0, MOST_PATHS_SHOWN).map((path) => `  ${join(directory, path)}\n`);
  const rest = paths.length - shown.length;
  clearProgress();
  writeError(`'${directory}' is out of date; a build would change:`);
  writeAll(2, shown.join("") + (rest > 0 ? `  and ${rest} more\n` : ""));
  return STATUS.outOfDate;
}

/** Gives the exit status. */
export async function finishBuild(
  generated: Generated,
  task: Task,
  compileOptions: CompileOptions,
): Promise<number> {
  const { stdout, checkOnly } = task.options;
  const emit = languageOf(task.options);
  const outputDirectory = stdout === true ? "." : task.options.outputDirectory!;
  const format = await findFormat(resolve(join(outputDirectory, `module.${emit}`)));
  const importExtension = task.options.importExtension ?? findImportExtension(outputDirectory);
  const options = { ...compileOptions, outputDirectory, emit, format, importExtension };
  if (stdout === true) {
    writeAll(1, await makeRootModule(generated, options));
    return STATUS.success;
  }
  showProgress(`formatting and writing ${generated.modules.length} modules`);
  const update = planUpdate(outputDirectory, task, await makeFiles(generated, options));
  if (checkOnly === true) {
    const changed = update.changed.map(({ path }) => path);
    return reportOutOfDate(outputDirectory, [...changed, ...update.stale]);
  }
  applyUpdate(outputDirectory, update);
  return STATUS.success;
}
