/** The command line's grammar and help. */
import { sep } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { RELEASE_RANGE, releaseOf } from "../compatibility/releases.js";
import type { Mode, Target } from "../driver/api.js";
import { UsageError, type Job } from "./job.js";
import { wantsColor } from "./terminal.js";

const ZIG_VERSION = "0.16.0";
const MODES: readonly Mode[] = ["Debug", "ReleaseSafe", "ReleaseFast", "ReleaseSmall"];
const TARGETS: readonly Target[] = ["x86_64-linux", "wasm64-freestanding"];

interface Flags {
  readonly optimize: Mode;
  readonly module?: Job["modules"];
  readonly zig?: string;
  readonly target: Target;
  readonly externs?: string;
  readonly zigLibDir?: string;
  readonly wideUsize?: boolean;
  readonly testFilter?: string;
  readonly keepGoing?: boolean;
  readonly output?: string;
  readonly emit?: "ts" | "js";
  readonly stdout?: boolean;
  readonly watch?: boolean;
  readonly port?: number;
}

function portable(path: string): string {
  return path.split(sep).join("/");
}

function addModule(entry: string, modules: Job["modules"] | undefined): Job["modules"] {
  const [, name, path] = /^([^=]+)=(.+)$/s.exec(entry) ?? [];
  if (name === undefined || path === undefined)
    throw new InvalidArgumentError("Write NAME=FILE.zig.");
  if (["std", "builtin", "root"].includes(name)) {
    throw new InvalidArgumentError(`The name '${name}' is Zig's own.`);
  }
  return { ...modules, [name]: portable(path) };
}

function checkVersion(version: string): string {
  if (releaseOf(version) !== null) return version;
  throw new InvalidArgumentError(`Name a release from ${RELEASE_RANGE}.`);
}

function checkPort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError("Give a number from 0 to 65535.");
}

function toJob(command: Job["command"], file: string, rest: string[], flags: Flags): Job {
  if (command === "build" && flags.output === undefined && flags.stdout !== true) {
    throw new UsageError("build needs a folder to write to (-o DIR), or --stdout");
  }
  return {
    command,
    file: portable(file),
    mode: flags.optimize,
    modules: flags.module ?? {},
    zigLibDirectory: flags.zigLibDir === undefined ? undefined : portable(flags.zigLibDir),
    zigVersion: flags.zig,
    target: flags.target,
    externs: flags.externs,
    wideUsize: flags.wideUsize ?? false,
    color: wantsColor(),
    programArguments: command === "types" ? rest.map(portable) : rest,
    filter: flags.testFilter,
    keepGoing: flags.keepGoing ?? false,
    outputDirectory: flags.stdout === true ? undefined : portable(flags.output ?? "."),
    emit: flags.emit ?? "ts",
    watch: flags.watch ?? false,
    port: flags.port ?? 0,
  };
}

/** Throws commander's error after it has printed help, the version or a complaint. */
export function parseArguments(words: readonly string[]): Job {
  const program = new Command("zig2ts")
    .description(`Compiles Zig ${ZIG_VERSION}, standard library included, to readable TypeScript.`)
    .version(
      `zig2ts ${manifest.version} (Zig ${ZIG_VERSION})`,
      "-v, --version",
      "print the version",
    )
    .enablePositionalOptions()
    .exitOverride();

  let job: Job | undefined;
  const define = (name: Job["command"], summary: string, examples: readonly string[]): Command =>
    program
      .command(name)
      .description(summary)
      .argument("<file>", "the root Zig file")
      .addOption(
        new Option("-O, --optimize <mode>", "the build mode")
          .choices(MODES)
          .default(["build", "types", "inspect"].includes(name) ? "ReleaseSafe" : "Debug"),
      )
      .option("--module <name=file>", 'what @import("name") means; may be repeated', addModule)
      .option("--zig <0.N>", `the Zig that the source is for, ${RELEASE_RANGE}`, checkVersion)
      .addOption(
        new Option("--target <target>", 'what @import("builtin") reports')
          .choices(TARGETS)
          .default(TARGETS[0]),
      )
      .option(
        "--externs <module>",
        "the JavaScript module that supplies extern functions, such as ./host.js",
      )
      .option("--zig-lib-dir <dir>", "another copy of Zig 0.16's lib/")
      .option("--wide-usize", "give every usize the form that holds all 64 bits")
      .addHelpText(
        "after",
        `\nExamples:\n${examples.map((line) => `  zig2ts ${name} ${line}`).join("\n")}`,
      )
      .action(function (this: Command) {
        const [file, rest = []] = this.processedArgs as [string, string[]?];
        job = toJob(name, file, rest, this.opts<Flags>());
      });

  define("build", "write a TypeScript module for each Zig file, with the runtime they need", [
    "src/parser.zig -o generated",
    "src/parser.zig -o generated --emit js --watch",
    "src/parser.zig --stdout -O ReleaseFast",
  ])
    .option("-o, --output <dir>", "the folder to write to; one root file per folder")
    .addOption(
      new Option("--emit <language>", "js writes .js, .d.ts and .js.map")
        .choices(["ts", "js"])
        .default("ts"),
    )
    .option("--stdout", "print the root file's module and write nothing")
    .option("--keep-going", "leave out the public declarations that do not compile, with a warning")
    .option("--watch", "build again whenever a Zig file changes");
  define("run", "compile a program and run it", [
    "main.zig",
    "main.zig -O ReleaseFast -- input.txt --verbose",
  ]).argument("[arguments...]", "passed to the program; put -- before them");
  define("test", "compile a file's tests and run them", [
    "parser.zig",
    'parser.zig --test-filter "empty input"',
  ])
    .option("--test-filter <text>", "run only the tests whose names contain the text")
    .option("--keep-going", "count a test that panics or does not compile as failed, and go on");
  define("check", "report compile errors, and write nothing", [
    "main.zig",
    "main.zig --module util=lib/util.zig",
  ]);
  define("types", "write FILE.d.zig.ts, so that TypeScript knows what importing FILE.zig gives", [
    "src/parser.zig src/lexer.zig",
    "src/parser.zig --watch",
  ])
    .argument("[files...]", "further root files")
    .option("--watch", "write again whenever a Zig file changes");
  define("inspect", "show the Zig beside its TypeScript, in the browser", [
    "src/parser.zig",
    "src/parser.zig -O ReleaseFast --port 8080",
  ]).option("--port <number>", "the port on 127.0.0.1; by default any free one", checkPort);

  program.parse(words, { from: "user" });
  if (job === undefined) throw new UsageError("no command given");
  return job;
}
