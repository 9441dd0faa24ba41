/** Containers and their members: fields, variables, functions, tests and comptime blocks. */
import { CompileError } from "../diagnostic.js";
import type { ByteString, Span } from "../source.js";
import { skipBraces, type Token } from "../tokenizer.js";
import type * as syntax from "../tree.js";
import { Cursor } from "./cursor.js";
import {
  atNameAndColon,
  continuesList,
  parseAttribute,
  parseExpression,
  parseLabel,
} from "./expressions.js";
import { parseIdentifier, parseName, parseString } from "./literals.js";
import { parseBlock } from "./statements.js";
import { parseType, tryType } from "./types.js";

/** What may be written before `fn`, `const` or `var`. */
interface Prefix {
  readonly isPublic: boolean;
  readonly modifier: syntax.FunctionNode["modifier"];
  readonly library: ByteString | null;
  readonly isThreadLocal: boolean;
}

export const PRIVATE: Prefix = {
  isPublic: false,
  modifier: null,
  library: null,
  isThreadLocal: false,
};

export function parseContainer(cursor: Cursor): syntax.Container {
  const start = cursor.token.start;
  const layout = cursor.eat("extern") ? "extern" : cursor.eat("packed") ? "packed" : "auto";
  const { kind: keyword, start: main } = cursor.token;
  if (keyword !== "struct" && keyword !== "enum" && keyword !== "union" && keyword !== "opaque") {
    return cursor.expected("a struct, enum or union");
  }
  cursor.advance();
  let argument: syntax.Node | null = null;
  let infersTag = false;
  if (keyword !== "opaque" && cursor.eat("(")) {
    infersTag = keyword === "union" && cursor.eat("enum");
    if (!infersTag) {
      argument = parseExpression(cursor);
    } else if (cursor.eat("(")) {
      argument = parseExpression(cursor);
      cursor.expect(")");
    }
    cursor.expect(")");
  }
  cursor.expect("{");
  const members = parseMembers(cursor, keyword);
  const span = { file: cursor.file, start, end: cursor.expect("}").end, main };
  return { kind: "container", ...span, keyword, layout, argument, infersTag, members };
}

function atDocComment(cursor: Cursor, mark: "/" | "!"): boolean {
  return cursor.at("a document comment") && cursor.file.text[cursor.token.start + 2] === mark;
}

/** Steps over `///` lines and returns the first. Their text stays in the file's comment list. */
export function parseDocComments(cursor: Cursor): Token | null {
  if (!atDocComment(cursor, "/")) return null;
  const first = cursor.token;
  const previous = cursor.file.text[cursor.end - 1];
  const isFileStart = previous === undefined || previous === "\xbf";
  if (!isFileStart && cursor.onSameLine(cursor.end, first.start)) {
    cursor.fail("same line documentation comment");
  }
  while (atDocComment(cursor, "/")) cursor.advance();
  return first;
}

export function parseMembers(
  cursor: Cursor,
  keyword: syntax.Container["keyword"],
): syntax.Member[] {
  const members: syntax.Member[] = [];
  let lastField: syntax.ContainerField | null = null;
  let afterLastField = 0;
  while (atDocComment(cursor, "!")) cursor.advance();
  for (;;) {
    const doc = parseDocComments(cursor);
    if (cursor.at("}") || cursor.at("EOF")) {
      if (doc !== null) cursor.fail("unattached documentation comment", doc);
      return members;
    }
    const declaration = tryDeclaration(cursor, doc);
    if (declaration !== null) {
      members.push(declaration);
      continue;
    }

    rejectCStyleContainer(cursor);
    const field = parseField(cursor, keyword);
    if (lastField !== null && afterLastField < members.length) {
      throw new CompileError(
        startOf(members[afterLastField]!),
        "declarations are not allowed between container fields",
        [
          { span: startOf(lastField), message: "field before declarations here" },
          { span: startOf(field), message: "field after declarations here" },
        ],
      );
    }
    lastField = field;
    afterLastField = members.push(field);
    if (cursor.eat(",") || cursor.at("}") || cursor.at("EOF")) continue;
    if (cursor.at(";") && field.name !== null) {
      cursor.fail("expected ',' after field", cursor.token, [
        { span: field.name, message: "use 'var' or 'const' to declare variable" },
      ]);
    }
    cursor.missing("expected ',' after field");
  }
}

function startOf({ file, start }: Span): Span {
  return { file, start, end: start, main: start };
}

export function rejectCStyleContainer(cursor: Cursor): void {
  const keyword = cursor.token.kind;
  if (keyword !== "struct" && keyword !== "enum" && keyword !== "union") return;
  const name = cursor.after(cursor.token);
  if (name.kind !== "an identifier") return;
  const advice = `to declare a container do 'const ${name.text} = ${keyword}'`;
  cursor.fail(`'${keyword} ${name.text}' is invalid`, name, [
    { span: cursor.spanOf(name), message: advice },
  ]);
}

function parseField(cursor: Cursor, keyword: syntax.Container["keyword"]): syntax.ContainerField {
  const { file } = cursor;
  const start = cursor.token.start;
  const isComptime = cursor.eat("comptime");
  const main = cursor.token.start;
  let name = atNameAndColon(cursor) ? parseLabel(cursor) : null;
  let type: syntax.Node | null = parseType(cursor);
  if (name === null && type.kind === "identifier" && keyword !== "struct") {
    name = { file, start: type.start, end: type.end, main: type.main, text: type.name };
    type = null;
  }
  const alignment = parseAttribute(cursor, "align");
  const value = cursor.eat("=") ? parseExpression(cursor) : null;
  const kind = "container_field";
  return { kind, file, start, end: cursor.end, main, name, isComptime, type, alignment, value };
}

function tryDeclaration(cursor: Cursor, doc: Token | null): syntax.Member | null {
  const { file } = cursor;
  const start = cursor.token.start;
  if (cursor.eat("test")) {
    if (doc !== null) cursor.fail("documentation comments cannot be attached to tests", doc);
    const name = cursor.at("a string literal")
      ? parseString(cursor)
      : cursor.at("an identifier")
        ? parseIdentifier(cursor)
        : null;
    return withBody(cursor, { kind: "test" as const, file, start, end: start, main: start, name });
  }
  if (cursor.at("comptime")) {
    if (cursor.after(cursor.token).kind !== "{") return null;
    if (doc !== null) {
      cursor.fail("documentation comments cannot be attached to comptime blocks", doc);
    }
    cursor.advance();
    const operand = parseBlock(cursor, null);
    return { kind: "comptime", file, start, end: cursor.end, main: start, operand };
  }

  const prefix = parsePrefix(cursor);
  const { modifier } = prefix;
  if (cursor.at("fn") && !prefix.isThreadLocal) return parseFunction(cursor, start, prefix, true);
  if (modifier === "inline" || modifier === "noinline") cursor.expected("function");
  if (cursor.at("const") || cursor.at("var")) {
    const head = parseVariableHead(cursor, start, prefix);
    if (cursor.at("==")) cursor.fail("variable initialized with '==' instead of '='");
    const value = cursor.eat("=") ? parseExpression(cursor) : null;
    const end = cursor.end;
    if (!cursor.eat(";")) cursor.missing("expected ';' after declaration");
    return { ...head, end, value };
  }
  if (prefix.isThreadLocal) cursor.expected("variable declaration");
  if (modifier !== null) cursor.expected("variable declaration or function");
  if (prefix.isPublic) cursor.missing("expected function or variable declaration after pub");
  return null;
}

function parsePrefix(cursor: Cursor): Prefix {
  const isPublic = cursor.eat("pub");
  const { kind } = cursor.token;
  const hasModifier =
    kind === "export" || kind === "extern" || kind === "inline" || kind === "noinline";
  if (hasModifier) cursor.advance();
  const library =
    kind === "extern" && cursor.at("a string literal") ? parseString(cursor).value : null;
  const isThreadLocal = cursor.eat("threadlocal");
  return { isPublic, modifier: hasModifier ? kind : null, library, isThreadLocal };
}

/** A variable up to its `=`. */
export function parseVariableHead(cursor: Cursor, start: number, prefix: Prefix): syntax.Variable {
  const keyword = cursor.advance();
  const name = parseName(cursor);
  const type = cursor.eat(":") ? parseType(cursor) : null;
  const alignment = parseAttribute(cursor, "align");
  const addressSpace = parseAttribute(cursor, "addrspace");
  const section = parseAttribute(cursor, "linksection");
  const { modifier } = prefix;
  return {
    kind: "variable",
    file: cursor.file,
    start,
    end: cursor.end,
    main: keyword.start,
    name,
    isConst: keyword.kind === "const",
    isPublic: prefix.isPublic,
    isComptime: false,
    isThreadLocal: prefix.isThreadLocal,
    modifier: modifier === "export" || modifier === "extern" ? modifier : null,
    library: prefix.library,
    type,
    alignment,
    addressSpace,
    section,
    value: null,
  };
}

function parseParameter(cursor: Cursor): syntax.Parameter {
  const start = cursor.token.start;
  const isComptime = cursor.eat("comptime");
  const isNoalias = !isComptime && cursor.eat("noalias");
  const main = cursor.token.start;
  const name = atNameAndColon(cursor) ? parseLabel(cursor) : null;
  const type = cursor.eat("anytype") ? null : parseType(cursor);
  return { file: cursor.file, start, end: cursor.end, main, name, isComptime, isNoalias, type };
}

export function parseFunction(
  cursor: Cursor,
  start: number,
  prefix: Prefix,
  isDeclaration: boolean,
): syntax.FunctionNode {
  const main = cursor.advance().start;
  const name = cursor.at("an identifier") ? parseName(cursor) : null;
  const parameters: syntax.Parameter[] = [];
  let isVariadic = false;
  cursor.expect("(");
  if (!cursor.eat(")")) {
    do {
      parseDocComments(cursor);
      if (isVariadic) cursor.fail("function prototype has parameter after varargs");
      isVariadic = cursor.eat("...");
      if (!isVariadic) parameters.push(parseParameter(cursor));
    } while (continuesList(cursor, ")", "parameter"));
  }
  const head = {
    kind: "function" as const,
    file: cursor.file,
    start,
    end: start,
    main,
    name,
    isPublic: prefix.isPublic,
    modifier: prefix.modifier,
    library: prefix.library,
    parameters,
    isVariadic,
    alignment: parseAttribute(cursor, "align"),
    addressSpace: parseAttribute(cursor, "addrspace"),
    section: parseAttribute(cursor, "linksection"),
    callingConvention: parseAttribute(cursor, "callconv"),
    infersErrors: cursor.eat("!"),
    returnType: tryType(cursor) ?? cursor.expected("return type expression"),
  };
  head.end = cursor.end;
  if (!isDeclaration || cursor.eat(";")) return { ...head, body: null };
  if (!cursor.at("{")) cursor.missing("expected ';' or block after function prototype");
  if (prefix.modifier === "extern") {
    const keyword = cursor.file.text.indexOf("extern", start);
    cursor.failAt(keyword, "extern functions have no body");
  }
  return withBody(cursor, head);
}

interface Deferred extends Span {
  /** The offset of the opening brace, until the body has been parsed. */
  deferredBody: number | syntax.Block;
}

/** One shared getter, so that all deferred nodes of a kind keep one hidden class. */
const DEFERRED_BODY: PropertyDescriptor = {
  enumerable: true,
  get(this: Deferred): syntax.Block {
    if (typeof this.deferredBody === "number") {
      this.deferredBody = parseBlock(new Cursor(this.file, this.deferredBody, true), null);
    }
    return this.deferredBody;
  },
};

/** Adds the block that comes next as `body`, parsed now or on first access. */
function withBody<Head extends { end: number }>(
  cursor: Cursor,
  head: Head,
): Head & { readonly body: syntax.Block } {
  const opening = cursor.token.start;
  const end = cursor.lazyBodies && cursor.at("{") ? skipBraces(cursor.file, opening) : -1;
  if (end === -1) {
    const body = parseBlock(cursor, null);
    return Object.assign(head, { end: body.end, body });
  }
  cursor.moveTo(end);
  Object.assign(head, { end, deferredBody: opening });
  return Object.defineProperty(head, "body", DEFERRED_BODY) as Head & { body: syntax.Block };
}
