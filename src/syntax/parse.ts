import { CompileError } from "./diagnostic.js";
import { Cursor } from "./parser/cursor.js";
import { parseMembers } from "./parser/declarations.js";
import { parseExpression } from "./parser/expressions.js";
import type { SourceFile } from "./source.js";
import { startOfText } from "./tokenizer.js";
import type { Container, Node, SyntaxTree } from "./tree.js";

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

/** Parses a `.zon` file, which is one expression. */
export function parseZon(file: SourceFile): Node {
  const cursor = open(file, false);
  const value = parseExpression(cursor);
  cursor.expect("EOF");
  return value;
}

/** Throws a `CompileError` at the first syntax error. */
export function parse(file: SourceFile, options: ParseOptions = {}): SyntaxTree {
  return parseFrom(open(file, options.lazyBodies ?? false));
}

export function parseFrom(cursor: Cursor): SyntaxTree {
  const { file } = cursor;
  const start = startOfText(file);
  const members = parseMembers(cursor, "struct");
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
  return { file, root };
}
