/** Carries out one job, and ends with its exit status. */
import { parentPort, workerData } from "node:worker_threads";
import type { CompileOptions, CompilerHost } from "../driver/api.js";
import { compile, compileToCheck, compileToRun, type Compilation } from "../driver/compile.js";
import { renderReport } from "../driver/report.js";
import { diskHost } from "../node/index.js";
import { finishBuild } from "./build.js";
import { reportFault } from "./faults.js";
import { STATUS, type FileRead, type Job } from "./job.js";
import { launch } from "./launch.js";
import { stampOf } from "./stamp.js";
import { writeAll } from "./terminal.js";

function hostFor(job: Job): CompilerHost {
  const disk = diskHost();
  return {
    ...disk,
    zigLibDirectory: job.zigLibDirectory ?? disk.zigLibDirectory,
    readFile(path) {
      if (job.watch) parentPort?.postMessage({ path, stamp: stampOf(path) } satisfies FileRead);
      return disk.readFile(path);
    },
  };
}

function compileFor(job: Job, options: CompileOptions): Compilation {
  switch (job.command) {
    case "build":
      return compile({ ...options, goal: "library" });
    case "check":
      return compileToCheck(options);
    case "run":
      return compileToRun(options);
    case "test":
      return compile({ ...options, goal: "tests", filter: job.filter, keepGoing: job.keepGoing });
  }
}

async function carryOut(job: Job): Promise<number> {
  const { file, mode, modules, wideUsize, zigVersion, target, externs } = job;
  const options = {
    host: hostFor(job),
    file,
    mode,
    modules,
    wideUsize,
    zigVersion,
    target,
    externs,
  };
  const compilation = compileFor(job, options);
  const { generated, diagnostics } = compilation;
  writeAll(2, renderReport(compilation, { color: job.color }));
  if (generated === null) return STATUS.zigFault;
  if (job.command === "build") await finishBuild(generated, job, options);
  if (job.command === "build" || job.command === "check") return STATUS.success;
  const status = await launch(generated, job);
  return status === STATUS.success && diagnostics.length > 0 ? STATUS.zigFault : status;
}

process.exit(await carryOut(workerData as Job).catch((thrown: unknown) => reportFault(thrown)));
