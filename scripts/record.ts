/** Records what the real Zig compiler does with a fixture, as the JSON file beside it. */
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { findZig } from "./zig.js";

const USAGE = `Usage: npm run -s record -- FILE.zig [--command run|test|check] [--stdin TEXT]
       [--compiler PATH] [-- ARGS]

The command is by default "run" for a file with main, "test" for one with tests, and "check" for
one that does not compile. --compiler names the zig of another release, which the fixture is then
compiled as.`;

interface Recording {
  command: string;
  flags?: string[];
  args?: string[];
  stdin?: string;
  exit: number | "nonzero";
  stdout: string;
  stderr?: string;
  stderrHas?: string[];
  checkedWith: string;
}

/** Addresses, thread numbers and std's own frames differ between runs and between compilers. */
function stableParts(stderr: string, name: string): string[] {
  const lines = stderr.split("\n");
  const errors = lines.filter((line) => /^\S+:\d+:\d+: error: /.test(line));
  if (errors.length > 0) return errors.slice(0, 1).map((line) => line.replace(/^\S*\//, ""));
  // An error's return trace may come before the panic's own.
  const trace = lines.slice(lines.indexOf("stack trace:") + 1);
  const frame = trace.find((line) => line.includes(`${name}:`) && line.includes(" in "));
  return [
    /panic: (.*)/.exec(stderr)?.[1] ?? /^error: \w+$/m.exec(stderr)?.[0],
    frame?.slice(frame.indexOf(`${name}:`)).replace(/^(.*?:\d+):.*/, "$1"),
    ...(stderr.match(
      /FAIL \(\w+\)|^(?:All \d+ tests passed|\d+ passed; .*|\d+ tests leaked.*)/gm,
    ) ?? []),
  ].filter((part) => part !== undefined);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { command: { type: "string" }, stdin: { type: "string" }, compiler: { type: "string" } },
});
const [path, ...programArguments] = positionals;
if (path === undefined || !path.endsWith(".zig")) {
  console.log(USAGE);
  process.exit(2);
}

const name = basename(path);
const source = fs.readFileSync(path, "utf8");
const hasMain = /\bpub fn main\b/.test(source);
const wanted = values.command ?? (hasMain ? "run" : /^\s*test\b/m.test(source) ? "test" : "check");
const zigArguments =
  wanted === "check"
    ? [hasMain ? "build-exe" : "build-obj", name, "-fno-emit-bin"]
    : [wanted, name, ...(programArguments.length > 0 ? ["--", ...programArguments] : [])];

// Programs may write files, so they run in a copy of their folder.
const scratch = fs.mkdtempSync(join(tmpdir(), "zig2ts-record-"));
fs.cpSync(dirname(path), scratch, { recursive: true });
const zig = (words: string[]): { status: number | null; stdout: string; stderr: string } =>
  spawnSync(values.compiler ?? findZig(), words, {
    cwd: scratch,
    input: values.stdin ?? "",
    encoding: "utf8",
  });
const { status, stdout, stderr } = zig(zigArguments);
const version = zig(["version"]).stdout.trim();
fs.rmSync(scratch, { recursive: true });

const isRejected = status !== 0 && /^\S+:\d+:\d+: error: /m.test(stderr);
const parts = status === 0 ? [] : stableParts(stderr, name);
const recording: Recording = {
  command: isRejected && wanted === "run" ? "check" : wanted,
  ...(values.compiler !== undefined && { flags: ["--zig", version.split(".", 2).join(".")] }),
  ...(programArguments.length > 0 && { args: programArguments }),
  ...(values.stdin !== undefined && { stdin: values.stdin }),
  exit: parts.length > 0 || status === null ? "nonzero" : status,
  stdout,
  ...(parts.length > 0 ? { stderrHas: parts } : { stderr }),
  checkedWith: `zig ${version}`,
};
const target = path.replace(/zig$/, "json");
fs.writeFileSync(target, `${JSON.stringify(recording, null, 2)}\n`);
console.log(`${target}: ${recording.command}, exit ${recording.exit}`, ...parts);
