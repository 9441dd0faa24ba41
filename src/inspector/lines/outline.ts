/** The structure of a Zig file, by lines: its statements, its declarations and its imports. */
import { Evidence, OLDEST_RELEASE } from "../../compatibility/releases.js";
import { Reading } from "../../compatibility/syntax/reading.js";
import { parseOlder } from "../../compatibility/syntax/rewrite.js";
import { CompileError } from "../../syntax/diagnostic.js";
import { parse } from "../../syntax/parse.js";
import { decodeByteString, positionOf, type SourceFile, type Span } from "../../syntax/source.js";
import type { Container, Node, SyntaxTree } from "../../syntax/tree.js";
import { forEachChild } from "../../syntax/walk.js";

/** A statement, a member of a container, or a prong. It may hold others. Lines count from 1. */
export interface Construct {
  readonly first: number;
  readonly parent: Construct | null;
  /** A function or a test. */
  readonly hasBody: boolean;
}

export interface Declaration {
  /** With the names of the declarations around it: `Stack.push`. */
  readonly name: string;
  readonly kind: "fn" | "const" | "var" | "test";
  readonly line: number;
}

/** `@import("target")`, or a constant such as `const print = std.debug.print`. */
export type Import = { readonly line: number } & (
  { readonly target: string } | { readonly alias: string }
);

export interface Outline {
  /** By line, the innermost construct that the line's code belongs to. Comments have none. */
  readonly owners: ReadonlyMap<number, Construct>;
  readonly declarations: readonly Declaration[];
  readonly imports: readonly Import[];
  /** Where the fields begin, in a file that is a struct with fields. */
  readonly firstField?: number | undefined;
}

function declarationOf(node: Node): Pick<Declaration, "name" | "kind"> | null {
  if (node.kind === "function" && node.name !== null) return { kind: "fn", name: node.name.text };
  if (node.kind === "variable")
    return { kind: node.isConst ? "const" : "var", name: node.name.text };
  if (node.kind !== "test") return null;
  return {
    kind: "test",
    name: node.name?.kind === "string" ? node.name.value : (node.name?.name ?? "test"),
  };
}

function isImport(node: Node | null): boolean {
  return node?.kind === "builtin" && node.name === "import";
}

function isPath(node: Node | null): boolean {
  return (
    node?.kind === "field" &&
    (node.operand.kind === "identifier" || isImport(node.operand) || isPath(node.operand))
  );
}

/** Null if the file is neither today's Zig nor an older one's. */
function parseAnyRelease(file: SourceFile): Container | null {
  const asOlder = (): SyntaxTree => parseOlder(file, new Reading(OLDEST_RELEASE, new Evidence()));
  for (const read of [(): SyntaxTree => parse(file), asOlder]) {
    try {
      return read().root;
    } catch (thrown) {
      if (!(thrown instanceof CompileError)) throw thrown;
    }
  }
  return null;
}

function buildOutline(file: SourceFile): Outline {
  const owners = new Map<number, Construct>();
  const declarations: Declaration[] = [];
  const imports: Import[] = [];
  const lines = file.text.split("\n");
  const lineOf = (offset: number): number => positionOf(file, offset).line;
  const claim = ({ start, end, kind }: Span & { readonly kind?: Node["kind"] }): void => {
    const first = lineOf(start);
    // One that begins within a line leaves that line to the one that began it.
    const sharesLine = owners.get(first)?.first === first;
    const hasBody = kind === "function" || kind === "test";
    const construct = { first, parent: owners.get(first) ?? null, hasBody };
    for (let line = first + Number(sharesLine); line <= lineOf(end); line++) {
      if (!/^\s*(?:\/\/|$)/.test(lines[line - 1]!)) owners.set(line, construct);
    }
  };
  const visit = (node: Node, prefix: string): void => {
    if (node.kind === "block") node.statements.forEach(claim);
    if (node.kind === "switch") node.prongs.forEach(claim);
    if (node.kind === "builtin" && isImport(node) && node.arguments[0]?.kind === "string")
      imports.push({ line: lineOf(node.start), target: decodeByteString(node.arguments[0].value) });
    if (node.kind !== "container") return forEachChild(node, (child) => visit(child, prefix));
    for (const member of node.members) {
      claim(member);
      const declared = declarationOf(member);
      if (declared === null) continue;
      const name = decodeByteString(declared.name);
      const line = lineOf(member.start);
      const value = member.kind === "variable" ? member.value : null;
      if (isPath(value)) imports.push({ line, alias: name });
      else if (!isImport(value)) declarations.push({ ...declared, name: prefix + name, line });
      visit(member, `${prefix}${name}.`);
    }
  };
  const root = parseAnyRelease(file);
  if (root !== null) visit(root, "");
  const field = root?.members.find(({ kind }) => kind === "container_field");
  return { owners, declarations, imports, firstField: field && lineOf(field.start) };
}

/** std's files are asked about after every keystroke, and are long. By path. */
const remembered = new Map<string, { readonly text: string; readonly outline: Outline }>();

/** Empty for a file that does not parse. */
export function outlineOf({ path, text }: Pick<SourceFile, "path" | "text">): Outline {
  const known = remembered.get(path);
  if (known?.text === text) return known.outline;
  const outline = buildOutline({ path, text, comments: [] });
  remembered.set(path, { text, outline });
  return outline;
}
