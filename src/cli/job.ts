/** What the main thread asks of the worker, and what it hears back. */
import type { Mode, Target } from "../driver/api.js";

export interface Job {
  readonly command: "build" | "run" | "test" | "check" | "types" | "inspect";
  readonly file: string;
  readonly mode: Mode;
  readonly modules: Readonly<Record<string, string>>;
  readonly zigLibDirectory: string | undefined;
  readonly wideUsize: boolean;
  readonly zigVersion: string | undefined;
  readonly target: Target;
  readonly externs: string | undefined;
  readonly color: boolean;
  /** For `types`, the further root files. */
  readonly programArguments: readonly string[];
  readonly filter: string | undefined;
  readonly keepGoing: boolean;
  /** Undefined to print the root module instead. */
  readonly outputDirectory: string | undefined;
  readonly emit: "ts" | "js";
  /** The worker then builds at each message, reports each file that it reads, and last its status. */
  readonly watch: boolean;
  /** 0 is any free one. */
  readonly port: number;
}

export function rootsOf({ command, file, programArguments }: Job): string[] {
  return command === "types" ? [file, ...programArguments] : [file];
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
