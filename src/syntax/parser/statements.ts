/** Blocks, statements, assignments and local declarations. */
import type { TokenKind } from "../tokenizer.js";
import type * as syntax from "../tree.js";
import { parseCapture, parseIf, parseLoop, parseSwitch, type Bodies } from "./control.js";
import type { Cursor } from "./cursor.js";
import { parseVariableHead, PRIVATE, rejectCStyleContainer } from "./declarations.js";
import {
  atLabel,
  atNameAndColon,
  parseAttribute,
  parseExpression,
  parseLabel,
  tryExpression,
} from "./expressions.js";
import { tryType } from "./types.js";

// prettier-ignore
const ARITHMETIC: readonly syntax.ArithmeticOperator[] = [
  "+", "+%", "+|", "-", "-%", "-|", "*", "*%", "*|", "/", "%", "<<", "<<|", ">>", "&", "|", "^",
];
const assignmentOperators = new Map<TokenKind, syntax.ArithmeticOperator | null>([
  ["=", null],
  ...ARITHMETIC.map((operator) => [`${operator}=`, operator] as const),
]);

export function parseBlock(cursor: Cursor, label: syntax.Name | null): syntax.Block {
  if (!cursor.at("{")) cursor.expected("block");
  const main = cursor.advance().start;
  const statements: syntax.Node[] = [];
  while (!cursor.eat("}")) statements.push(parseStatement(cursor, true));
  const { file, end } = cursor;
  return { kind: "block", file, start: label?.start ?? main, end, main, label, statements };
}

function tryLabelledBlock(cursor: Cursor): syntax.Block | null {
  if (cursor.at("{")) return parseBlock(cursor, null);
  return atLabel(cursor, ["{"]) ? parseBlock(cursor, parseLabel(cursor)) : null;
}

function finishStatement(cursor: Cursor, node: syntax.Node): syntax.Node {
  if (!cursor.eat(";")) cursor.missing("expected ';' after statement");
  return node;
}

function parseBlockOrStatement(cursor: Cursor): syntax.Node {
  return (
    tryLabelledBlock(cursor) ??
    finishStatement(cursor, tryAssignment(cursor) ?? cursor.expected("block or expression"))
  );
}

const STATEMENT_BODIES: Bodies = {
  first(cursor) {
    const block = tryLabelledBlock(cursor);
    if (block !== null) return { body: block, isOpen: true };
    const body = tryAssignment(cursor) ?? cursor.expected("block or assignment");
    if (cursor.eat(";")) return { body, isOpen: false };
    if (!cursor.at("else")) cursor.missing("expected ';' or 'else' after statement");
    return { body, isOpen: true };
  },
  otherwise: (cursor) => parseStatement(cursor, false),
};

/** Declarations and `defer` are allowed only directly in a block. */
function parseStatement(cursor: Cursor, inBlock: boolean): syntax.Node {
  const { file } = cursor;
  const { kind, start } = cursor.token;
  const main = start;
  switch (kind) {
    case "comptime": {
      cursor.advance();
      const operand =
        tryLabelledBlock(cursor) ??
        (inBlock
          ? parseSimpleStatement(cursor, start, true)
          : finishStatement(cursor, parseAssignment(cursor)));
      const isMarked = operand.kind === "variable" || operand.kind === "destructure";
      if (isMarked && operand.isComptime) return operand;
      return { kind, file, start, end: operand.end, main, operand };
    }
    case "nosuspend":
    case "suspend": {
      cursor.advance();
      const operand = parseBlockOrStatement(cursor);
      return { kind: "suspension", file, start, end: operand.end, main, keyword: kind, operand };
    }
    case "defer":
    case "errdefer": {
      if (!inBlock) break;
      cursor.advance();
      const onError = kind === "errdefer";
      const capture = onError ? parseCapture(cursor, false) : null;
      const body = parseBlockOrStatement(cursor);
      return { kind: "defer", file, start, end: body.end, main, onError, capture, body };
    }
    case "if":
      return parseIf(cursor, STATEMENT_BODIES);
    case "enum":
    case "struct":
    case "union":
      rejectCStyleContainer(cursor);
  }

  const labelToken = cursor.token;
  const label = atNameAndColon(cursor) ? parseLabel(cursor) : null;
  if (cursor.at("{")) return parseBlock(cursor, label);
  if (cursor.at("switch")) return parseSwitch(cursor, label);
  if (cursor.at("while") || cursor.at("for") || cursor.at("inline")) {
    return parseLoop(cursor, label, STATEMENT_BODIES);
  }
  if (label !== null) {
    const afterColon = cursor.token;
    if (tryType(cursor) !== null && (parseAttribute(cursor, "align") !== null || cursor.at("="))) {
      cursor.fail("expected 'var' or 'const' before variable declaration", labelToken);
    }
    cursor.fail(
      `expected 'while', 'for', 'inline', or '{', found '${afterColon.kind}'`,
      afterColon,
    );
  }
  if (inBlock) return parseSimpleStatement(cursor, start, false);
  return finishStatement(cursor, parseAssignment(cursor));
}

/** A declaration, an assignment, a destructuring or an expression, with its semicolon. */
function parseSimpleStatement(cursor: Cursor, start: number, isComptime: boolean): syntax.Node {
  const targets: syntax.Node[] = [];
  do {
    const target =
      cursor.at("const") || cursor.at("var")
        ? parseVariableHead(cursor, cursor.token.start, PRIVATE)
        : tryExpression(cursor);
    if (target === null) {
      if (targets.length > 0) cursor.expected("expression or var decl");
      cursor.fail(`expected statement, found '${cursor.token.kind}'`);
    }
    targets.push(target);
  } while (cursor.eat(","));

  const first = targets[0]!;
  if (targets.length > 1) {
    return finishStatement(cursor, finishDestructure(cursor, start, targets, isComptime));
  }
  if (first.kind !== "variable") return finishStatement(cursor, finishAssignment(cursor, first));
  if (cursor.at("==")) cursor.fail("variable initialized with '==' instead of '='");
  cursor.expect("=");
  const value = parseExpression(cursor);
  return finishStatement(cursor, { ...first, start, end: cursor.end, isComptime, value });
}

function finishDestructure(
  cursor: Cursor,
  start: number,
  targets: readonly syntax.Node[],
  isComptime: boolean,
): syntax.Destructure {
  const main = cursor.expect("=").start;
  const value = parseExpression(cursor);
  const { file, end } = cursor;
  return { kind: "destructure", file, start, end, main, targets, value, isComptime };
}

/** The target alone when no assignment operator follows it. */
function finishAssignment(cursor: Cursor, target: syntax.Node): syntax.Node {
  const operator = assignmentOperators.get(cursor.token.kind);
  if (operator === undefined) return target;
  const main = cursor.advance().start;
  const value = parseExpression(cursor);
  const { file, end } = cursor;
  return { kind: "assign", file, start: target.start, end, main, operator, target, value };
}

function tryAssignment(cursor: Cursor): syntax.Node | null {
  const first = tryExpression(cursor);
  if (first === null) return null;
  if (!cursor.at(",")) return finishAssignment(cursor, first);
  const targets = [first];
  while (cursor.eat(",")) targets.push(parseExpression(cursor));
  return finishDestructure(cursor, first.start, targets, false);
}

export function parseAssignment(cursor: Cursor): syntax.Node {
  return tryAssignment(cursor) ?? cursor.expected("expression or assignment");
}

/** In a prong a comma ends the body, so there is no destructuring. */
export function parseSingleAssignment(cursor: Cursor): syntax.Node {
  const target = tryExpression(cursor) ?? cursor.expected("expression or assignment");
  return finishAssignment(cursor, target);
}
