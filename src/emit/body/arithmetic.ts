/** Arithmetic on scalars, on vectors lane by lane, and on pointers. */
import { sizeOf } from "../../check/layout.js";
import type { Binary, Expression, Unary } from "../../check/model/nodes.js";
import type { PointerType, Type } from "../../check/model/types.js";
import { pointerIn } from "../../ir/casts.js";
import { elementOf, integerOf, isCPointer, isWord } from "../../ir/forms.js";
import type { ArithmeticOperator } from "../../syntax/tree.js";
import type { Operand, Result } from "../numeric/contract.js";
import { numericBinary, numericUnary } from "../numeric/index.js";
import * as js from "../../output/build.js";
import { layoutOf } from "../support/layouts.js";
import type { Body, Code } from "./body.js";
import type { Emitted } from "./convert.js";
import { eachLane } from "./lanes.js";
import { locationOf } from "../support/locations.js";
import { emitOperands } from "./values.js";

export function emitted(body: Body, node: Expression, code: Code): Emitted {
  return { code, type: node.type, wide: body.isWide(node), node };
}

export function emitAll(body: Body, nodes: readonly Expression[]): Emitted[] {
  return emitOperands(body, nodes).map((code, index) => emitted(body, nodes[index]!, code));
}

/** An enum or a packed struct counts as its integer. */
export function operandOf(body: Body, { code, type, wide, node }: Emitted): Operand {
  const integer = integerOf(type);
  if (integer !== null && integer !== type)
    return { code, type: integer, wide: false, range: null, constant: null };
  const constant = node?.kind === "constant" && node.value.kind !== "undefined" ? node.value : null;
  return {
    code,
    type,
    wide: wide && isWord(type),
    range: node !== null && integer !== null ? body.lowered.ranges.of(node) : null,
    constant,
  };
}

function dividendOf(body: Body, dividend: Emitted): Operand {
  const { type, node } = dividend;
  const isFull = type.kind === "integer" && type.bits === 64 && !type.signed && node !== null;
  return {
    ...operandOf(body, dividend),
    isFullWidth: isFull && body.lowered.plan.signedWords.isFullWidth(node),
  };
}

export function resultOf(body: Body, type: Type, wide: boolean): Result {
  return { type: integerOf(type) ?? type, wide: wide && isWord(type), safe: body.safe };
}

function present({ code, type }: Emitted): Code {
  return isCPointer(type) ? js.present(code) : code;
}

function pointerArithmetic(
  body: Body,
  operator: ArithmeticOperator,
  left: Emitted,
  right: Emitted,
): Code {
  const type = left.type as PointerType;
  const other = pointerIn(right.type);
  if (other !== null) {
    const size = sizeOf(elementOf(type) ?? type.child);
    const bytes = js.helper(
      "distance",
      locationOf(body.emitter, present(left), type),
      locationOf(body.emitter, present(right), other),
    );
    return size === 1 ? bytes : js.binary(bytes, "/", js.number(size));
  }
  const count = right.wide ? js.call(js.literal("Number"), right.code) : right.code;
  const step = operator === "+" ? count : js.unary("-", count);
  if (isCPointer(type))
    return js.helper("movePointer", left.code, step, layoutOf(body.emitter, type.child, true));
  return js.method(left.code, operator === "+" ? "plus" : "minus", count);
}

export function binaryOperation(
  body: Body,
  operator: ArithmeticOperator,
  left: Emitted,
  right: Emitted,
  node: Expression,
  wide: boolean,
): Code {
  if (left.type.kind === "pointer") return pointerArithmetic(body, operator, left, right);
  return eachLane(body, [left, right], node, wide, ([first, second], lane) =>
    numericBinary(
      operator,
      operator === "%" ? dividendOf(body, first!) : operandOf(body, first!),
      operandOf(body, second!),
      resultOf(body, lane, wide),
    ),
  );
}

export function emitBinary(body: Body, node: Binary): Code {
  const [left, right] = emitAll(body, [node.left, node.right]);
  return binaryOperation(body, node.operator, left!, right!, node, body.isWide(node));
}

export function emitUnary(body: Body, node: Unary): Code {
  const wide = body.isWide(node);
  return eachLane(body, emitAll(body, [node.operand]), node, wide, ([operand], lane) =>
    lane.kind === "bool"
      ? js.not(operand!.code)
      : numericUnary(node.operator, operandOf(body, operand!), resultOf(body, lane, wide)),
  );
}
