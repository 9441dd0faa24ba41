/** The command line's grammar and help. The flags themselves are in project/options.ts. */
import { Command as Parser, InvalidArgumentError, Option } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { portablePath, ValueError } from "../project/option-values.js";
import { definitionsFor, type Command, type OptionDefinition } from "../project/options.js";
import { isZigPath } from "../project/settings.js";
import { UsageError, type Job } from "./job.js";
import { wantsColor } from "./terminal.js";

const ZIG_VERSION = "0.16.0";
const ROOT =
  "the root Zig file, or a name from build.zig; by default, from zig2ts.json or build.zig";
const ROOTS = "root Zig files, or names from build.zig; by default, from zig2ts.json or build.zig";

function makeFlag(flag: string, { description, value }: OptionDefinition<unknown>): Option {
  const option = new Option(flag, description);
  if (value.choices !== undefined) return option.choices(value.choices);
  if (value.fromFlag === undefined) return option;
  return option.argParser((word, earlier) => {
    try {
      return value.fromFlag!(word, earlier);
    } catch (thrown) {
      throw thrown instanceof ValueError ? new InvalidArgumentError(thrown.message) : thrown;
    }
  });
}

/** `run -- WORDS` names no root, unless the first word is a Zig file. */
function splitOperands(
  command: Command,
  operands: readonly string[],
  words: readonly string[],
): Pick<Job, "files" | "programArguments"> {
  if (command !== "run") return { files: operands, programArguments: [] };
  const afterDashes = words.includes("--") ? words.length - words.indexOf("--") - 1 : 0;
  const hasRoot = operands.length > afterDashes || isZigPath(operands[0] ?? "");
  const count = hasRoot ? 1 : 0;
  return { files: operands.slice(0, count), programArguments: operands.slice(count) };
}

/** Throws commander's error after it has printed help, the version or a complaint. */
export function parseArguments(words: readonly string[]): Job {
  const program = new Parser("zig2ts")
    .description(`Compiles Zig ${ZIG_VERSION}, standard library included, to readable TypeScript.`)
    .version(
      `zig2ts ${manifest.version} (Zig ${ZIG_VERSION})`,
      "-v, --version",
      "print the version",
    )
    .enablePositionalOptions()
    .exitOverride();

  let job: Job | undefined;
  const define = (command: Command, summary: string, examples: readonly string[]): Parser => {
    const parser = program.command(command).description(summary);
    const flags = definitionsFor(command).flatMap(([key, definition]) =>
      definition.flag === undefined ? [] : [{ key, option: makeFlag(definition.flag, definition) }],
    );
    for (const { option } of flags) parser.addOption(option);
    return parser
      .addHelpText(
        "after",
        `\nExamples:\n${examples.map((line) => `  zig2ts ${command} ${line}`).join("\n")}`,
      )
      .action(() => {
        const { files, programArguments } = splitOperands(command, parser.args, words);
        const given = flags
          .map(({ key, option }) => [key, parser.getOptionValue(option.attributeName()) as unknown])
          .filter(([, value]) => value !== undefined);
        job = {
          command,
          files: files.map(portablePath),
          programArguments,
          options: Object.fromEntries(given) as Job["options"],
          color: wantsColor(),
        };
      });
  };

  define("build", "write a TypeScript module for each Zig file, with the runtime they need", [
    "src/parser.zig -o generated",
    "src/parser.zig -o generated --emit js --watch",
    "src/parser.zig --stdout -O ReleaseFast",
  ]).argument("[files...]", ROOTS);
  define("run", "compile a program and run it", [
    "main.zig",
    "main.zig -O ReleaseFast -- input.txt --verbose",
  ])
    .argument("[file]", ROOT)
    .argument("[arguments...]", "passed to the program; put -- before them");
  define("test", "compile a file's tests and run them", [
    "parser.zig",
    'parser.zig --test-filter "empty input"',
    "parser.zig lexer.zig --watch",
  ]).argument("[files...]", ROOTS);
  define("check", "report compile errors, and write nothing", [
    "main.zig",
    "main.zig --module util=lib/util.zig",
  ]).argument("[files...]", ROOTS);
  define("types", "write FILE.d.zig.ts, so that TypeScript knows what importing FILE.zig gives", [
    "src/parser.zig src/lexer.zig",
    "src/parser.zig --watch",
  ]).argument("[files...]", ROOTS);
  define("inspect", "show the Zig beside its TypeScript, in the browser", [
    "src/parser.zig",
    "src/parser.zig -O ReleaseFast --port 8080",
  ]).argument("[file]", ROOT);
  define("init", "write a zig2ts.json that suits the current folder", [""]);

  program.parse(words, { from: "user" });
  if (job === undefined) throw new UsageError("no command given");
  return job;
}
