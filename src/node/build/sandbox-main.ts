/**
 * The process that carries out one task, which it reads from its standard input. A worker does the
 * work, and the main thread ends it if it takes too much time or memory.
 */
import { text } from "node:stream/consumers";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { BuildFailure } from "../../project/build-runner.js";
import { Confinement } from "./confinement.js";
import { runGenerator } from "./generator.js";
import type { Input } from "./inputs.js";
import { LIMIT_VARIABLES } from "./sandbox.js";
import { runScripts } from "./script.js";
import type { Failure, Report, Task } from "./tasks.js";

type Message =
  | { readonly input: Input }
  | { readonly isRunning: boolean }
  | { readonly failure: Failure | null };

/** Compiling may have to wait for other generators, so it has longer than running does. */
const SECONDS_TO_COMPILE = 1800;
/** Processor time is what counts, so that a busy machine fails no build. Sleep counts this much less. */
const WAITING_FACTOR = 10;
const WATCH_MILLISECONDS = 50;
const MEGABYTE = 1 << 20;

function supervise(task: Task): Promise<Report> {
  const { seconds, megabytes } = task.workspace.limits;
  const subject = task.kind === "script" ? "it" : `generator '${task.name}'`;
  const inputs: Input[] = [];
  const worker = new Worker(new URL(import.meta.url), {
    workerData: task,
    resourceLimits: {
      stackSizeMb: 256,
      maxYoungGenerationSizeMb: 192,
      maxOldGenerationSizeMb: 2 * megabytes,
    },
  });
  return new Promise((resolve, reject) => {
    const stop = (excess: string, variable: string): void =>
      resolve({
        inputs,
        failure: {
          message: `${subject} took more than ${excess}; ${variable} sets the limit`,
          details: "",
        },
      });
    const stopForMemory = (): void => stop(`${megabytes} MB of memory`, LIMIT_VARIABLES.megabytes);
    const parent = process.ppid;
    let [limit, used, started] = [
      Math.max(seconds, SECONDS_TO_COMPILE),
      process.cpuUsage(),
      performance.now(),
    ];
    setInterval(() => {
      if (process.ppid !== parent) process.exit(1);
      if (process.memoryUsage.rss() > megabytes * MEGABYTE) stopForMemory();
      const { user, system } = process.cpuUsage(used);
      const waited = (performance.now() - started) / 1000 / WAITING_FACTOR;
      if (Math.max((user + system) / 1e6, waited) > limit)
        stop(`${limit} s`, LIMIT_VARIABLES.seconds);
    }, WATCH_MILLISECONDS);
    worker.on("message", (message: Message) => {
      if ("input" in message) inputs.push(message.input);
      else if ("failure" in message) resolve({ inputs, failure: message.failure });
      else {
        limit = message.isRunning ? seconds : Math.max(seconds, SECONDS_TO_COMPILE);
        [used, started] = [process.cpuUsage(), performance.now()];
      }
    });
    worker.on("error", (error: NodeJS.ErrnoException) =>
      error.code === "ERR_WORKER_OUT_OF_MEMORY" ? stopForMemory() : reject(error),
    );
  });
}

function work(task: Task): void {
  const send = (message: Message): void => parentPort!.postMessage(message);
  const confinement = new Confinement(task, {
    onInput: (input) => send({ input }),
    onRunning: (isRunning) => send({ isRunning }),
  });
  try {
    if (task.kind === "script") runScripts(task, confinement);
    else runGenerator(task, confinement);
    send({ failure: null });
  } catch (thrown) {
    if (!(thrown instanceof BuildFailure)) throw thrown;
    send({ failure: { message: thrown.message, details: thrown.details } });
  }
}

if (isMainThread) {
  const report = await supervise(JSON.parse(await text(process.stdin)) as Task);
  process.stdout.write(JSON.stringify(report), () => process.exit(0));
} else work(workerData as Task);
