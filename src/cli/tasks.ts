/** Turns a call into the compilations that it asks for, with the settings that apply to each. */
import type { CompilerHost, Mode } from "../driver/api.js";
import { relativePath, resolvePath } from "../driver/paths.js";
import { findProjectFolder, SCRIPT_NAME } from "../project/manifest.js";
import type { ChosenModules } from "../project/modules.js";
import type { Options } from "../project/options.js";
import { Project } from "../project/project.js";
import { findProjectRoots } from "../project/roots.js";
import {
  findSettings,
  isZigPath,
  mergeOptions,
  optionsFor,
  type Settings,
} from "../project/settings.js";
import { UsageError, type Job } from "./job.js";

export interface Task {
  /** Only `build` compiles several together. */
  readonly files: readonly [string, ...string[]];
  readonly options: Options & {
    readonly mode: Mode;
    readonly isPartial: boolean;
    readonly chosen: ChosenModules | undefined;
  };
  /** The call named no root, so these are all that the project has. */
  readonly isWholeProject: boolean;
}

interface Root {
  readonly file: string;
  /** Present if the project's script gave the root. */
  readonly chosen?: ChosenModules;
}

function makeTask(
  job: Job,
  host: CompilerHost,
  roots: readonly [Root, ...Root[]],
  project: Settings | null,
): Task {
  const files = roots.map(({ file }) => file) as [string, ...string[]];
  const stored = optionsFor(host, job.command, project ?? findSettings(host, files[0]), files);
  const folder = roots.find((root) => root.chosen)?.chosen?.folder;
  const chosen =
    folder === undefined
      ? undefined
      : { folder, modules: roots.flatMap((root) => root.chosen?.modules ?? []) };
  // Zig never checks what nothing uses, so a whole project is bound to have stale declarations.
  const defaults =
    folder === undefined
      ? {}
      : {
          keepGoing: true,
          outputDirectory: relativePath(host.currentDirectory, `${folder}/zig-out/ts`),
        };
  const options = { ...defaults, ...mergeOptions(job.command, stored.options, job.options) };
  const isWholeProject = job.files.length === 0;
  const isPartial = stored.isPartial && !(isWholeProject && job.command === "build");
  const isForImport = ["build", "types", "inspect"].includes(job.command);
  const mode = options.mode ?? (isForImport ? "ReleaseSafe" : "Debug");
  return { files, options: { ...options, mode, isPartial, chosen }, isWholeProject };
}

/** The roots that the project's script gives for the names; null where there is no project to ask. */
function askProject(
  job: Job,
  host: CompilerHost,
  names: readonly string[],
  settings: Settings | null,
): Root[] | null {
  const folder = findProjectFolder(
    host,
    resolvePath(host.currentDirectory, settings?.directory ?? "."),
  );
  if (folder === null) return null;
  const { options } = makeTask(job, host, [{ file: `${folder}/${SCRIPT_NAME}` }], settings);
  const zigLibDirectory = options.zigLibDirectory ?? host.zigLibDirectory;
  const project = new Project({ ...options, host: { ...host, zigLibDirectory } }, folder);
  const goal = job.command === "run" ? "program" : job.command === "test" ? "tests" : "library";
  return findProjectRoots(project, goal, names).map(({ file, module }) => ({
    file: relativePath(host.currentDirectory, file),
    chosen: { folder, modules: [module] },
  }));
}

export function planTasks(job: Job, host: CompilerHost): Task[] {
  const settings = job.files.some(isZigPath) ? null : findSettings(host);
  const named = [...new Set(job.files.length > 0 ? job.files : settings?.roots)];
  const names = named.filter((root) => !isZigPath(root));
  const asked =
    names.length > 0 || named.length === 0 ? askProject(job, host, names, settings) : null;
  const files = named.filter((root) => asked === null || isZigPath(root));
  const [first, ...others] = [...files.map((file) => ({ file })), ...(asked ?? [])];
  if (first === undefined) {
    throw new UsageError("name a Zig file, or list the roots in zig2ts.json (see `zig2ts init`)");
  }
  if (others.length > 0 && ["run", "inspect"].includes(job.command)) {
    throw new UsageError(`${job.command} takes one root; name it`);
  }
  const project = job.files.length === 0 ? settings : null;
  if (job.command === "build") return [makeTask(job, host, [first, ...others], project)];
  return [first, ...others].map((root) => makeTask(job, host, [root], project));
}
