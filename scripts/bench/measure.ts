/** Runs one process, and says how long it took and how much memory it needed. */
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export type Command = readonly [program: string, ...words: string[]];
export type Clock = "wall" | "cpu";

export interface Measurement {
  readonly seconds: number;
  /** Known only for Node processes. */
  readonly peakMegabytes: number;
  readonly printed: string;
}

/** Each Node process adds its peak to this file, one that the program starts included. */
const PEAKS = join(tmpdir(), `zig2ts-bench-${process.pid}`);
const REPORT_PEAK = `data:text/javascript,${encodeURIComponent(`
  import { createRequire } from "node:module";
  const { appendFileSync } = createRequire(process.execPath)("node:fs");
  process.on("exit", () => appendFileSync(${JSON.stringify(PEAKS)}, process.resourceUsage().maxRSS + " "));
`)}`;
const TICKS_PER_SECOND = 100;

export function node(...words: string[]): Command {
  return [process.execPath, ...words];
}

function now(clock: Clock): number {
  if (clock === "wall") return performance.now() / 1000;
  // The user and system time of the children that have ended. Linux only.
  const fields = readFileSync("/proc/self/stat", "utf8")
    .replace(/^.*\) /s, "")
    .split(" ");
  return (Number(fields[13]) + Number(fields[14])) / TICKS_PER_SECOND;
}

export function measure([program, ...words]: Command, clock: Clock = "wall"): Measurement {
  const preload = program === process.execPath ? ["--import", REPORT_PEAK] : [];
  writeFileSync(PEAKS, "0 ");
  const start = now(clock);
  const { status, stdout, stderr } = spawnSync(program, [...preload, ...words], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe"],
  });
  const seconds = now(clock) - start;
  const peak = Math.max(...readFileSync(PEAKS, "utf8").split(" ").map(Number));
  rmSync(PEAKS);
  if (status !== 0) throw new Error(`${words.join(" ")} ended with status ${status}:\n${stderr}`);
  return { seconds, peakMegabytes: peak / 1024, printed: stdout + stderr };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]!;
}

/** Runs the commands in turn, round after round, so that a busy spell falls on all alike. */
export function compare(commands: readonly Command[], rounds: number, clock: Clock): Measurement[] {
  const table = Array.from({ length: rounds }, () => commands.map((each) => measure(each, clock)));
  return commands.map((_, index) => {
    const runs = table.map((round) => round[index]!);
    return {
      seconds: median(runs.map((run) => run.seconds)),
      peakMegabytes: median(runs.map((run) => run.peakMegabytes)),
      printed: runs[0]!.printed,
    };
  });
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}
