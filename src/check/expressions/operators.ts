/** Unary operators, and the sorting of binary ones. */
import type * as syntax from "../../syntax/tree.js";
import { coerce } from "../coercion/coerce.js";
import { fail, failExpected, failUndefined, note, quoted } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { constant, diverges, effectsOf, resultOf, sequence, typeConstant } from "../core/nodes.js";
import { holdOperand } from "../core/trail.js";
import { boolValue, integerValue, undefinedValue } from "../core/values.js";
import { check, checkAs, checkFlow, checkSealed } from "../evaluate.js";
import { checkOrElse } from "../flow/unwrapping.js";
import { arrayType, types } from "../model/intern.js";
import type { Expression } from "../model/nodes.js";
import type { ArrayType, ErrorSetType, Type } from "../model/types.js";
import type { Value } from "../model/values.js";
import { fitsInteger, floatBitsOf, floatFunction, wrapInteger } from "../numeric/index.js";
import { mergeErrorSets } from "../types/error-sets.js";
import { innermostPayload, isInteger, isNumber, scalarOf } from "../types/properties.js";
import { isOpaque } from "../types/validity.js";
import { arithmetic, failOverflow } from "./arithmetic.js";
import { checkBranchingAddress } from "./branching.js";
import { compare } from "./comparison.js";
import { checkConcatenation, checkRepetition } from "./concatenation.js";
import { primitiveNamed } from "./identifiers.js";
import { mapLanes } from "./lanes.js";
import { ANY_LENGTH, isOpenList } from "./literals.js";
import { addressOf, checkAddressable, valuePlace } from "./places.js";
import { checkShift } from "./shifts.js";

export function checkBinary(frame: Frame, node: syntax.Binary, expected: Type | null): Expression {
  const { operator } = node;
  switch (operator) {
    case "==":
    case "!=":
    case "<":
    case "<=":
    case ">":
    case ">=":
      return compare(frame, operator, check(frame, node.left), check(frame, node.right), node);
    case "and":
    case "or":
      return checkLogical(frame, node, operator);
    case "orelse":
      return checkOrElse(frame, node, expected);
    case "<<":
    case ">>":
    case "<<|":
      return checkShift(frame, operator, check(frame, node.left), node.right, node);
    case "++":
      return checkConcatenation(frame, node);
    case "**":
      return checkRepetition(frame, node, expected);
    case "||":
      return checkSetUnion(frame, node);
    default:
      return arithmetic(
        frame,
        operator,
        checkChained(frame, node.left),
        check(frame, node.right),
        node,
      );
  }
}

const LONGEST_CHAIN = 100;

/** Generated code may chain thousands of operators, so a temporary cuts the chain now and then. */
function checkChained(frame: Frame, node: syntax.Node): Expression {
  const left = check(frame, node);
  let length = 0;
  for (let link = resultOf(left); link.kind === "binary"; link = resultOf(link.left)) length++;
  return length < LONGEST_CHAIN ? left : holdOperand(frame, left)();
}

function checkSetUnion(frame: Frame, node: syntax.Binary): Expression {
  const [left, right] = [node.left, node.right].map((written) => {
    const operand = check(frame, written);
    if (operand.type.kind === "bool") {
      const advice = note(node, "'||' merges error sets; 'or' performs boolean OR");
      fail(written, "expected error set type, found 'bool'", [advice]);
    }
    const known = coerce(frame, operand, types.type);
    if (known.kind !== "constant" || known.value.kind !== "type") failUndefined(written);
    const set = known.value.value;
    return set.kind === "error_set" ? set : failExpected(written, "error set type", set);
  }) as [ErrorSetType, ErrorSetType];
  return typeConstant(mergeErrorSets(left, right), node);
}

function checkLogical(frame: Frame, node: syntax.Binary, operator: "and" | "or"): Expression {
  const left = checkAs(frame, node.left, types.bool);
  const deciding = operator === "or";
  if (left.kind === "constant") {
    if (left.value.kind !== "bool") failUndefined(node.left);
    if (left.value.value === deciding) return constant(left.value, node);
    return coerce(frame, checkFlow(frame, node.right, types.bool), types.bool, node.right);
  }
  const outer = frame.enterRegion(node.left, false);
  const right = coerce(frame, checkSealed(frame, node.right, types.bool), types.bool, node.right);
  frame.region = outer;
  const logical: Expression = {
    kind: "logical",
    type: types.bool,
    span: node,
    operator,
    left,
    right,
  };
  const last = resultOf(right);
  const isKnown = last.kind === "constant" && last.value.kind === "bool";
  if (!diverges(right) && !(isKnown && last.value.value === deciding)) {
    return isKnown && right === last ? left : logical;
  }
  // Whatever the left side gives, the result is the deciding value, if there is a result at all.
  const known = constant(boolValue(deciding), node);
  return diverges(right) || effectsOf(right).length > 0 ? sequence([logical], known) : known;
}

/** The result type of `x` in `&x`. */
function pointeeHint(expected: Type | null): Type | null {
  const pointer = expected && innermostPayload(expected);
  if (pointer?.kind !== "pointer" || isOpaque(pointer.child)) return null;
  if (pointer.size === "one") return pointer.child;
  return pointer.size === "c" ? null : arrayType(ANY_LENGTH, pointer.child, pointer.sentinel);
}

/** A temporary under `&` is converted before its address is taken. */
function coercePointee(frame: Frame, value: Expression, hint: Type | null): Expression {
  const { type } = value;
  if (hint === null || (hint.kind === "array" && hint.child === type)) return value;
  if (!isOpenList(hint)) return coerce(frame, value, hint);
  const isList = type.kind === "array" || type.kind === "vector";
  const length = isList
    ? type.length
    : type.kind === "struct" && type.isTuple
      ? type.fields.length
      : null;
  if (length === null || (type.kind === "array" && type.child === (hint as ArrayType).child))
    return value;
  const { child, sentinel } = hint as ArrayType;
  return coerce(frame, value, arrayType(length, child, sentinel));
}

const PLACE_KINDS = new Set(["field", "index", "dereference", "unwrap"]);

export function isPlaceSyntax(node: syntax.Node): boolean {
  if (node.kind === "grouped") return isPlaceSyntax(node.operand);
  if (node.kind === "identifier") return primitiveNamed(node) === null;
  return PLACE_KINDS.has(node.kind) || (node.kind === "builtin" && node.name === "field");
}

function checkAddress(frame: Frame, node: syntax.Unary, expected: Type | null): Expression {
  const { operand } = node;
  const wanted = expected && innermostPayload(expected);
  const isAnonymous =
    (operand.kind === "array_literal" || operand.kind === "struct_literal") && !operand.type;
  if (isAnonymous && wanted !== null && wanted.kind !== "pointer") {
    fail(node, `expected type ${quoted(expected!)}, found pointer`, [
      note(node, "address-of operator always returns a pointer"),
    ]);
  }
  const branching = checkBranchingAddress(frame, node, expected);
  if (branching !== null) return branching;
  if (isPlaceSyntax(operand)) return addressOf(frame, checkAddressable(frame, operand), node);
  const hint = pointeeHint(expected);
  const place = valuePlace(coercePointee(frame, check(frame, operand, hint), hint));
  // A temporary is placed wherever the pointer that is wanted needs it to be.
  if (
    wanted?.kind === "pointer" &&
    wanted.alignment !== null &&
    (isAnonymous || isOpenList(hint))
  ) {
    place.attributes = { alignment: wanted.alignment };
  }
  return addressOf(frame, place, node);
}

function foldUnary(
  operator: "-" | "-%" | "~" | "!",
  value: Value,
  node: syntax.Unary,
  lane: number | null,
): Value {
  const { type } = value;
  if (value.kind === "bool") return boolValue(!value.value);
  if (value.kind === "float") {
    return { kind: "float", type, value: floatFunction(floatBitsOf(type), "neg", value.value) };
  }
  if (value.kind !== "integer") {
    if (operator === "-" && isInteger(type)) failUndefined(node.operand, lane);
    return undefinedValue(type);
  }
  const exact = operator === "~" ? ~value.value : -value.value;
  if (type.kind !== "integer") return integerValue(type, exact);
  if (operator === "-" && !fitsInteger(type, exact)) failOverflow(type, exact, node, lane);
  return integerValue(type, wrapInteger(type, exact));
}

export function checkUnary(frame: Frame, node: syntax.Unary, expected: Type | null): Expression {
  let { operator } = node;
  if (operator === "&") return checkAddress(frame, node, expected);
  let operand = check(frame, node.operand);
  if (operator === "!" && operand.type.kind === "undefined")
    operand = coerce(frame, operand, types.bool);
  const { type } = operand;
  const scalar = scalarOf(type);
  if (operator === "!") {
    if (scalar.kind !== "bool") fail(node, `boolean not operation on type ${quoted(type)}`);
  } else if (operator === "~") {
    if (scalar.kind === "bool") operator = "!";
    else if (scalar.kind !== "integer") fail(node, `bitwise not operation on type ${quoted(type)}`);
  } else if (
    !isNumber(scalar) ||
    (operator === "-" && scalar.kind === "integer" && !scalar.signed)
  ) {
    fail(node, `negation of type ${quoted(type)}`);
  }
  if (operand.kind !== "constant") return { kind: "unary", type, span: node, operator, operand };
  const folded = operator;
  const value = mapLanes(type, [operand.value], ([one], lane) =>
    foldUnary(folded, one!, node, lane),
  );
  return constant(value, node);
}
