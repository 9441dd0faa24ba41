/** The second half of `zig2ts build`: formatting as the target project does, and writing. */
import { join, resolve } from "node:path";
import type { BuildOptions, CompileOptions } from "../driver/api.js";
import { makeFiles, makeRootModule } from "../driver/output.js";
import type { Generated } from "../emit/index.js";
import { UsageError, type Job } from "./job.js";
import { writeOutputFolder } from "./output-folder.js";
import { showProgress } from "./progress.js";
import { writeAll } from "./terminal.js";

async function findFormat(sample: string): Promise<BuildOptions["format"]> {
  const { resolveConfig } = await import("prettier");
  try {
    const settings = await resolveConfig(sample, { editorconfig: true });
    return settings === null || Object.keys(settings).length === 0 ? undefined : settings;
  } catch (thrown) {
    const reason = thrown instanceof Error ? thrown.message : String(thrown);
    throw new UsageError(`unable to read the project's prettier settings: ${reason}`);
  }
}

export async function finishBuild(
  generated: Generated,
  job: Job,
  compileOptions: CompileOptions,
): Promise<void> {
  const { emit = "ts", stdout } = job.options;
  const outputDirectory = stdout === true ? "." : job.options.outputDirectory!;
  const format = await findFormat(resolve(join(outputDirectory, `module.${emit}`)));
  const options = { ...compileOptions, outputDirectory, emit, format };
  if (stdout === true) writeAll(1, await makeRootModule(generated, options));
  else {
    showProgress(`formatting and writing ${generated.modules.length} modules`);
    writeOutputFolder(outputDirectory, options.file, await makeFiles(generated, options));
  }
}
