/** Runs a Zig program's entry point, and reports the ways in which it can end. */
import { takeErrorTrace } from "../language/errors.js";
import { currentHost, ProgramExit } from "./host.js";
import { decodeText, encodeText, writeStandardError } from "./text.js";
import { panic, setPanicHandler, ZigPanic } from "../language/panic.js";
import { Bytes } from "../slices/slices.js";

/** What a shell reports for a process that aborted. */
export const PANIC_STATUS = 134;

export interface ProgramOptions {
  /** Calls the `panic` that the root file declares. */
  readonly onPanic?: ((message: Bytes) => void) | undefined;
  /** Turns an error's JavaScript stack into the lines of a trace. By default they are its frames. */
  readonly describeStack?: ((error: Error) => string[]) | undefined;
}

function programFrames(error: Error): string[] {
  return (error.stack ?? "")
    .split("\n")
    .filter((line) => /^\s+at /.test(line) && !/[/\\]prelude[/\\]|\bnode:/.test(line));
}

export function writeLines(lines: readonly string[]): void {
  writeStandardError(lines.map((line) => `${line}\n`).join(""));
}

export function reportPanic(message: string, site: Error, options: ProgramOptions): void {
  writeLines([`panic: ${message}`, ...(options.describeStack ?? programFrames)(site)]);
}

/** The message for an exception that stands for a crash of the Zig program; null for any other. */
export function crashMessage(thrown: Error): string | null {
  if (thrown instanceof ZigPanic) return thrown.message;
  return /call stack size|too much recursion/.test(thrown.message) ? "stack overflow" : null;
}

/** The options of the running program, less the root's panic handler once that has been used. */
let running: ProgramOptions = {};

function handlePanic(thrown: ZigPanic): void {
  const onPanic = running.onPanic;
  if (onPanic !== undefined) {
    // The root's handler may panic in turn.
    exitOnPanic({ ...running, onPanic: undefined });
    const text = encodeText(thrown.message);
    onPanic(new Bytes(text, 0, text.length));
  }
  reportPanic(thrown.message, thrown, running);
  currentHost().exit(PANIC_STATUS);
}

/** Zig runs no `defer` after a panic, so the program ends where the panic is. */
export function exitOnPanic(options: ProgramOptions): void {
  running = options;
  setPanicHandler(handlePanic);
}

/** `std.debug.defaultPanic`, which passes over the root's own handler. */
export function defaultPanicHandler(message: Bytes): never {
  running = { ...running, onPanic: undefined };
  return panic(decodeText(message.toTypedArray()));
}

export function dumpStack(): void {
  writeLines((running.describeStack ?? programFrames)(new Error()));
}

/** Runs `start` on the current host, and gives the exit status. */
export function runProgram(start: () => number, options: ProgramOptions = {}): number {
  exitOnPanic(options);
  return statusOf(start, options);
}

/** Runs code that may exit or crash, and then takes the panic handler away. */
export function statusOf(start: () => number, options: ProgramOptions): number {
  try {
    return start();
  } catch (thrown) {
    if (thrown instanceof ProgramExit) return thrown.status;
    const message = thrown instanceof Error ? crashMessage(thrown) : null;
    if (message === null) throw thrown;
    reportPanic(message, thrown as Error, options);
    return PANIC_STATUS;
  } finally {
    setPanicHandler(null);
  }
}

/** Prints the places that the latest error was returned from. Only Debug code records them. */
export function dumpErrorTrace(): void {
  writeLines(takeErrorTrace());
}

export function exitProgram(status: number): never {
  return currentHost().exit(status);
}
