/** Carries out one job, and ends with its exit status. */
import { parentPort, workerData } from "node:worker_threads";
import type { CompileOptions, CompilerHost } from "../driver/api.js";
import { compile, compileToCheck, compileToRun, type Compilation } from "../driver/compile.js";
import { baseName } from "../driver/paths.js";
import { renderReport } from "../driver/report.js";
import { diskHost } from "../node/index.js";
import { stampOf } from "../node/stamp.js";
import { finishBuild } from "./build.js";
import { reportFault } from "./faults.js";
import { inspect } from "./inspect.js";
import { STATUS, type FileRead, type Job } from "./job.js";
import { launch } from "./launch.js";
import { clearProgress, showProgress } from "./progress.js";
import { writeAll } from "./terminal.js";
import { finishTypes } from "./types.js";

const watched = new Map<string, Uint8Array>();

/** An unchanged file is the same object each round, by which the checker knows its parsed form. */
function readWatched(disk: CompilerHost, path: string): Uint8Array | null {
  parentPort!.postMessage({ path, stamp: stampOf(path) } satisfies FileRead);
  const bytes = disk.readFile(path);
  if (bytes === null) return null;
  const earlier = watched.get(path);
  if (earlier !== undefined && Buffer.compare(earlier, bytes) === 0) return earlier;
  watched.set(path, bytes);
  return bytes;
}

function hostFor(job: Job, file: string): CompilerHost {
  const disk = diskHost();
  return {
    ...disk,
    zigLibDirectory: job.options.zigLibDirectory ?? disk.zigLibDirectory,
    readFile(path) {
      if (job.command !== "inspect") showProgress(`compiling ${baseName(file)}: ${baseName(path)}`);
      return job.options.watch ? readWatched(disk, path) : disk.readFile(path);
    },
  };
}

function compileFor(job: Job, options: CompileOptions): Compilation {
  switch (job.command) {
    case "build":
    case "types":
    case "inspect":
      return compile({ ...options, goal: "library" });
    case "check":
      return compileToCheck(options);
    case "run":
      return compileToRun(options);
    case "test":
      return compile({ ...options, goal: "tests" });
  }
}

async function carryOut(job: Job, file: string): Promise<number> {
  const isForImport = ["build", "types", "inspect"].includes(job.command);
  const mode = job.options.mode ?? (isForImport ? "ReleaseSafe" : "Debug");
  const options = { ...job.options, mode, host: hostFor(job, file), file };
  if (job.command === "inspect") return inspect(options, job.options.port);
  const compilation = compileFor(job, options);
  clearProgress();
  const { generated, diagnostics } = compilation;
  writeAll(2, renderReport(compilation, { color: job.color }));
  if (generated === null) return STATUS.zigFault;
  if (job.command === "build") await finishBuild(generated, job, options);
  if (job.command === "types") await finishTypes(generated, file);
  if (job.command !== "run" && job.command !== "test") return STATUS.success;
  const status = await launch(generated, job, file);
  return status === STATUS.success && diagnostics.length > 0 ? STATUS.zigFault : status;
}

async function carryOutAll(job: Job): Promise<number> {
  let status: number = STATUS.success;
  for (const file of job.files) {
    const result = await carryOut(job, file).finally(clearProgress).catch(reportFault);
    status ||= result;
  }
  return status;
}

const job = workerData as Job;
if (!job.options.watch) process.exit(await carryOutAll(job));
parentPort!.on(
  "message",
  () => void carryOutAll(job).then((status) => parentPort!.postMessage(status)),
);
