/** `==`, `<` and the rest. */
import type { Span } from "../../syntax/source.js";
import type { ComparisonOperator } from "../../syntax/tree.js";
import { coerce, coerceValue, relabelled } from "../coercion/coerce.js";
import { peerType, resolvePeers } from "../coercion/peers.js";
import { declaredHere, fail, note, quoted } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { constant, localNode, temporary } from "../core/nodes.js";
import { holdOperand } from "../core/trail.js";
import {
  boolValue,
  comptimeInteger,
  integerValue,
  partsOf,
  undefinedValue,
} from "../core/values.js";
import { isUninstantiable } from "../layout.js";
import { addressOfTarget, isNullAddress, locationKey } from "../memory/targets.js";
import { types } from "../model/intern.js";
import type { Expression } from "../model/nodes.js";
import { isComptimeOnly, valueKey } from "../model/queries.js";
import type { ErrorUnionType, Type } from "../model/types.js";
import type { FloatValue, IntegerValue, Value } from "../model/values.js";
import {
  compareNumbers,
  fitsInteger,
  floatBitsOf,
  floatFromInteger,
  integerFromFloat,
  isFloatNaN,
  isFloatWhole,
  maximumOf,
  minimumOf,
  valueToBits,
} from "../numeric/index.js";
import { tagIndexOf } from "../types/container-types.js";
import { fittingInteger, inShapeOf, isFloat, isNumber, onlyValueOf } from "../types/properties.js";
import { mapLanes, rejectMixedShapes } from "./lanes.js";

type NumberValue = IntegerValue | FloatValue;

function isEquality(operator: ComparisonOperator): boolean {
  return operator === "==" || operator === "!=";
}

function isNull(value: Value): boolean {
  return value.kind === "null" || (value.kind === "pointer" && isNullAddress(value.target));
}

/** Null when only run time can tell. */
export function valuesEqual(left: Value, right: Value): boolean | null {
  if (left.kind !== right.kind) return false;
  switch (left.kind) {
    case "type":
    case "bool":
    case "enum":
    case "integer":
      return left.value === (right as typeof left).value;
    case "float":
      return compareNumbers("==", left, right as FloatValue);
    case "error":
    case "enum_literal":
      return left.name === (right as typeof left).name;
    case "function":
      return left.declaration === (right as typeof left).declaration;
    case "payload":
      return valuesEqual(left.payload, (right as typeof left).payload);
    case "pointer":
      return locationKey(left.target) === locationKey((right as typeof left).target);
    case "union":
    case "aggregate":
      if ("layout" in left.type && left.type.layout === "packed") {
        return valueToBits(left)?.bits === valueToBits(right)?.bits;
      }
      if (left.kind === "aggregate") {
        return partsOf(right).every((part, index) => valuesEqual(left.elements[index]!, part));
      }
  }
  return valueKey(left) === valueKey(right);
}

function foldScalars(operator: ComparisonOperator, left: Value, right: Value): Value | null {
  if (left.kind === "undefined" || right.kind === "undefined") return undefinedValue(types.bool);
  if (left.kind === "integer" || left.kind === "float") {
    return boolValue(compareNumbers(operator, left, right as NumberValue));
  }
  if (isEquality(operator)) {
    const equal = valuesEqual(left, right);
    return equal === null ? null : boolValue(equal === (operator === "=="));
  }
  if (left.kind !== "pointer" || right.kind !== "pointer") return null;
  const [first, second] = [addressOfTarget(left.target), addressOfTarget(right.target)];
  if (first === null || second === null) return null;
  return boolValue(compareNumbers(operator, comptimeInteger(first), comptimeInteger(second)));
}

function finish(
  operator: ComparisonOperator,
  left: Expression,
  right: Expression,
  span: Span,
): Expression {
  const type = inShapeOf(left.type, types.bool);
  if (left.kind === "constant" && right.kind === "constant") {
    const value =
      type.kind === "vector"
        ? mapLanes(type, [left.value, right.value], ([one, other]) =>
            foldScalars(operator, one!, other!)!,
          )
        : foldScalars(operator, left.value, right.value);
    if (value !== null) return constant(value, span);
  }
  for (const operand of [left, right]) {
    if (operand.kind === "constant" && operand.value.kind === "undefined") {
      return constant(undefinedValue(type), span);
    }
  }
  return { kind: "comparison", type, span, operator, left, right };
}

const MIRRORED = { "==": "==", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<=" } as const;

/** The answer when it is the same for every value of the run-time operand's type. */
function decidedByRange(
  operator: ComparisonOperator,
  type: Type,
  bound: NumberValue,
): boolean | null {
  if (bound.kind === "float" && isFloatNaN(floatBitsOf(bound.type), bound.value))
    return operator === "!=";
  if (type.kind !== "integer") return null;
  const [least, most] = [integerValue(type, minimumOf(type)), integerValue(type, maximumOf(type))];
  if (isEquality(operator)) {
    const isWhole = bound.kind === "integer" || isFloatWhole(floatBitsOf(bound.type), bound.value);
    const isInside =
      isWhole && compareNumbers("<=", least, bound) && compareNumbers(">=", most, bound);
    if (!isInside) return operator === "!=";
    if (type.bits > 0) return null;
  }
  const atLeast = compareNumbers(operator, least, bound);
  return atLeast === compareNumbers(operator, most, bound) ? atLeast : null;
}

/** A constant takes the run-time operand's type where it can, and otherwise one that run time has. */
function runtimeBound(frame: Frame, bound: Expression, other: Type): Expression {
  if (bound.kind !== "constant" || bound.type === other) return bound;
  const { value, span, origin } = bound;
  if (value.kind === "undefined") return constant(undefinedValue(other), span);
  if (value.kind === "integer") {
    if (other.kind === "integer" && fitsInteger(other, value.value))
      return coerce(frame, bound, other);
    if (other.kind !== "float")
      return coerce(frame, bound, fittingInteger(value.value, value.value));
    return constant(
      { kind: "float", type: other, value: floatFromInteger(other.bits, value.value) },
      span,
      origin,
    );
  }
  if (value.kind !== "float" || value.type.kind !== "comptime_float") return bound;
  if (isFloat(other)) return coerce(frame, bound, other);
  const isWhole = isFloatWhole(128, value.value);
  if (isWhole)
    return constant(integerValue(other, integerFromFloat(128, value.value)!), span, origin);
  return coerce(frame, bound, types.f128);
}

function compareScalars(
  frame: Frame,
  operator: ComparisonOperator,
  left: Expression,
  right: Expression,
  span: Span,
): Expression {
  const isDefined = (operand: Expression): boolean =>
    operand.kind === "constant" && operand.value.kind !== "undefined";
  if (isDefined(left) && isDefined(right)) {
    // A literal is rounded to the type of the float that it is compared with.
    if (left.type.kind === "float" && right.type.kind === "comptime_float")
      right = coerce(frame, right, left.type);
    if (right.type.kind === "float" && left.type.kind === "comptime_float")
      left = coerce(frame, left, right.type);
    return finish(operator, left, right, span);
  }
  const [runtime, known] = isDefined(left) ? [right, left] : [left, right];
  if (known.kind === "constant" && known.value.kind !== "undefined") {
    const seen = known === left ? MIRRORED[operator] : operator;
    const decided = decidedByRange(seen, runtime.type, known.value as NumberValue);
    if (decided !== null) return constant(boolValue(decided), span);
  }
  return finish(
    operator,
    runtimeBound(frame, left, right.type),
    runtimeBound(frame, right, left.type),
    span,
  );
}

function compareWithNull(
  operator: ComparisonOperator,
  operand: Expression,
  literal: Expression,
  span: Span,
): Expression {
  const { type } = operand;
  const isC = type.kind === "pointer" && type.size === "c";
  if (type.kind !== "optional" && type.kind !== "null" && !isC) {
    fail(span, `comparison of ${quoted(type)} with null`);
  }
  const value = operand.kind === "constant" ? operand.value : onlyValueOf(type);
  if (value?.kind === "undefined") return constant(undefinedValue(types.bool), span);
  if (value !== null) return constant(boolValue(isNull(value) === (operator === "==")), span);
  return {
    kind: "comparison",
    type: types.bool,
    span,
    operator,
    left: operand,
    right: relabelled(literal, type),
  };
}

function compareErrorUnion(
  frame: Frame,
  operator: ComparisonOperator,
  union: Expression,
  error: Expression,
  span: Span,
): Expression {
  const unequal = constant(boolValue(operator === "!="), span);
  if (union.kind === "constant") {
    if (union.value.kind === "payload") return unequal;
    return finish(
      operator,
      relabelled(union, types.anyerror),
      relabelled(error, types.anyerror),
      span,
    );
  }
  const other = holdOperand(frame, error);
  const errorCapture = temporary((union.type as ErrorUnionType).errorSet, span);
  const caught = relabelled(localNode(errorCapture, span), types.anyerror);
  return {
    kind: "if",
    type: types.bool,
    span,
    condition: { operand: union, capture: null, errorCapture },
    then: unequal,
    otherwise: finish(operator, caught, relabelled(other(), types.anyerror), span),
  };
}

function isComparable(type: Type, equality: boolean): boolean {
  switch (type.kind) {
    case "integer":
    case "float":
    case "comptime_int":
    case "comptime_float":
      return true;
    case "vector":
      return isComparable(type.child, equality);
    case "optional":
      return equality && isComparable(type.child, equality);
    case "pointer":
      return type.size !== "slice" && (equality || type.size === "c");
    case "struct":
    case "union":
      return equality && type.layout === "packed";
    case "array":
    case "error_union":
    case "noreturn":
    case "undefined":
    case "null":
      return false;
    default:
      return equality;
  }
}

function tagOperand(frame: Frame, operand: Expression, other: Type): Expression {
  const { type } = operand;
  if (type.kind !== "union" || (other.kind !== "enum" && other.kind !== "enum_literal"))
    return operand;
  if (type.tagType === null) {
    fail(
      operand.span,
      "comparison of union and enum literal is only valid for tagged union types",
      [note(type.namespace.span, `union ${quoted(type)} is not a tagged union`)],
    );
  }
  return coerce(frame, operand, type.tagType);
}

/** A union is never in the state of a field that can hold no value. */
function namesEmptyField(frame: Frame, type: Type, tag: Expression): boolean {
  if (type.kind !== "union" || type.tagType === null || tag.kind !== "constant") return false;
  if (tag.type !== type.tagType && tag.type.kind !== "enum_literal") return false;
  const value = coerceValue(frame, tag.value, type.tagType, tag.span);
  const field =
    value.kind === "enum" ? type.fields[tagIndexOf(type.tagType, value.value)] : undefined;
  return field !== undefined && isUninstantiable(field.type);
}

export function compare(
  frame: Frame,
  operator: ComparisonOperator,
  left: Expression,
  right: Expression,
  span: Span,
): Expression {
  const [first, second] = [left.type, right.type];
  if (isNumber(first) && isNumber(second))
    return compareScalars(frame, operator, left, right, span);
  const equality = isEquality(operator);
  if (equality) {
    if (second.kind === "null") return compareWithNull(operator, left, right, span);
    if (first.kind === "null") return compareWithNull(operator, right, left, span);
    if (first.kind === "error_set" && second.kind === "error_set") {
      // A constant takes the other side's type, so that no inferred set has to be resolved.
      const type =
        left.kind === "constant"
          ? second
          : right.kind === "constant" || first === second
            ? first
            : types.anyerror;
      return finish(operator, relabelled(left, type), relabelled(right, type), span);
    }
    if (first.kind === "error_union" && second.kind === "error_set")
      return compareErrorUnion(frame, operator, left, right, span);
    if (first.kind === "error_set" && second.kind === "error_union")
      return compareErrorUnion(frame, operator, right, left, span);
    [left, right] = [tagOperand(frame, left, second), tagOperand(frame, right, first)];
    if (namesEmptyField(frame, first, right) || namesEmptyField(frame, second, left)) {
      return constant(boolValue(operator === "!="), span);
    }
  }
  rejectMixedShapes(left, right, span);
  const isMixedVector =
    first.kind === "vector" &&
    second.kind === "vector" &&
    isNumber(first.child) &&
    isNumber(second.child) &&
    peerType([
      { type: first, value: null },
      { type: second, value: null },
    ]) === null;
  if (isMixedVector) return finish(operator, left, right, span);
  const type = resolvePeers([left, right], span);
  if (!isComparable(type, equality)) {
    fail(
      span,
      `operator ${operator} not allowed for type ${quoted(type)}`,
      type.kind === "union" || type.kind === "struct" ? declaredHere(type) : [],
    );
  }
  const only = isComptimeOnly(type) ? null : onlyValueOf(type);
  if (only !== null) return finish(operator, constant(only, span), constant(only, span), span);
  return finish(operator, coerce(frame, left, type), coerce(frame, right, type), span);
}
