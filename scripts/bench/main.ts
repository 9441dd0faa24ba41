/** Times the programs in bench/ as zig2ts builds them, as WebAssembly, and through wasm2js. */
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { parseArgs } from "node:util";

import { findZig } from "../zig.js";
import { timeBytes } from "./bytes.js";
import { timeCalls } from "./calls.js";
import { timeGrowth } from "./growth.js";
import { compare, geometricMean, measure, node, type Clock, type Command } from "./measure.js";
import { printHeading, printRow } from "./table.js";
import { timeUntuned } from "./untuned.js";
import { timeRebuild } from "./watch.js";

const USAGE = `Usage: npm run -s bench -- [options] [PROGRAM...]

  --only TABLE    ReleaseFast, ReleaseSafe, untuned, bytes, compile, growth or calls; may be repeated (default: all)
  --rounds N      runs of each, of which the median counts (default: 5)
  --clock CLOCK   wall, or cpu for a busy Linux machine (default: wall)
`;
const CACHE = ".zig-cache/bench";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: {
      type: "string",
      multiple: true,
      default: ["ReleaseFast", "ReleaseSafe", "untuned", "bytes", "compile", "growth", "calls"],
    },
    rounds: { type: "string", default: "5" },
    clock: { type: "string", default: "wall" },
    help: { type: "boolean" },
  },
});
const rounds = Number(values.rounds);
const clock = values.clock as Clock;
const zig = findZig();
const programs = fs
  .readdirSync("bench")
  .filter((file) => file.endsWith(".zig"))
  .map((file) => file.replace(/\.zig$/, ""))
  .filter((name) => positionals.length === 0 || positionals.includes(name));

function toWasm(name: string, output: string, ...flags: string[]): Command {
  const target = ["-target", "wasm32-wasi"];
  return [zig, "build-exe", `bench/${name}.zig`, ...target, ...flags, `-femit-bin=${output}`];
}

/** The peers take minutes to build and depend only on the source, so they are kept. */
function buildPeers(name: string, mode: string): [wasm: string, script: string] {
  const hash = createHash("sha256")
    .update(fs.readFileSync(`bench/${name}.zig`))
    .digest("hex");
  const stem = `${CACHE}/${name}-${mode}-${hash.slice(0, 12)}`;
  const [wasm, script] = [`${stem}.wasm`, `${stem}.js`];
  if (!fs.existsSync(wasm)) measure(toWasm(name, wasm, "-O", mode, "-fstrip"));
  if (!fs.existsSync(script)) {
    const features = ["--enable-bulk-memory", "--enable-nontrapping-float-to-int"];
    const flags = ["-O", "--emscripten", ...features];
    measure(node("node_modules/binaryen/bin/wasm2js", wasm, ...flags, "-o", script));
  }
  return [wasm, script];
}

function timeRuns(mode: string): void {
  const times = ["wasm s", "zig2ts s", "wasm2js s", "zig2ts / wasm", "wasm2js / wasm"];
  printHeading(`Run time, ${mode}`, ...times, "Peak MB");
  const ratios = programs.map((name) => {
    const output = `${CACHE}/${name}-${mode}`;
    measure(
      node("dist/cli.js", "build", `bench/${name}.zig`, "-o", output, "--emit", "js", "-O", mode),
    );
    const [wasm, script] = buildPeers(name, mode);
    const host = "dist/development/wasi.js";

    const commands = [node(host, wasm), node(`${output}/${name}.main.js`), node(host, script)];
    const results = compare(commands, rounds, clock);

    const recorded = JSON.parse(fs.readFileSync(`bench/${name}.json`, "utf8")) as Record<
      string,
      string
    >;
    const wrong = results.findIndex(
      ({ printed }) => printed !== `${recorded.stdout}${recorded.stderr}`,
    );
    if (wrong !== -1)
      throw new Error(`${commands[wrong]!.at(-1)} printed ${results[wrong]!.printed}`);

    const [base, ours, theirs] = results.map(({ seconds }) => seconds) as [number, number, number];
    const peaks = results.map(({ peakMegabytes }) => Math.round(peakMegabytes)).join(" / ");
    printRow(name, base, ours, theirs, ours / base, theirs / base, peaks);
    return [ours / base, theirs / base] as const;
  });
  const means = [0, 1].map((side) => geometricMean(ratios.map((pair) => pair[side]!)));
  printRow("Geometric mean", "", "", "", ...means, "");
}

async function timeCompiles(): Promise<void> {
  printHeading(
    "Compile time",
    "zig to wasm s",
    "zig2ts build s",
    "zig check s",
    "zig2ts check s",
    "Rebuild s",
    "Peak MB",
  );
  const rows: number[][] = [];
  for (const name of programs) {
    const file = `bench/${name}.zig`;
    const commands: Command[] = [
      toWasm(name, `${CACHE}/debug.wasm`),
      node("dist/cli.js", "build", file, "-o", `${CACHE}/${name}-ts`),
      [zig, "build-exe", file, "-fno-emit-bin"],
      node("dist/cli.js", "check", file),
    ];
    // Zig's cache of parsed std is warm in everyday use.
    measure(commands[0]!);
    const results = compare(commands, rounds, clock);
    const rebuild = await timeRebuild(file, `${CACHE}/watch`, rounds);
    const seconds = [...results.map((result) => result.seconds), rebuild];
    printRow(name, ...seconds, String(Math.round(results[1]!.peakMegabytes)));
    rows.push(seconds);
  }
  printRow(
    "Geometric mean",
    ...[0, 1, 2, 3, 4].map((at) => geometricMean(rows.map((row) => row[at]!))),
    "",
  );

  const hello = `${CACHE}/hello.zig`;
  fs.writeFileSync(hello, 'pub fn main() void { @import("std").debug.print("Hello\\n", .{}); }');
  const [bare, run] = compare([node("-e", "0"), node("dist/cli.js", "run", hello)], rounds, clock);
  console.log(
    `\nHello world runs in ${run!.seconds.toFixed(2)} s; node -e 0 in ${bare!.seconds.toFixed(2)} s.`,
  );
}

if (values.help === true || programs.length === 0) {
  console.log(USAGE);
} else {
  fs.mkdirSync(CACHE, { recursive: true });
  for (const table of values.only) {
    if (table === "compile") await timeCompiles();
    else if (table === "growth") timeGrowth(CACHE, rounds, clock);
    else if (table === "bytes") timeBytes(CACHE, rounds, clock);
    else if (table === "untuned") timeUntuned(CACHE, rounds, clock);
    else if (table === "calls") timeCalls(CACHE);
    else timeRuns(table);
  }
}
