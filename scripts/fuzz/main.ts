/** Compiles damaged copies of Zig files. Each must give output or a diagnostic, never a fault. */
import * as fs from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { Worker, isMainThread, workerData } from "node:worker_threads";
import { transformSync } from "esbuild";
import type { CompilerHost } from "../../src/driver/api.js";
import { compile } from "../../src/driver/compile.js";
import { printModules } from "../../src/emit/index.js";
import { diskHost } from "../../src/node/index.js";
import { renderDiagnostic } from "../../src/syntax/render.js";
import { damage, seededDraw } from "./damage.js";

const USAGE = "usage: fuzz [--count N] [--seed N] [--save FOLDER] [--largest BYTES] FOLDER...";
const SECONDS_IN_A_HANG = 60;

function zigFilesIn(folder: string, largest: number): string[] {
  return fs
    .readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((path) => resolve(folder, path))
    .filter((path) => path.endsWith(".zig") && fs.statSync(path).size <= largest)
    .sort();
}

function compileDamaged(
  disk: CompilerHost,
  file: string,
  text: string,
  zigVersion: string | undefined,
): "accepted" | "refused" {
  const bytes = Buffer.from(text, "latin1");
  const host: CompilerHost = {
    ...disk,
    readFile: (path) => (resolve(path) === file ? bytes : disk.readFile(path)),
  };
  const goal = /^test /m.test(text) ? "tests" : "library";
  const { generated, diagnostics } = compile({ host, file, goal, zigVersion });
  // Parsing the output shows that it is well formed.
  if (generated !== null) {
    for (const module of printModules(generated)) transformSync(module.text, { loader: "ts" });
  } else if (diagnostics.map((each) => renderDiagnostic(each)).length === 0) {
    throw new Error("refused with no diagnostic");
  }
  return generated === null ? "refused" : "accepted";
}

function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** `progress` holds the seed being compiled, for the thread that watches for a hang. */
function fuzz(words: string[], progress: Float64Array): number {
  const number = { type: "string" } as const;
  const options = {
    count: number,
    seed: number,
    largest: number,
    save: { type: "string" },
  } as const;
  const { values, positionals } = parseArgs({ args: words, options, allowPositionals: true });
  const files = positionals.flatMap((folder) =>
    zigFilesIn(folder, Number(values.largest ?? Infinity)),
  );
  if (files.length === 0) throw new Error(USAGE);
  const disk = diskHost();
  const contents = new Map<string, Uint8Array | null>();
  const remembering: CompilerHost = {
    ...disk,
    readFile(path) {
      if (!contents.has(path)) contents.set(path, disk.readFile(path));
      return contents.get(path)!;
    },
  };
  const tally = { accepted: 0, refused: 0, faults: 0, slowestSeconds: 0, slowestSeed: 0 };
  const reported = new Set<string>();
  const first = Number(values.seed ?? 1);
  for (let seed = first; seed < first + Number(values.count ?? 1000); seed++) {
    const draw = seededDraw(seed);
    const file = files[draw(files.length)]!;
    const text = damage(fs.readFileSync(file, "latin1"), draw);
    const started = processorSeconds();
    progress[0] = seed;
    try {
      // With no version given, a refused source is also tried under the older releases' rules.
      tally[compileDamaged(remembering, file, text, seed % 4 === 0 ? undefined : "0.16")]++;
    } catch (thrown) {
      tally.faults++;
      const where = (thrown instanceof Error ? thrown.stack! : String(thrown))
        .split("\n")
        .slice(0, 4);
      if (reported.has(where[1] ?? "")) continue;
      reported.add(where[1] ?? "");
      fs.writeSync(1, `seed ${seed}, ${file}\n${where.join("\n")}\n`);
      if (values.save !== undefined)
        fs.writeFileSync(join(values.save, `${seed}.zig`), text, "latin1");
    }
    const seconds = Number((processorSeconds() - started).toFixed(2));
    if (seconds > tally.slowestSeconds)
      Object.assign(tally, { slowestSeconds: seconds, slowestSeed: seed });
  }
  fs.writeSync(1, `${JSON.stringify(tally)}\n`);
  return tally.faults === 0 ? 0 : 1;
}

function watchForHang(progress: Float64Array): void {
  let [seed, since] = [progress[0], processorSeconds()];
  setInterval(() => {
    if (progress[0] !== seed) [seed, since] = [progress[0], processorSeconds()];
    if (processorSeconds() - since < SECONDS_IN_A_HANG) return;
    console.log(`seed ${seed} hangs`);
    process.exit(1);
  }, 1000).unref();
}

if (isMainThread) {
  const progress = new Float64Array(new SharedArrayBuffer(8));
  // The compiler runs with the stack that the command line gives it.
  const options = {
    workerData: [process.argv.slice(2), progress],
    resourceLimits: { stackSizeMb: 256 },
  };
  new Worker(new URL(import.meta.url), options).on("exit", (status) => (process.exitCode = status));
  watchForHang(progress);
} else process.exit(fuzz(...(workerData as Parameters<typeof fuzz>)));
