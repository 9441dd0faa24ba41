/** Runs the programs in bench/, checks their output against the recordings, and prints the times. */
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { parseArgs } from "node:util";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { optimize: { type: "string", short: "O", default: "ReleaseSafe" } },
});

function timed(command: string, file: string): { seconds: string; printed: string[] } {
  const start = performance.now();
  const words = ["dist/cli.js", command, file, "-O", values.optimize];
  const { status, stdout, stderr } = spawnSync(process.execPath, words, { encoding: "utf8" });
  const seconds = ((performance.now() - start) / 1000).toFixed(2);
  return { seconds, printed: [String(status), stdout, stderr] };
}

console.log(`${"program".padEnd(20)} compile s  compile and run s`);
for (const file of fs.readdirSync("bench").filter((name) => name.endsWith(".zig"))) {
  const name = file.replace(/\.zig$/, "");
  if (positionals.length > 0 && !positionals.includes(name)) continue;
  const recording = JSON.parse(fs.readFileSync(`bench/${name}.json`, "utf8")) as Record<
    string,
    unknown
  >;
  const check = timed("check", `bench/${file}`);
  const run = timed("run", `bench/${file}`);
  const isRight = [recording.exit, recording.stdout, recording.stderr].every(
    (expected, index) => expected === undefined || String(expected) === run.printed[index],
  );
  const verdict = isRight ? "" : "  WRONG OUTPUT";
  console.log(
    `${name.padEnd(20)} ${check.seconds.padStart(9)}  ${run.seconds.padStart(17)}${verdict}`,
  );
  if (!isRight) process.exitCode = 1;
}
