/** What came or went after Zig 0.16. The parser takes the syntax of every release. */
import type { Span } from "../source.js";
import { fail, type Context } from "./context.js";

const BUILTINS_SINCE: ReadonlyMap<string, number> = new Map(
  ["backingInt", "fromBackingInt", "divCeil", "SpirvType"].map((name) => [name, 17]),
);
const BUILTINS_UNTIL: ReadonlyMap<string, number> = new Map(
  ["cImport", "cDefine", "cInclude", "cUndef"].map((name) => [name, 16]),
);

export function hasBuiltin({ release }: Context, name: string): boolean {
  return (
    release >= (BUILTINS_SINCE.get(name) ?? 0) && release <= (BUILTINS_UNTIL.get(name) ?? release)
  );
}

/** `what` and `instead` complete a sentence about something that Zig 0.`last` was the last to have. */
export function rejectAfter(
  last: number,
  context: Context,
  span: Span,
  what: string,
  instead: string,
): void {
  if (context.release > last) fail(span, `${what} was removed after Zig 0.${last}; ${instead}`);
}
