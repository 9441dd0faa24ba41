/** Evaluates a compiled program in this thread, and traces its crashes back to Zig lines. */
import type * as Prelude from "../../prelude/internal.js";
import { renderExcerpt, renderLocation } from "../syntax/render.js";
import { mappingAt, type MappedText } from "./source-map.js";

const SCRIPT_NAME = "zig2ts-program";
const FRAME = new RegExp(`^\\s*(?:at (?:new )?(?:(.*) \\()?|(.*)@)${SCRIPT_NAME}:(\\d+):(\\d+)`);
/** `Function` puts its parameters and an opening brace on lines of their own. */
const LINES_BEFORE_BODY = 2;
const TRACED_FRAMES = 64;
/** The code that calls `main` is at the foot of every trace, and tells the reader nothing. */
const ENTRY_FILE = "/overlays/start.zig";

type Entry = Prelude.ProgramOptions & ({ readonly start: () => number } | Prelude.ZigTestSuite);

/** The Zig lines on an error's JavaScript stack, innermost first. */
export function describeStack(script: MappedText, error: Error): string[] {
  const lines: string[] = [];
  let previous = "";
  let repeats = 0;
  const flushRepeats = (): void => {
    if (repeats > 0) lines.push(`(the same call, ${repeats} more times)`);
    repeats = 0;
  };
  for (const frame of (error.stack ?? "").split("\n")) {
    const match = FRAME.exec(frame);
    if (match === null) continue;
    const point = { line: Number(match[3]) - LINES_BEFORE_BODY - 1, column: Number(match[4]) - 1 };
    const mapping = mappingAt(script.mappings, point);
    if (mapping?.line !== point.line || mapping.span.file.path.endsWith(ENTRY_FILE)) continue;
    const name = (match[1] ?? match[2] ?? "").replace(/^(?:Object|Function)\.| \[as .*/g, "");
    const heading = `${renderLocation(mapping.span)}: in ${name === "eval" ? "?" : name || "?"}`;
    if (heading === previous) {
      repeats++;
      continue;
    }
    flushRepeats();
    lines.push(heading, ...renderExcerpt(mapping.span));
    previous = heading;
  }
  flushRepeats();
  return lines;
}

export interface Execution {
  readonly prelude: typeof Prelude;
  readonly host: Partial<Prelude.Host>;
  readonly imports: Readonly<Record<string, unknown>>;
  readonly keepGoing: boolean;
  /** Adds JavaScript's own frames to each trace. */
  readonly showsRawStack?: boolean;
  /** Told the names of the tests before the first one runs. */
  readonly onTests?: (names: readonly string[]) => void;
}

/** Runs the program or its tests, and gives the exit status. */
export function execute(script: MappedText, execution: Execution): number {
  const { prelude, keepGoing } = execution;
  const load = new Function(
    "prelude",
    "imports",
    `${script.text}\n//# sourceURL=${SCRIPT_NAME}`,
  ) as (prelude: typeof Prelude, imports: Execution["imports"]) => Entry;
  const trace = (error: Error): string[] => [
    ...describeStack(script, error),
    ...(execution.showsRawStack === true ? [error.stack ?? ""] : []),
  ];

  const usualLimit = Error.stackTraceLimit;
  Error.stackTraceLimit = TRACED_FRAMES;
  try {
    prelude.setHost(execution.host);
    const entry = load(prelude, execution.imports);
    if ("tests" in entry) execution.onTests?.(entry.tests.map((test) => test.name));
    return "tests" in entry
      ? prelude.runTests(entry, { keepGoing, describeStack: trace })
      : prelude.runProgram(entry.start, { onPanic: entry.onPanic, describeStack: trace });
  } finally {
    Error.stackTraceLimit = usualLimit;
  }
}
