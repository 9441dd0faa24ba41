/** Makes files of generated programs. */
import { readFileSync } from "node:fs";
import { diskHost } from "../../src/node/index.js";
import { CompileError, type Diagnostic } from "../../src/syntax/diagnostic.js";
import { parse } from "../../src/syntax/parse.js";
import { validate } from "../../src/syntax/validate.js";

const support = readFileSync(
  `${diskHost().packageDirectory}/scripts/differential/support.zig`,
  "latin1",
).replace(/^\/\/!.*\n|^const std = .*\n/gm, "");

const HEAD = `const std = @import("std");
const Colour = enum(u2) { red, green, blue };
const Fault = error{ Low, High };`;
const FOOT = `const support = struct {${support}};`;
const MAIN = `pub fn main() void {
run();
support.report();
if (std.debug.runtime_safety) {
risk();
support.report();
}
}`;

export function programFile(program: string): string {
  return [HEAD, program, MAIN, FOOT, ""].join("\n");
}

/** Many programs for the price of one compile. It runs the one whose index is its argument. */
export function batchFile(programs: readonly string[]): string {
  const members = programs.map(
    (program) => `struct {\n${program}\n${MAIN.replace("pub fn main", "fn begin")}\n}.begin,`,
  );
  return `${HEAD}
const programs = [_]*const fn () void{\n${members.join("\n")}\n};
pub fn main(init: std.process.Init.Minimal) !void {
    programs[try std.fmt.parseInt(usize, std.mem.span(init.args.vector[1]), 10)]();
}
${FOOT}`;
}

/** What takes the place of a name that is not used, or not as Zig demands. */
function mend(text: string, { message, span }: Diagnostic): string {
  if (span === null) return text;
  const [before, after] = [text.slice(0, span.start), text.slice(span.end)];
  if (/^unused .* label$/.test(message)) return before + after.replace(/^: /, "");
  if (/^unused (function parameter|capture)$/.test(message)) {
    return `${before.replace(/\*$/, "")}_${after}`;
  }
  if (message !== "local variable is never mutated") return text;
  return before.replace(/var $/, "const ") + text.slice(span.start);
}

/** Zig refuses unused labels, parameters and captures, and a `var` that could be a `const`. */
export function settle(program: string): string {
  const file = {
    path: "program.zig",
    text: `${program}\n${HEAD}\nconst support = {};`,
    comments: [],
  };
  let problems: Diagnostic[] = [];
  try {
    problems = validate(parse(file));
  } catch (thrown) {
    // A shrinker's attempt need not parse, and is refused later.
    if (!(thrown instanceof CompileError)) throw thrown;
  }
  const lastFirst = problems.toSorted((a, b) => (b.span?.start ?? 0) - (a.span?.start ?? 0));
  return lastFirst.reduce(mend, program);
}
