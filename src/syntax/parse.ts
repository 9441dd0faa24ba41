import { CompileError } from "./diagnostic.js";
import { LIMITS, faultAt, limitError } from "./limits.js";
import { Cursor } from "./parser/cursor.js";
import { parseMembers } from "./parser/declarations.js";
import { parseExpression } from "./parser/expressions.js";
import type { SourceFile } from "./source.js";
import { startOfText } from "./tokenizer.js";
import type { Container, Node, SyntaxTree } from "./tree.js";
import { forEachChild } from "./walk.js";

export interface ParseOptions {
  /** Parse the body of a function or test when it is first read. Most of std's never are. */
  readonly lazyBodies?: boolean;
}

function open(file: SourceFile, lazyBodies: boolean): Cursor {
  if (/^(?:\xff\xfe|\xfe\xff|\0[^\0]\0|[^\0]\0[^\0]\0)/.test(file.text)) {
    throw new CompileError(null, `'${file.path}' is encoded as UTF-16; Zig source must be UTF-8`);
  }
  return new Cursor(file, startOfText(file), lazyBodies);
}

function guarded<Result>(cursor: Cursor, parseWhole: () => Result): Result {
  try {
    return parseWhole();
  } catch (thrown) {
    throw faultAt(thrown, cursor.spanOf(cursor.token));
  }
}

/** Every later phase recurses over the tree. A long chain of operators is deep too. */
function rejectDeepNesting(root: Node): void {
  let level = [root];
  for (let depth = 0; level.length > 0; depth++) {
    if (depth > LIMITS.nesting.most) throw limitError("nesting", level[0]!);
    const below: Node[] = [];
    const collect = (child: Node): void => void below.push(child);
    for (const node of level) forEachChild(node, collect);
    level = below;
  }
}

/** Parses a `.zon` file, which is one expression. */
export function parseZon(file: SourceFile): Node {
  const cursor = open(file, false);
  const value = guarded(cursor, () => parseExpression(cursor));
  cursor.expect("EOF");
  rejectDeepNesting(value);
  return value;
}

/** Throws a `CompileError` at the first syntax error. */
export function parse(file: SourceFile, options: ParseOptions = {}): SyntaxTree {
  return parseFrom(open(file, options.lazyBodies ?? false));
}

export function parseFrom(cursor: Cursor): SyntaxTree {
  const { file } = cursor;
  const start = startOfText(file);
  const members = guarded(cursor, () => parseMembers(cursor, "struct"));
  cursor.expect("EOF");
  const root: Container = {
    kind: "container",
    file,
    start,
    end: file.text.length,
    main: members[0]?.start ?? start,
    keyword: "struct",
    layout: "auto",
    argument: null,
    infersTag: false,
    members,
  };
  if (!cursor.lazyBodies) rejectDeepNesting(root);
  return { file, root };
}
