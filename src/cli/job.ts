/** What the main thread asks of the worker, and what it hears back. */
import type { Command, Options } from "../project/options.js";

export interface Job {
  readonly command: Command;
  /** The roots that the call names, if any. */
  readonly files: readonly string[];
  readonly programArguments: readonly string[];
  readonly options: Options;
  readonly color: boolean;
}

export interface FileRead {
  readonly path: string;
  readonly stamp: string;
}

/**
 * The worker is sent the index of a task. It reports how many the job has, each file that it reads
 * if it is watching, and last the status. After running Zig code, it exits with the status instead,
 * or says that it is spent.
 */
export type Report =
  | FileRead
  | { readonly taskCount: number }
  | { readonly status: number; readonly isSpent?: boolean };

export const STATUS = {
  success: 0,
  zigFault: 1,
  outOfDate: 1,
  wrongCall: 2,
  internalFault: 70,
  crash: 134,
} as const;

/** The call cannot be carried out as given. The message says why, and is all that is shown. */
export class UsageError extends Error {}
