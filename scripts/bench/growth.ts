/** What ten times the work costs: in compiling, and in a program that allocates and frees. */
import * as fs from "node:fs";
import { compare, measure, node, type Clock, type Measurement } from "./measure.js";
import { printHeading, printRow } from "./table.js";

const LINES_IN_FILE = 1000;
const LINES_IN_UNIT = 20;
const ALLOCATORS = ["debug", "arena", "fixed", "smp", "page"];
const CHURN_ROUNDS = 100_000;

/** A struct with methods, and a function that uses it and goes on to the next such function. */
function unit(index: number, isLast: boolean): string {
  return `const Tally${index} = struct {
    total: u32 = ${index},
    seen: [4]u8 = @splat(0),

    fn add(tally: *Tally${index}, value: u32) error{Full}!void {
        if (tally.total > 1_000_000) return error.Full;
        tally.seen[value % 4] +%= 1;
        tally.total += value % 100;
    }
};

pub fn step${index}(seed: u32) u32 {
    var tally: Tally${index} = .{};
    for (0..3) |round| {
        tally.add(seed +% @as(u32, @intCast(round))) catch return 0;
    }
    const mixed = tally.total *% 31 +% tally.seen[1];
    return ${isLast ? "mixed" : `step${index + 1}(mixed)`};
}

`;
}

function writeProject(folder: string, lines: number): string {
  fs.mkdirSync(folder, { recursive: true });
  const units = LINES_IN_FILE / LINES_IN_UNIT;
  const calls = Array.from({ length: lines / LINES_IN_FILE }, (_, file) => {
    const text = Array.from({ length: units }, (_, index) => unit(index, index === units - 1));
    fs.writeFileSync(`${folder}/part${file}.zig`, text.join(""));
    return `    value = @import("part${file}.zig").step0(value);\n`;
  });
  const print = `    @import("std").debug.print("{d}\\n", .{value});\n`;
  const root = `pub fn main() void {\n    var value: u32 = 1;\n${calls.join("")}${print}}\n`;
  fs.writeFileSync(`${folder}/main.zig`, root);
  return `${folder}/main.zig`;
}

function writeLoop(folder: string, steps: number): string {
  fs.mkdirSync(folder, { recursive: true });
  const source = `pub const hash: u32 = block: {
    @setEvalBranchQuota(${steps + 10});
    var value: u32 = 1;
    for (0..${steps}) |step| value = value *% 31 +% @as(u32, step);
    break :block value;
};
`;
  fs.writeFileSync(`${folder}/loop.zig`, source);
  return `${folder}/loop.zig`;
}

function printGrowth(name: string, [small, large]: Measurement[]): void {
  const peaks = [small!, large!].map(({ peakMegabytes }) => String(Math.round(peakMegabytes)));
  printRow(name, small!.seconds, large!.seconds, ...peaks);
}

export function timeGrowth(cache: string, rounds: number, clock: Clock): void {
  printHeading("Ten times the work", "Small s", "Large s", "Small MB", "Large MB");
  const sources = [
    ["build, 10,000 lines", writeProject, 10_000],
    ["build, 100,000 comptime steps", writeLoop, 100_000],
  ] as const;
  for (const [name, write, size] of sources) {
    const builds = [size, 10 * size].map((each) => {
      const folder = `${cache}/${write.name}-${each}`;
      return node("dist/cli.js", "build", write(folder, each), "-o", `${folder}/out`);
    });
    printGrowth(name, compare(builds, rounds, clock));
  }

  const output = `${cache}/churn`;
  measure(node("dist/cli.js", "build", "bench/memory/churn.zig", "-o", output, "--emit", "js"));
  for (const allocator of ALLOCATORS) {
    const runs = [CHURN_ROUNDS, 10 * CHURN_ROUNDS].map((count) =>
      node(`${output}/churn.main.js`, allocator, String(count)),
    );
    printGrowth(`churn, ${allocator} allocator`, compare(runs, 1, clock));
  }
}
