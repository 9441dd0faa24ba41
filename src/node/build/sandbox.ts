/** Carries out a task in another process, where it can be stopped, and waits for the report. */
import { spawnSync } from "node:child_process";
import { totalmem } from "node:os";
import { resolvePath } from "../../driver/paths.js";
import { RunFailure } from "../../project/build-runner.js";
import { stampOf } from "../stamp.js";
import { BuildCache } from "./cache.js";
import type { CompilerHost } from "../../driver/api.js";
import type { GeneratorTask, Limits, Report, ScriptTask, Task, Workspace } from "./tasks.js";

export const LIMIT_VARIABLES = {
  seconds: "ZIG2TS_BUILD_SECONDS",
  megabytes: "ZIG2TS_BUILD_MEGABYTES",
} as const;
const USUAL_LIMITS: Limits = {
  seconds: 600,
  megabytes: Math.max(2048, Math.floor(totalmem() / 2 ** 21)),
};

export function readLimits(): Limits {
  const read = (key: keyof Limits): number => {
    const given = Number(process.env[LIMIT_VARIABLES[key]]);
    return given > 0 && Number.isFinite(given) ? given : USUAL_LIMITS[key];
  };
  return { seconds: read("seconds"), megabytes: read("megabytes") };
}

function carryOut(program: string, task: Task): Report {
  const { status, signal, error, stdout, stderr } = spawnSync(process.execPath, [program], {
    input: JSON.stringify(task),
    // A loader or a debugger that was meant for the user's program must not start in this one.
    env: { ...process.env, NODE_OPTIONS: "", ELECTRON_RUN_AS_NODE: "1" },
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (status === 0) return JSON.parse(stdout) as Report;
  throw new RunFailure(
    `its process ended unexpectedly (${error?.message ?? signal ?? `status ${status}`})`,
    stderr ?? "",
  );
}

/**
 * Gives the folder with the task's files. `key` must hold all that decides them, apart from what the
 * task reads. Throws a `BuildFailure`.
 */
export function runInSandbox(
  host: CompilerHost,
  workspace: Workspace,
  key: unknown,
  describe: (outputFolder: string) => ScriptTask | GeneratorTask,
): string {
  const { directories, limits, readable } = workspace;
  const program = resolvePath(directories.packageDirectory, "dist/sandbox.js");
  // Any other installation of the compiler starts afresh.
  const wholeKey = [key, stampOf(program), directories.zigLibDirectory, readable];
  return new BuildCache(workspace.cacheFolder).resultOf(host, wholeKey, limits, (outputFolder) =>
    carryOut(program, { ...describe(outputFolder), workspace, outputFolder }),
  );
}
