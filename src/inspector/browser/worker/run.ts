/** Runs a program or its tests, and passes on what it prints. */
import * as prelude from "../../../../prelude/internal.js";
import type { CompileOptions } from "../../../driver/api.js";
import { capturedHost } from "../../../driver/captured-host.js";
import { compile, compileToRun } from "../../../driver/compile.js";
import { execute } from "../../../driver/execute.js";
import { renderReport } from "../../../driver/report.js";
import { printScript } from "../../../emit/index.js";
import type { Reply } from "../messages.js";

type Action = "run" | "test";

/** In characters. A program that prints for ever must not keep the page too busy to stop it. */
const LONGEST_START = 200_000;
/** A panic or a test's summary comes last, so the end of the output is kept as well. */
const LONGEST_END = 50_000;

class Transcript {
  /** The latest text, whether or not it was sent. */
  end = "";
  private length = 0;
  private readonly print: (text: string) => void;

  constructor(print: (text: string) => void) {
    this.print = print;
  }

  add(text: string): void {
    const room = LONGEST_START - this.length;
    if (room >= 0) this.print(text.slice(0, room));
    if (room >= 0 && text.length > room)
      this.print("\n(the rest is held back; its end is shown when the program ends)\n");
    this.length += text.length;
    this.end += text;
    if (this.end.length > 2 * LONGEST_END) this.end = this.end.slice(-LONGEST_END);
  }

  finish(): void {
    const held = this.length - LONGEST_START;
    if (held > LONGEST_END) this.print(`(${held - LONGEST_END} characters are left out)\n`);
    if (held > 0) this.print(this.end.slice(-Math.min(held, LONGEST_END)));
  }
}

function runOnce(
  action: Action,
  options: CompileOptions,
  transcript: Transcript,
  onStart?: () => void,
): number {
  const compilation =
    action === "run" ? compileToRun(options) : compile({ ...options, goal: "tests" });
  transcript.add(renderReport(compilation));
  if (compilation.generated === null) return 1;
  const script = printScript(compilation.generated);
  if (script.imports.length > 0) {
    throw new Error(`the page cannot load extern "${script.imports[0]}"; use \`zig2ts ${action}\``);
  }
  const decoders = { stdout: new TextDecoder(), stderr: new TextDecoder() };
  const host = capturedHost(prelude, {
    file: options.file,
    onOutput: (stream, data) => transcript.add(decoders[stream].decode(data, { stream: true })),
  });
  onStart?.();
  return execute(script, { prelude, host, imports: {}, keepGoing: false });
}

/** What a test or `main` prints as it returns an error. */
const FAILURE = /FAIL \(\w+\)$|^error: \w+$/m;
const TRACE_LINE = /^.+\.zig:\d+:\d+ in /;

/** Only Debug code records where an error came from. A program here has no effects to repeat. */
function traceInDebug(action: Action, options: CompileOptions): string {
  const transcript = new Transcript(() => undefined);
  runOnce(action, { ...options, mode: "Debug" }, transcript);
  const lines = transcript.end.split("\n");
  if (!lines.some((line) => TRACE_LINE.test(line))) return "";
  const kept = lines.filter((line) => FAILURE.test(line) || TRACE_LINE.test(line));
  return `\nWhere it failed, from a second run in Debug:\n${kept.join("\n")}\n`;
}

/** Gives the exit status. */
export function run(action: Action, options: CompileOptions, send: (reply: Reply) => void): number {
  const print = (text: string): void => send({ kind: "output", text });
  const transcript = new Transcript(print);
  const status = runOnce(action, options, transcript, () => send({ kind: "started" }));
  transcript.finish();
  if (status === 1 && options.mode !== "Debug" && FAILURE.test(transcript.end))
    print(traceInDebug(action, options));
  return status;
}
