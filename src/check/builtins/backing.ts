/** Values as the integers behind them, by the rules that came with Zig 0.17. */
import type { Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { declaredHere, fail, failExpected, note, quoted } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { typeConstant } from "../core/nodes.js";
import { check, checkAs } from "../evaluate.js";
import { bitSizeOf, sizeOf } from "../layout.js";
import type { Expression } from "../model/nodes.js";
import type { Type } from "../model/types.js";
import { Enum, Struct, Union } from "../types/container-types.js";
import { bitCastNode, failBitCast, requireSameBitSize } from "./casts.js";
import { callLibrary, libraryFunction } from "./library-calls.js";
import { type Handlers, argumentOf, castType } from "./shared.js";
import { enumFromInteger, integerFromEnum } from "./tags.js";

function backingIntegerOf(
  type: Type,
  expectation: string,
  node: syntax.BuiltinCall,
  at: Span,
): Type {
  if (!(type instanceof Struct || type instanceof Union))
    return failExpected(at, expectation, type);
  if (type.layout !== "packed")
    fail(
      at,
      `non-packed ${type.kind} ${quoted(type)} does not have a backing integer`,
      declaredHere(type),
    );
  if (!type.shape.get().isBackingWritten) {
    fail(at, `@${node.name} is ambiguous for type ${quoted(type)}`, [
      note(type.namespace?.span ?? at, `backing integer type of ${type.kind} is inferred`),
    ]);
  }
  return type.backingInteger!;
}

export const backingBuiltins: Handlers = {
  backingInt(frame, node) {
    const operand = check(frame, argumentOf(node, 0));
    const { type } = operand;
    if (type.kind === "enum" || (type.kind === "union" && type.tagType !== null))
      return integerFromEnum(frame, node, operand);
    const expectation = "enum, tagged union, packed union or packed struct";
    return bitCastNode(
      backingIntegerOf(type, expectation, node, argumentOf(node, 0)),
      operand,
      node,
    );
  },

  fromBackingInt(frame, node, expected) {
    const type = castType(node, expected);
    const written = argumentOf(node, 0);
    if (type.kind === "enum")
      return enumFromInteger(type, checkAs(frame, written, type.tagType), node);
    const integer = backingIntegerOf(type, "enum, packed union or packed struct", node, node);
    return bitCastNode(type, checkAs(frame, written, integer), node);
  },
};

function hasLogicalBits(type: Type): boolean {
  if (type.kind === "array" || type.kind === "vector") return hasLogicalBits(type.child);
  if (type instanceof Enum) return type.shape.get().isTagWritten;
  if (type.kind === "struct" || type.kind === "union") return type.layout === "packed";
  return ["void", "bool", "integer", "float"].includes(type.kind);
}

/** Whether the type's memory holds its bits and no others, or it is a scalar, so that the older cast is right. */
function isCastAsMemory(type: Type, isElement = false): boolean {
  if (type.kind === "enum") return false;
  if (type.kind === "array") return type.sentinel === null && isCastAsMemory(type.child, true);
  if (type.kind === "vector" && type.child.kind === "enum") return false;
  return !isElement || bitSizeOf(type) === 8 * sizeOf(type);
}

export function castLogicalBits(
  frame: Frame,
  type: Type,
  operand: Expression,
  node: syntax.BuiltinCall,
): Expression {
  const source = operand.type;
  if (!hasLogicalBits(type)) failBitCast(type, source, "to", node, false);
  if (!hasLogicalBits(source)) failBitCast(source, type, "from", argumentOf(node, 0), false);
  requireSameBitSize(type, source, node);
  if (source === type || (isCastAsMemory(type) && isCastAsMemory(source)))
    return bitCastNode(type, operand, node);
  if (type.kind === "enum")
    return enumFromInteger(type, castLogicalBits(frame, type.tagType, operand, node), node);
  if (source.kind === "enum")
    return castLogicalBits(frame, type, integerFromEnum(frame, node, operand), node);
  const callee = libraryFunction(frame, "lang/builtins.zig castElements", node);
  return callLibrary(frame, callee, [typeConstant(type, node), operand], node);
}
