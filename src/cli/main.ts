#!/usr/bin/env node
/** The `zig2ts` command. The work happens in a worker, because only a worker can have a big stack. */
import { CommanderError } from "commander";
import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { parseArguments } from "./arguments.js";
import { checkInputs } from "./inputs.js";
import { deferSignals } from "./interruption.js";
import { STATUS, UsageError, type FileRead, type Job } from "./job.js";
import { stampOf } from "../node/stamp.js";
import { writeAll, writeError } from "./terminal.js";

/** Holds more calls than the 16 MB that Zig gives a program, at JavaScript's larger frames. */
const STACK_MEGABYTES = 256;
const POLL_MILLISECONDS = 50;
/** Interned types and keys outlive a compilation, so a worker is replaced now and then. */
const ROUNDS_PER_WORKER = 30;

function startWorker(job: Job): { worker: Worker; ended: Promise<number> } {
  const worker = new Worker(new URL("./worker.js", import.meta.url), {
    workerData: job,
    // Left unconnected: opening Node's own streams would make the descriptors non-blocking.
    stdout: true,
    stderr: true,
    resourceLimits: { stackSizeMb: STACK_MEGABYTES, maxYoungGenerationSizeMb: 192 },
  });
  const ended = new Promise<number>((resolve) => {
    worker.on("exit", resolve);
    worker.on("error", (error: NodeJS.ErrnoException) => {
      const isMemory = error.code === "ERR_WORKER_OUT_OF_MEMORY";
      writeError(isMemory ? "out of memory" : String(error));
      resolve(isMemory ? STATUS.crash : STATUS.internalFault);
    });
  });
  return { worker, ended };
}

/**
 * Polling sees every editor's way of saving, and files that do not exist yet. One worker serves
 * many rounds, so that it keeps its optimized code, the parsed std and what it has formatted.
 */
async function watch(job: Job): Promise<never> {
  for (;;) {
    const { worker, ended } = startWorker(job);
    let isAlive = true;
    void ended.then(() => (isAlive = false));
    for (let round = 0; isAlive && round < ROUNDS_PER_WORKER; round++) {
      const reads: FileRead[] = job.files.map((path) => ({ path, stamp: stampOf(path) }));
      const finished = new Promise<number>((resolve) => {
        worker.removeAllListeners("message").on("message", (report: FileRead | number) => {
          if (typeof report === "number") resolve(report);
          else reads.push(report);
        });
      });
      worker.postMessage("build");
      const status = await Promise.race([finished, ended]);
      writeAll(2, `${status === STATUS.success ? "built" : "failed"}; watching for changes\n`);
      while (reads.every(({ path, stamp }) => stampOf(path) === stamp))
        await sleep(POLL_MILLISECONDS);
    }
    await worker.terminate();
  }
}

async function main(): Promise<number> {
  try {
    const job = parseArguments(process.argv.slice(2));
    checkInputs(job);
    if (job.command === "build") deferSignals();
    return await (job.options.watch ? watch(job) : startWorker(job).ended);
  } catch (thrown) {
    if (thrown instanceof CommanderError) {
      return thrown.exitCode === 0 ? STATUS.success : STATUS.wrongCall;
    }
    if (!(thrown instanceof UsageError)) throw thrown;
    writeError(thrown.message);
    return STATUS.wrongCall;
  }
}

process.exitCode = await main();
