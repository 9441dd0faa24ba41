/** Carries out the tasks of a job, as the main thread asks for them. */
import { parentPort, workerData } from "node:worker_threads";
import type { CompilerHost } from "../driver/api.js";
import {
  compile,
  compileToCheck,
  compileToRun,
  type Compilation,
  type Request,
} from "../driver/compile.js";
import { baseName } from "../driver/paths.js";
import { renderReport } from "../driver/report.js";
import type { Generated } from "../emit/index.js";
import { diskHost } from "../node/index.js";
import { stampOf } from "../node/stamp.js";
import { explainName } from "../representation/explain.js";
import { finishBuild } from "./build.js";
import { reportFault } from "./faults.js";
import { init } from "./init.js";
import { checkInputs } from "./inputs.js";
import { inspect } from "./inspect.js";
import { STATUS, type Job, type Report } from "./job.js";
import { launch } from "./launch.js";
import { clearProgress, showProgress } from "./progress.js";
import { planTasks, type Task } from "./tasks.js";
import { writeAll } from "./terminal.js";
import { finishTypes } from "./types.js";

const job = workerData as Job;
const report = (message: Report): void => parentPort!.postMessage(message);
const watched = new Map<string, Uint8Array>();

/** An unchanged file is the same object each round, by which the checker knows its parsed form. */
function readWatched(disk: CompilerHost, path: string): Uint8Array | null {
  report({ path, stamp: stampOf(path) });
  const bytes = disk.readFile(path);
  if (bytes === null) return null;
  const earlier = watched.get(path);
  if (earlier !== undefined && Buffer.compare(earlier, bytes) === 0) return earlier;
  watched.set(path, bytes);
  return bytes;
}

function makeHost(): CompilerHost {
  const disk = diskHost();
  return job.options.watch ? { ...disk, readFile: (path) => readWatched(disk, path) } : disk;
}

function hostFor({ files: [file], options }: Task): CompilerHost {
  const host = makeHost();
  return {
    ...host,
    zigLibDirectory: options.zigLibDirectory ?? host.zigLibDirectory,
    readFile(path) {
      if (job.command !== "inspect") showProgress(`compiling ${baseName(file)}: ${baseName(path)}`);
      return host.readFile(path);
    },
  };
}

function compileFor(options: Omit<Request, "goal">): Compilation {
  if (job.command === "check") return compileToCheck(options);
  if (job.command === "run") return compileToRun(options);
  return compile({ ...options, goal: job.command === "test" ? "tests" : "library" });
}

function printExplanation({ lowered }: Generated, name: string): number {
  const lines = explainName(lowered, name);
  if (lines === null) writeAll(2, `error: the program uses nothing named '${name}'\n`);
  else writeAll(1, `${lines.join("\n")}\n`);
  return lines === null ? STATUS.zigFault : STATUS.success;
}

async function carryOut(task: Task): Promise<number> {
  const [file, ...furtherFiles] = task.files;
  const options = { ...task.options, host: hostFor(task), file, furtherFiles };
  if (job.command === "inspect") return inspect(options, options.port);
  const compilation = compileFor({ ...options, onDump: (text) => writeAll(1, text) });
  clearProgress();
  const { generated, diagnostics } = compilation;
  writeAll(2, renderReport(compilation, { color: job.color }));
  if (generated === null) return STATUS.zigFault;
  if (options.explain !== undefined) return printExplanation(generated, options.explain);
  if (job.command === "build") return finishBuild(generated, task, options);
  if (job.command === "types") await finishTypes(generated, file, options);
  if (job.command !== "run" && job.command !== "test") return STATUS.success;
  const status = await launch(generated, task, job.programArguments);
  // Zig code leaves its state in the runtime, so the next task gets a new worker.
  process.exit(status === STATUS.success && diagnostics.length > 0 ? STATUS.zigFault : status);
}

async function answer(index: number): Promise<number> {
  if (job.command === "init") {
    init();
    return STATUS.success;
  }
  const tasks = planTasks(job, makeHost());
  for (const task of tasks) {
    // A root that has gone must still be watched, or its return would be missed.
    if (job.options.watch) for (const path of task.files) report({ path, stamp: stampOf(path) });
    checkInputs(job.command, task);
  }
  report({ taskCount: tasks.length });
  // The settings may have been edited since the tasks were counted.
  const task = tasks[index];
  if (task === undefined) return STATUS.success;
  if (job.command === "test" && tasks.length > 1) writeAll(2, `${task.files[0]}:\n`);
  return carryOut(task);
}

// In a worker of Bun's, `process.exit` returns to its caller and loses the status.
if ("Bun" in globalThis) {
  process.exit = (status) => {
    report({ status: Number(status ?? 0), isSpent: true });
    for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  };
}

parentPort!.on("message", (index: number) => {
  void answer(index)
    .finally(clearProgress)
    .catch(reportFault)
    .then((status) => report({ status }));
});
