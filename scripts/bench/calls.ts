/** What it costs to call a library through its plain API. bench/calls/ has the library and its caller. */
import * as fs from "node:fs";
import { measure, node } from "./measure.js";
import { printHeading, printRow } from "./table.js";

type Pair = readonly [plain: number, baseline: number];

interface Costs {
  readonly numbers: Pair;
  readonly ascii: Pair;
  readonly accented: Pair;
  readonly memory: readonly number[];
}

export function timeCalls(cache: string): void {
  const output = `${cache}/calls`;
  measure(node("dist/cli.js", "build", "bench/calls/library.zig", "-o", output, "--emit", "js"));
  fs.copyFileSync("bench/calls/measure.mjs", `${output}/measure.mjs`);
  const { printed } = measure(node("--expose-gc", `${output}/measure.mjs`));
  const { numbers, ascii, accented, memory } = JSON.parse(printed) as Costs;
  printHeading("Calls through the plain API", "Plain API", "Baseline", "Ratio");
  for (const [name, [plain, baseline]] of [
    ["Two numbers in and one out, ns; against the translated function", numbers],
    ["1 MB of ASCII in and out, ms; against TextEncoder and TextDecoder", ascii],
    ["1 MB of other text, likewise", accented],
  ] as const)
    printRow(name, plain, baseline, plain / baseline);
  const sizes = memory.map((size) => size.toFixed(1)).join(", ");
  console.log(`\nMB in use after each 250,000 rounds of calls that allocate: ${sizes}.`);
}
