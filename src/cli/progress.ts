/** One line on a terminal that says what a build is doing. Nothing is written to a pipe or a file. */
import { isatty } from "node:tty";
import { writeAll } from "./terminal.js";

const ERASE_LINE = "\r\x1b[K";
const REDRAW_MILLISECONDS = 80;
/** Fits any usual terminal. A line that wraps could not be erased. */
const LONGEST_LINE = 58;

const isWanted = isatty(2) && process.env.TERM !== "dumb";
let drawnAt: number | null = null;

export function showProgress(activity: string): void {
  if (!isWanted) return;
  const now = performance.now();
  if (drawnAt !== null && now - drawnAt < REDRAW_MILLISECONDS) return;
  drawnAt = now;
  writeAll(2, ERASE_LINE + activity.replace(/\p{Cc}/gu, " ").slice(0, LONGEST_LINE));
}

/** Must come before any other output. */
export function clearProgress(): void {
  if (drawnAt !== null) writeAll(2, ERASE_LINE);
  drawnAt = null;
}
