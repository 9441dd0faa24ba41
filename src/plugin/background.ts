/** Runs tasks one at a time in a worker, which never keeps an idle process alive. */
import { once } from "node:events";
import { Worker, type WorkerOptions } from "node:worker_threads";
import type { Tasks } from "./tasks.js";

const STACK_MEGABYTES = 256;
/** A used worker is quicker than a new one, but the compiler's interned types only ever grow. */
const TASKS_PER_WORKER = 30;

export interface Question {
  readonly task: keyof Tasks;
  readonly argument: unknown;
}

export type Answer = { readonly result: unknown } | { readonly fault: Error };

export const WORKER_URL: URL = new URL("./worker.js", import.meta.url);

/**
 * Inherited flags would load the caller's loaders, ours among them, into a worker too. Under
 * `node --watch`, a worker would also report its imports among its answers.
 */
export function isolated(): WorkerOptions {
  const env = { ...process.env };
  delete env.NODE_OPTIONS;
  delete env.WATCH_REPORT_DEPENDENCIES;
  return { execArgv: [], env };
}

export class Background {
  private worker: Worker | null = null;
  private tasksDone = 0;
  private queue: Promise<unknown> = Promise.resolve();

  run<Name extends keyof Tasks>(
    task: Name,
    argument: Parameters<Tasks[Name]>[0],
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    const result = this.queue.then(() => this.ask({ task, argument }));
    this.queue = result.catch(() => undefined);
    return result as Promise<Awaited<ReturnType<Tasks[Name]>>>;
  }

  private async ask(question: Question): Promise<unknown> {
    const worker = (this.worker ??= new Worker(WORKER_URL, {
      ...isolated(),
      resourceLimits: { stackSizeMb: STACK_MEGABYTES },
    }));
    let isSound = false;
    try {
      worker.ref();
      worker.postMessage(question);
      const [answer] = (await once(worker, "message")) as [Answer];
      if ("fault" in answer) throw answer.fault;
      isSound = true;
      return answer.result;
    } finally {
      worker.unref();
      if (!isSound || ++this.tasksDone % TASKS_PER_WORKER === 0) {
        this.worker = null;
        void worker.terminate();
      }
    }
  }
}
