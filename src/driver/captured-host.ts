import type * as Prelude from "../../prelude/internal.js";
import type { RunOptions } from "./api.js";

/** A program's streams and exit, for running it inside a process that must outlive it. */
export function capturedHost(
  prelude: typeof Prelude,
  options: Pick<RunOptions, "file" | "arguments" | "environment" | "stdin" | "onOutput">,
): Pick<Prelude.Host, "arguments" | "environment" | "read" | "write" | "isTerminal" | "exit"> {
  let unread = options.stdin ?? new Uint8Array();
  let hasExited = false;
  return {
    arguments: [options.file, ...(options.arguments ?? [])],
    environment: options.environment ?? {},
    read(_descriptor, into) {
      const chunk = unread.subarray(0, into.length);
      into.set(chunk);
      unread = unread.subarray(chunk.length);
      return chunk.length;
    },
    write(descriptor, data) {
      // Exiting unwinds the stack here, and Zig would run none of the `defer`s on the way.
      if (!hasExited) options.onOutput?.(descriptor === 1 ? "stdout" : "stderr", data.slice());
    },
    isTerminal: () => false,
    exit(status) {
      hasExited = true;
      throw new prelude.ProgramExit(status);
    },
  };
}
