/** What the main thread asks of the worker, and what it hears back. */
import type { Command, Options } from "../project/options.js";

/**
 * With the `watch` option, the worker carries out the job at each message, reports each file that
 * it reads, and last its status.
 */
export interface Job {
  readonly command: Command;
  /** The root files. */
  readonly files: readonly string[];
  readonly programArguments: readonly string[];
  readonly options: Options;
  readonly color: boolean;
}

export interface FileRead {
  readonly path: string;
  readonly stamp: string;
}

export const STATUS = {
  success: 0,
  zigFault: 1,
  wrongCall: 2,
  internalFault: 70,
  crash: 134,
} as const;

/** The call cannot be carried out as given. The message says why, and is all that is shown. */
export class UsageError extends Error {}
