/** The main thread's side of a job. The work happens in workers, since only they can have a big stack. */
import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { stampOf } from "../node/stamp.js";
import { STATUS, type FileRead, type Job, type Report } from "./job.js";
import { writeAll, writeError } from "./terminal.js";

/** Holds more calls than the 16 MB that Zig gives a program, at JavaScript's larger frames. */
const STACK_MEGABYTES = 256;
const POLL_MILLISECONDS = 50;
/** Interned types and keys outlive a compilation, so a worker is replaced now and then. */
const ROUNDS_PER_WORKER = 30;

/** A worker serves many rounds, so that it keeps its optimized code and the parsed std. */
class Runner {
  private worker: Worker | null = null;
  private roundsDone = 0;
  private readonly job: Job;
  /** The files that the latest round read, when watching. */
  reads: FileRead[] = [];

  constructor(job: Job) {
    this.job = job;
  }

  /** Carries out every task of the job, and gives the first status that is not success. */
  async round(): Promise<number> {
    this.reads = [];
    let status: number = STATUS.success;
    for (let [index, count] = [0, 1]; index < count; index++) {
      const result = await this.ask(index, (reported) => (count = reported));
      status ||= result;
    }
    if (++this.roundsDone % ROUNDS_PER_WORKER === 0) await this.stop();
    return status;
  }

  async stop(): Promise<void> {
    const { worker } = this;
    this.worker = null;
    await worker?.terminate();
  }

  private ask(index: number, onCount: (count: number) => void): Promise<number> {
    const worker = (this.worker ??= new Worker(new URL("./worker.js", import.meta.url), {
      workerData: this.job,
      // Left unconnected: opening Node's own streams would make the descriptors non-blocking.
      stdout: true,
      stderr: true,
      resourceLimits: { stackSizeMb: STACK_MEGABYTES, maxYoungGenerationSizeMb: 192 },
    }));
    worker.postMessage(index);
    return new Promise((resolve) => {
      const end = (status: number): void => {
        if (this.worker === worker) this.worker = null;
        resolve(status);
      };
      for (const event of ["message", "exit", "error"]) worker.removeAllListeners(event);
      worker.on("message", (report: Report) => {
        if ("status" in report && report.isSpent === true) {
          worker.removeAllListeners("exit").unref();
          void worker.terminate();
          end(report.status);
        } else if ("status" in report) resolve(report.status);
        else if ("taskCount" in report) onCount(report.taskCount);
        else this.reads.push(report);
      });
      worker.on("exit", end);
      worker.on("error", (error: NodeJS.ErrnoException) => {
        const isMemory = error.code === "ERR_WORKER_OUT_OF_MEMORY";
        writeError(isMemory ? "out of memory" : String(error));
        end(isMemory ? STATUS.crash : STATUS.internalFault);
      });
    });
  }
}

export async function runOnce(job: Job): Promise<number> {
  const runner = new Runner(job);
  const status = await runner.round();
  await runner.stop();
  return status;
}

/** Polling sees every editor's way of saving, and files that do not exist yet. */
export async function watch(job: Job): Promise<number> {
  const runner = new Runner(job);
  for (let isFirst = true; ; isFirst = false) {
    const status = await runner.round();
    if (isFirst && status === STATUS.wrongCall) return runner.stop().then(() => status);
    const success = job.command === "test" ? "passed" : "built";
    writeAll(2, `${status === STATUS.success ? success : "failed"}; watching for changes\n`);
    while (runner.reads.every(({ path, stamp }) => stampOf(path) === stamp))
      await sleep(POLL_MILLISECONDS);
  }
}
