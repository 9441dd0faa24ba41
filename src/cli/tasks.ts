/** Turns a call into the compilations that it asks for, with the settings that apply to each. */
import type { CompilerHost, Mode } from "../driver/api.js";
import type { Options } from "../project/options.js";
import { findSettings, mergeOptions, type Settings } from "../project/settings.js";
import { UsageError, type Job } from "./job.js";

export interface Task {
  /** Only `build` compiles several together. */
  readonly files: readonly [string, ...string[]];
  readonly options: Options & { readonly mode: Mode };
  /** The call named no root, so these are all that the project has. */
  readonly isWholeProject: boolean;
}

function makeTask(job: Job, files: Task["files"], settings: Settings | null): Task {
  const options = mergeOptions(job.command, settings?.options, job.options);
  const isForImport = ["build", "types", "inspect"].includes(job.command);
  const mode = options.mode ?? (isForImport ? "ReleaseSafe" : "Debug");
  return { files, options: { ...options, mode }, isWholeProject: job.files.length === 0 };
}

export function planTasks(job: Job, host: CompilerHost): Task[] {
  const project = job.files.length === 0 ? findSettings(host) : null;
  const settingsFor = (file: string): Settings | null => project ?? findSettings(host, file);
  const [first, ...others] = new Set(project?.roots ?? job.files);
  if (first === undefined) {
    throw new UsageError("name a Zig file, or list the roots in zig2ts.json (see `zig2ts init`)");
  }
  if (others.length > 0 && ["build", "run", "inspect"].includes(job.command)) {
    throw new UsageError(`${job.command} takes one root; name it`);
  }
  return [first, ...others].map((file) => makeTask(job, [file], settingsFor(file)));
}
