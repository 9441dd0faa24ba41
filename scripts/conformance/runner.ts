/** One worker at a time, kept warm between cases and replaced after a fault or a timeout. */
import { StringDecoder } from "node:string_decoder";
import { Worker } from "node:worker_threads";
import { diskHost } from "../../src/node/index.js";
import type { Observation } from "./judge.js";
import type { Case, Report } from "./worker.js";

const LONGEST_OUTPUT = 1 << 24;

export interface Run {
  readonly seen: Observation;
  testNames: readonly string[];
  /** What the command line would print of the compilation. */
  report: string;
  /** The JavaScript stack of an internal fault. */
  stack: string;
}

export function emptyRun(): Run {
  const seen = { errors: [], stdout: "", stderr: "", status: null, fault: null };
  return { seen, testNames: [], report: "", stack: "" };
}

export class Runner {
  private worker: Worker | null = null;
  private cases = 0;
  private readonly casesPerWorker: number;

  /** Each case leaves a copy of the prelude and its interned types behind in its worker. */
  constructor(casesPerWorker = 40) {
    this.casesPerWorker = casesPerWorker;
  }

  async run(job: Case, timeoutSeconds: number): Promise<Run> {
    const worker = (this.worker ??= new Worker(
      `${diskHost().packageDirectory}/dist/development/conformance-worker.js`,
      {
        resourceLimits: { stackSizeMb: 256, maxOldGenerationSizeMb: 2048 },
      },
    ));
    const run = emptyRun();
    const { seen } = run;
    // A character may be written a byte at a time.
    const decoders = { stdout: new StringDecoder(), stderr: new StringDecoder() };
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((finish) => {
      const stop = (fault: string): void => {
        seen.fault = fault;
        finish();
      };
      timer = setTimeout(() => stop(`timeout: over ${timeoutSeconds} s`), timeoutSeconds * 1000);
      worker.on("error", (error) => stop(`crash: ${error.message}`));
      worker.on("message", (report: Report) => {
        if (report.kind === "compiled") {
          seen.errors = report.errors;
          run.report = report.report;
        } else if (report.kind === "tests") run.testNames = report.names;
        else if (report.kind === "output") {
          if (seen[report.stream].length > LONGEST_OUTPUT) stop("crash: too much output");
          else seen[report.stream] += decoders[report.stream].write(report.data);
        } else if (report.kind === "exit") {
          seen.status = report.status;
          finish();
        } else {
          run.stack = report.text;
          const [message, frame = ""] = report.text.split("\n");
          stop(`crash: ${message} ${frame.replace(/\(.*/, "").trim()}`);
        }
      });
      worker.postMessage(job);
    });
    clearTimeout(timer);
    seen.stdout += decoders.stdout.end();
    seen.stderr += decoders.stderr.end();
    worker.removeAllListeners("message").removeAllListeners("error");
    if (seen.fault !== null || ++this.cases % this.casesPerWorker === 0) await this.close();
    return run;
  }

  async close(): Promise<void> {
    await this.worker?.terminate();
    this.worker = null;
  }
}
