/** `if`, loops, `switch` and jumps. Each appears as a statement, an expression and a type. */
import { CompileError } from "../diagnostic.js";
import type * as syntax from "../tree.js";
import type { Cursor } from "./cursor.js";
import {
  continuesList,
  parseExpression,
  parseParenthesized,
  tryExpression,
} from "./expressions.js";
import { parseName } from "./literals.js";
import { parseAssignment, parseSingleAssignment } from "./statements.js";
import { parseType } from "./types.js";

/** How the branches are read, which depends on where the construct stands. */
export interface Bodies {
  /** Reads the first branch, and says whether an `else` may still follow. */
  first(cursor: Cursor): { readonly body: syntax.Node; readonly isOpen: boolean };
  otherwise(cursor: Cursor): syntax.Node;
}

export const EXPRESSION_BODIES: Bodies = {
  first: (cursor) => ({ body: parseExpression(cursor), isOpen: true }),
  otherwise: (cursor) => parseExpression(cursor),
};

export const TYPE_BODIES: Bodies = {
  first: (cursor) => ({ body: parseType(cursor), isOpen: true }),
  otherwise: (cursor) => parseType(cursor),
};

function parseCaptureName(cursor: Cursor, allowsPointer: boolean): syntax.Capture {
  const byPointer = allowsPointer && cursor.eat("*");
  return { name: parseName(cursor), byPointer };
}

export function parseCapture(cursor: Cursor, allowsPointer: boolean): syntax.Capture | null {
  if (!cursor.eat("|")) return null;
  const capture = parseCaptureName(cursor, allowsPointer);
  cursor.expect("|");
  return capture;
}

interface Branches {
  readonly body: syntax.Node;
  readonly errorCapture: syntax.Capture | null;
  readonly otherwise: syntax.Node | null;
  readonly end: number;
}

function parseBranches(cursor: Cursor, bodies: Bodies, allowsCapture: boolean): Branches {
  const { body, isOpen } = bodies.first(cursor);
  if (!isOpen || !cursor.eat("else")) {
    return { body, errorCapture: null, otherwise: null, end: body.end };
  }
  const errorCapture = allowsCapture ? parseCapture(cursor, false) : null;
  const otherwise = bodies.otherwise(cursor);
  return { body, errorCapture, otherwise, end: otherwise.end };
}

export function parseIf(cursor: Cursor, bodies: Bodies): syntax.If {
  const { file } = cursor;
  const start = cursor.advance().start;
  const condition = parseParenthesized(cursor);
  const capture = parseCapture(cursor, true);
  const { body: then, errorCapture, otherwise, end } = parseBranches(cursor, bodies, true);
  const main = start;
  return { kind: "if", file, start, end, main, condition, capture, then, errorCapture, otherwise };
}

export function parseLoop(
  cursor: Cursor,
  label: syntax.Name | null,
  bodies: Bodies,
): syntax.While | syntax.For {
  const { file } = cursor;
  const start = label?.start ?? cursor.token.start;
  const isInline = cursor.eat("inline");
  const main = cursor.token.start;
  if (cursor.eat("for")) {
    const inputs = parseInputs(cursor);
    const captures = parseLoopCaptures(cursor, inputs);
    const { body, otherwise, end } = parseBranches(cursor, bodies, false);
    const kind = "for";
    return { kind, file, start, end, main, label, isInline, inputs, captures, body, otherwise };
  }
  if (!cursor.eat("while")) cursor.expected("'while' or 'for'");
  const condition = parseParenthesized(cursor);
  const capture = parseCapture(cursor, true);
  let step: syntax.Node | null = null;
  if (cursor.eat(":")) {
    cursor.expect("(");
    step = parseAssignment(cursor);
    cursor.expect(")");
  }
  const { body, errorCapture, otherwise, end } = parseBranches(cursor, bodies, true);
  return {
    kind: "while",
    file,
    start,
    end,
    main,
    label,
    isInline,
    condition,
    capture,
    step,
    body,
    errorCapture,
    otherwise,
  };
}

/** An expression, or a range when the given dots follow it. */
function parseRangeFrom(cursor: Cursor, from: syntax.Node, dots: ".." | "..."): syntax.Node {
  if (!cursor.at(dots)) return from;
  const main = cursor.advance().start;
  const to = dots === ".." ? tryExpression(cursor) : parseExpression(cursor);
  return { kind: "range", file: cursor.file, start: from.start, end: cursor.end, main, from, to };
}

function parseInputs(cursor: Cursor): syntax.Node[] {
  const inputs: syntax.Node[] = [];
  cursor.expect("(");
  do inputs.push(parseRangeFrom(cursor, parseExpression(cursor), ".."));
  while (continuesList(cursor, ")", "for operand"));
  return inputs;
}

function parseLoopCaptures(cursor: Cursor, inputs: readonly syntax.Node[]): syntax.Capture[] {
  if (!cursor.eat("|")) cursor.expected("loop payload");
  const captures: syntax.Capture[] = [];
  do captures.push(parseCaptureName(cursor, true));
  while (continuesList(cursor, "|", "for capture"));
  const extra = captures[inputs.length];
  if (extra !== undefined) throw new CompileError(extra.name, "extra capture in for loop");
  const uncaptured = inputs[captures.length];
  if (uncaptured !== undefined) throw new CompileError(uncaptured, "for input is not captured");
  return captures;
}

export function parseSwitch(cursor: Cursor, label: syntax.Name | null): syntax.Switch {
  const keyword = cursor.advance();
  const start = label?.start ?? keyword.start;
  const operand = parseParenthesized(cursor);
  cursor.expect("{");
  const prongs: syntax.Prong[] = [];
  for (let prong = tryProng(cursor); prong !== null; prong = tryProng(cursor)) {
    prongs.push(prong);
    if (cursor.eat(",")) continue;
    if ([":", ")", "}", "]"].includes(cursor.token.kind)) break;
    cursor.missing("expected ',' after switch prong");
  }
  const { end } = cursor.expect("}");
  return { kind: "switch", file: cursor.file, start, end, main: start, label, operand, prongs };
}

function tryProng(cursor: Cursor): syntax.Prong | null {
  const start = cursor.token.start;
  const isInline = cursor.eat("inline");
  const items: syntax.Node[] = [];
  if (!cursor.eat("else")) {
    for (let item = tryExpression(cursor); item !== null; item = tryExpression(cursor)) {
      items.push(parseRangeFrom(cursor, item, "..."));
      if (!cursor.eat(",")) break;
    }
    if (items.length === 0) return isInline ? cursor.expected("expression") : null;
  }
  const main = cursor.expect("=>").start;
  let capture: syntax.Capture | null = null;
  let tagCapture: syntax.Capture | null = null;
  if (cursor.eat("|")) {
    capture = parseCaptureName(cursor, true);
    if (cursor.eat(",")) tagCapture = parseCaptureName(cursor, false);
    cursor.expect("|");
  }
  const body = parseSingleAssignment(cursor);
  const { file, end } = cursor;
  return { file, start, end, main, isInline, items, capture, tagCapture, body };
}

export function parseJump(cursor: Cursor, kind: "break" | "continue"): syntax.Jump {
  const start = cursor.advance().start;
  const isLabelled = cursor.at(":") && cursor.after(cursor.token).kind === "an identifier";
  const label = isLabelled && cursor.eat(":") ? parseName(cursor) : null;
  const value = tryExpression(cursor);
  return { kind, file: cursor.file, start, end: cursor.end, main: start, label, value };
}
