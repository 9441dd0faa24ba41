/** Turns a call into the compilations that it asks for, with the settings that apply to each. */
import type { CompilerHost, Mode } from "../driver/api.js";
import type { Options } from "../project/options.js";
import { findSettings, mergeOptions, optionsFor, type Settings } from "../project/settings.js";
import { UsageError, type Job } from "./job.js";

export interface Task {
  /** Only `build` compiles several together. */
  readonly files: readonly [string, ...string[]];
  readonly options: Options & { readonly mode: Mode; readonly isPartial: boolean };
  /** The call named no root, so these are all that the project has. */
  readonly isWholeProject: boolean;
}

function makeTask(
  job: Job,
  host: CompilerHost,
  files: Task["files"],
  project: Settings | null,
): Task {
  const stored = optionsFor(host, project ?? findSettings(host, files[0]), files);
  const options = mergeOptions(job.command, stored.options, job.options);
  const isWholeProject = job.files.length === 0;
  const isPartial = stored.isPartial && !(isWholeProject && job.command === "build");
  const isForImport = ["build", "types", "inspect"].includes(job.command);
  const mode = options.mode ?? (isForImport ? "ReleaseSafe" : "Debug");
  return { files, options: { ...options, mode, isPartial }, isWholeProject };
}

export function planTasks(job: Job, host: CompilerHost): Task[] {
  const project = job.files.length === 0 ? findSettings(host) : null;
  const [first, ...others] = new Set(project?.roots ?? job.files);
  if (first === undefined) {
    throw new UsageError("name a Zig file, or list the roots in zig2ts.json (see `zig2ts init`)");
  }
  if (others.length > 0 && ["run", "inspect"].includes(job.command)) {
    throw new UsageError(`${job.command} takes one root; name it`);
  }
  if (job.command === "build") return [makeTask(job, host, [first, ...others], project)];
  return [first, ...others].map((file) => makeTask(job, host, [file], project));
}
