/** Enums and errors, to and from their integers and names. */
import type * as syntax from "../../syntax/tree.js";
import { coerce, relabelled } from "../coercion/coerce.js";
import { declaredHere, fail, failExpected, failUndefined, note, quoted } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { builtinNode, constant } from "../core/nodes.js";
import { integerValue } from "../core/values.js";
import { check, checkAs, evaluateString, evaluateType } from "../evaluate.js";
import { FIELD_NAME_REASON, failNoField } from "../expressions/fields.js";
import { checkUnionPart } from "../expressions/literals.js";
import { stringLiteral, terminatedStringType } from "../memory/strings.js";
import { types } from "../model/intern.js";
import type { Expression } from "../model/nodes.js";
import type { Type } from "../model/types.js";
import { valueText } from "../model/type-name.js";
import type { EnumValue, ErrorValue, IntegerValue } from "../model/values.js";
import { fitsInteger } from "../numeric/index.js";
import { fieldIndexOf, tagIndexOf } from "../types/container-types.js";
import { InferredErrorSet, acceptsEveryError, errorNamesOf } from "../types/error-sets.js";
import { isInteger, onlyValueOf } from "../types/properties.js";
import { type Handlers, argumentOf, castType, requireResultType, unaryBuiltin } from "./shared.js";

export function integerFromEnum(
  frame: Frame,
  node: syntax.BuiltinCall,
  given: Expression,
): Expression {
  const written = argumentOf(node, 0);
  let operand = given;
  if (operand.type.kind === "union") {
    const { tagType } = operand.type;
    if (tagType === null)
      fail(
        written,
        `untagged union ${quoted(operand.type)} cannot be converted to integer`,
        declaredHere(operand.type),
      );
    operand = coerce(frame, operand, tagType);
  }
  const { type } = operand;
  if (type.kind !== "enum") failExpected(written, "enum or tagged union", type);
  if (type.fields.length === 0 && type.isExhaustive) {
    fail(written, `cannot use @intFromEnum on empty enum ${quoted(type)}`, declaredHere(type));
  }
  const only = onlyValueOf(type.tagType);
  if (only !== null) return constant(only, node);
  return unaryBuiltin("intFromEnum", type.tagType, node, operand, (value) =>
    integerValue(type.tagType, (value as EnumValue).value),
  );
}

export function enumFromInteger(
  type: Type,
  operand: Expression,
  node: syntax.BuiltinCall,
): Expression {
  const written = argumentOf(node, 0);
  if (type.kind !== "enum") failExpected(node, "enum", type);
  if (!isInteger(operand.type)) failExpected(written, "integer type", operand.type);
  const { tagType } = type;
  if (operand.kind !== "constant") {
    return builtinNode("enumFromInt", type, node, [operand]);
  }
  if (operand.value.kind !== "integer") failUndefined(written);
  const { value } = operand.value;
  if (!type.isExhaustive && tagType.kind === "integer" && !fitsInteger(tagType, value)) {
    fail(
      node,
      `int value '${value}' out of range of non-exhaustive enum ${quoted(type)}`,
      declaredHere(type),
    );
  }
  if (type.isExhaustive && tagIndexOf(type, value) === -1) {
    fail(node, `enum ${quoted(type)} has no tag with value '${value}'`, declaredHere(type));
  }
  return constant({ kind: "enum", type, value }, node);
}

export const tagBuiltins: Handlers = {
  intFromEnum: (frame, node) => integerFromEnum(frame, node, check(frame, argumentOf(node, 0))),
  enumFromInt: (frame, node, expected) =>
    enumFromInteger(castType(node, expected), check(frame, argumentOf(node, 0)), node),

  tagName(frame, node) {
    const written = argumentOf(node, 0);
    let operand = check(frame, written);
    if (operand.kind === "constant" && operand.value.kind === "enum_literal") {
      return constant(stringLiteral(frame.session, operand.value.name), node);
    }
    if (operand.type.kind === "enum_literal") failUndefined(written);
    if (operand.type.kind === "union") {
      const { tagType } = operand.type;
      if (tagType === null)
        fail(node, `union ${quoted(operand.type)} is untagged`, declaredHere(operand.type));
      operand = coerce(frame, operand, tagType);
    }
    const { type } = operand;
    if (type.kind !== "enum") fail(written, `expected enum or union; found ${quoted(type)}`);
    if (operand.kind !== "constant")
      return builtinNode("tagName", terminatedStringType(), node, [operand]);
    const { value } = operand;
    if (value.kind !== "enum") failUndefined(written);
    const field = type.fields[tagIndexOf(type, value.value)];
    if (field === undefined) {
      fail(
        node,
        `no field with value '${valueText(value)}' in enum ${quoted(type)}`,
        declaredHere(type),
      );
    }
    return constant(stringLiteral(frame.session, field.name), node);
  },

  unionInit(frame, node) {
    const type = evaluateType(frame, argumentOf(node, 0));
    if (type.kind !== "union") failExpected(argumentOf(node, 0), "union type", type);
    const name = evaluateString(frame, argumentOf(node, 1), FIELD_NAME_REASON);
    const index = fieldIndexOf(type, name);
    if (index === -1) failNoField(type, name, argumentOf(node, 1));
    return checkUnionPart(frame, type, index, argumentOf(node, 2), node);
  },

  errorName(frame, node) {
    const operand = checkAs(frame, argumentOf(node, 0), types.anyerror);
    if (operand.kind !== "constant")
      return builtinNode("errorName", terminatedStringType(), node, [operand]);
    if (operand.value.kind !== "error") failUndefined(operand.span);
    return constant(stringLiteral(frame.session, operand.value.name), node);
  },

  intFromError(frame, node) {
    let operand = check(frame, argumentOf(node, 0), types.anyerror);
    const { type } = operand;
    const names =
      type.kind === "error_set" && !(type instanceof InferredErrorSet) ? type.names : null;
    if (names?.length === 1) operand = constant({ kind: "error", type, name: names[0]! }, node);
    operand = coerce(frame, operand, types.anyerror);
    return unaryBuiltin("intFromError", types.u16, node, operand, (value) =>
      integerValue(types.u16, BigInt(frame.session.errorNumber((value as ErrorValue).name))),
    );
  },

  errorFromInt(frame, node) {
    const written = argumentOf(node, 0);
    return unaryBuiltin(
      "errorFromInt",
      types.anyerror,
      node,
      checkAs(frame, written, types.u16),
      (value) => {
        const number = (value as IntegerValue).value;
        const name = frame.session.errorNames[Number(number) - 1];
        if (name === undefined) fail(written, `integer value '${number}' represents no error`);
        return { kind: "error", type: types.anyerror, name };
      },
    );
  },

  errorCast(frame, node, expected) {
    let type = requireResultType(node, expected);
    if (type.kind === "optional") type = type.child;
    const written = argumentOf(node, 0);
    const operand = check(frame, written);
    const source = operand.type;
    if (type.kind !== "error_set" && type.kind !== "error_union")
      failExpected(node, "error set or error union type", type);
    if (source.kind !== "error_set" && source.kind !== "error_union")
      failExpected(written, "error set or error union type", source);
    if (source.kind === "error_union") {
      if (type.kind === "error_set") fail(node, "cannot cast an error union type to error set");
      if (type.payload !== source.payload) {
        fail(node, "payload types of error unions must match", [
          note(node, `destination payload is ${quoted(type.payload)}`),
          note(node, `operand payload is ${quoted(source.payload)}`),
        ]);
      }
    }
    const set = type.kind === "error_set" ? type : type.errorSet;
    const result = source.kind === "error_set" ? set : type;
    if (acceptsEveryError(set)) return coerce(frame, operand, result);
    const allowed = errorNamesOf(set, node);
    if (source.kind === "error_set" && allowed !== null) {
      const possible = errorNamesOf(source, node);
      if (allowed.length === 0 || possible?.some((name) => allowed.includes(name)) === false) {
        fail(node, `error sets ${quoted(source)} and ${quoted(set)} have no common errors`);
      }
    }
    if (operand.kind !== "constant") return builtinNode("errorCast", result, node, [operand]);
    if (operand.value.kind === "error" && allowed?.includes(operand.value.name) === false) {
      fail(node, `'error.${operand.value.name}' not a member of error set ${quoted(set)}`);
    }
    return relabelled(operand, result);
  },
};
