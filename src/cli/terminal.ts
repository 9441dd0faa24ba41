/** Writes straight to descriptors, since a worker's streams lose what is unsent when it exits. */
import { isatty } from "node:tty";
import { writeSync } from "node:fs";

const BROKEN_PIPE_STATUS = 141;
const RETRY_MILLISECONDS = 1;

export function writeAll(descriptor: 1 | 2, text: string | Uint8Array): void {
  const bytes = typeof text === "string" ? Buffer.from(text) : text;
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (thrown) {
      const { code } = thrown as NodeJS.ErrnoException;
      if (code === "EPIPE") process.exit(BROKEN_PIPE_STATUS);
      if (code !== "EAGAIN") throw thrown;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
}

export function writeError(message: string): void {
  writeAll(2, `error: ${message}\n`);
}

export function writeWarning(message: string, cause: unknown): void {
  const [summary] = (cause instanceof Error ? cause.message : String(cause)).split("\n");
  writeAll(2, `warning: ${message}: ${summary}\n`);
}

export function wantsColor(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR !== undefined && NO_COLOR !== "") return false;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== "0";
  return isatty(2) && TERM !== "dumb";
}
