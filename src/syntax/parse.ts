import { Cursor } from "./parser/cursor.js";
import { parseMembers } from "./parser/declarations.js";
import type { SourceFile } from "./source.js";
import { startOfText } from "./tokenizer.js";
import type { Container, SyntaxTree } from "./tree.js";

export interface ParseOptions {
  /** Parse the body of a function or test when it is first read. Most of std's never are. */
  readonly lazyBodies?: boolean;
}

/** Throws a `CompileError` at the first syntax error. */
export function parse(file: SourceFile, options: ParseOptions = {}): SyntaxTree {
  const start = startOfText(file);
  const cursor = new Cursor(file, start, options.lazyBodies ?? false);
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
