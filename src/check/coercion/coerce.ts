/** Implicit conversion of an expression, constant or not, to a type. */
import type { Note } from "../../syntax/diagnostic.js";
import type { Span } from "../../syntax/source.js";
import { declaredHere, fail, failUndefined, note, quoted } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { constant, isPure, sequence } from "../core/nodes.js";
import { retype, undefinedValue } from "../core/values.js";
import { isUninstantiable } from "../layout.js";
import type { Expression } from "../model/nodes.js";
import { valueText } from "../model/type-name.js";
import type { EnumType, ErrorUnionType, OptionalType, Type, UnionType } from "../model/types.js";
import type { Value } from "../model/values.js";
import { fieldIndexOf, tagIndexOf } from "../types/container-types.js";
import { errorNamesOf } from "../types/error-sets.js";
import { enumValueAt, onlyValueOf, pointerIn, tagOfUnion } from "../types/properties.js";
import { isOpaque } from "../types/validity.js";
import { coerceToList, coerceToTuple } from "./aggregates.js";
import { type Mismatch, UNEXPLAINED, mismatchInMemory } from "./in-memory.js";
import { coerceToNumber } from "./numbers.js";
import { coerceToPointer } from "./pointers.js";

/** A converted expression, or the explanation of why there is none. */
export type Outcome = Expression | NonNullable<Mismatch>;

export function coerce(
  frame: Frame,
  expression: Expression,
  type: Type,
  span: Span = expression.span,
  explain: (() => Note[]) | null = null,
): Expression {
  if (expression.type === type) return expression;
  const outcome = tryCoerce(frame, expression, type, span);
  if (typeof outcome !== "function") return outcome;
  const source = expression.type;
  const notes = outcome().map((message) => note(span, message));
  const fitsUnwrapped = (payload: Type): boolean => mismatchInMemory(type, payload, false) === null;
  if (source.kind === "error_union" && fitsUnwrapped(source.payload)) {
    notes.push(note(span, "cannot convert error union to payload type"));
    notes.push(note(span, "consider using 'try', 'catch', or 'if'"));
  }
  if (source.kind === "optional" && fitsUnwrapped(source.child)) {
    notes.push(note(span, "cannot convert optional to payload type"));
    notes.push(note(span, "consider using '.?', 'orelse', or 'if'"));
  }
  if (isOpaque(type))
    notes.push(note(span, `cannot coerce to uninstantiable type ${quoted(type)}`));
  notes.push(...declaredHere(source), ...declaredHere(type), ...(explain?.() ?? []));
  return fail(span, `expected type ${quoted(type)}, found ${quoted(source)}`, notes);
}

export function coerceValue(frame: Frame, value: Value, type: Type, span: Span): Value {
  if (value.type === type) return value;
  const result = coerce(frame, constant(value, span), type);
  return result.kind === "constant" ? result.value : fail(span, "unable to resolve comptime value");
}

/** The expression under its new type: a constant gets `change`d, and anything else a node. */
export function converted(
  expression: Expression,
  type: Type,
  change: (value: Value) => Value,
): Expression {
  const { span } = expression;
  if (expression.kind !== "constant") return { kind: "coerce", type, span, operand: expression };
  const { value, origin } = expression;
  return constant(value.kind === "undefined" ? undefinedValue(type) : change(value), span, origin);
}

export function relabelled(expression: Expression, type: Type): Expression {
  return expression.type === type
    ? expression
    : converted(expression, type, (v) => retype(v, type));
}

/** Fails outright only where the types fit but the value does not. */
export function tryCoerce(frame: Frame, expression: Expression, type: Type, span: Span): Outcome {
  const source = expression.type;
  if (source === type || source.kind === "noreturn") return expression;
  if (expression.kind === "sequence") {
    const result = tryCoerce(frame, expression.result, type, span);
    return typeof result === "function" ? result : sequence(expression.effects, result);
  }
  if (source.kind === "undefined") {
    if (isOpaque(type) || type.kind === "noreturn") return UNEXPLAINED!;
    if ((type.kind === "union" || type.kind === "struct") && isUninstantiable(type)) {
      return () => [`cannot coerce to uninstantiable type ${quoted(type)}`];
    }
    return constant(onlyValueOf(type) ?? undefinedValue(type), expression.span);
  }
  if (source.kind === "comptime_int" && type.kind === "integer") {
    return coerceToNumber(expression, type, span)!;
  }
  // Wrapping in an optional stays a step of its own, though a pointer's bits do not change.
  const isWrapping = type.kind === "optional" && source.kind !== "optional";
  const mismatch = isWrapping ? UNEXPLAINED : mismatchInMemory(type, source, false);
  if (mismatch === null) return relabelled(expression, type);
  const older = frame.session.options.dialect?.coerce(frame, expression, type, span);
  return older ?? convert(frame, expression, type, span) ?? mismatch;
}

function convert(frame: Frame, expression: Expression, type: Type, span: Span): Outcome | null {
  switch (type.kind) {
    case "integer":
    case "comptime_int":
    case "float":
    case "comptime_float":
      return coerceToNumber(expression, type, span);
    case "optional":
      return coerceToOptional(frame, expression, type, span);
    case "error_union":
      return coerceToErrorUnion(frame, expression, type, span);
    case "error_set": {
      if (expression.kind !== "constant" || expression.type.kind !== "error_set") return null;
      const { value } = expression;
      if (value.kind !== "error") return relabelled(expression, type);
      const isMember = errorNamesOf(type, span)?.includes(value.name) ?? true;
      return isMember ? relabelled(expression, type) : null;
    }
    case "pointer":
      return coerceToPointer(frame, expression, type, span);
    case "enum":
      return coerceToEnum(expression, type, span);
    case "union":
      return coerceToUnion(expression, type, span);
    case "array":
    case "vector":
      return coerceToList(frame, expression, type, span);
    case "struct":
      return coerceToTuple(frame, expression, type, span);
    default:
      return null;
  }
}

function wrap(payload: Outcome, type: Type): Outcome {
  if (typeof payload === "function") return payload;
  if (payload.kind !== "constant")
    return { kind: "coerce", type, span: payload.span, operand: payload };
  return constant({ kind: "payload", type, payload: payload.value }, payload.span, payload.origin);
}

function coerceToOptional(
  frame: Frame,
  expression: Expression,
  type: OptionalType,
  span: Span,
): Outcome | null {
  const source = expression.type;
  if (source.kind === "null") return converted(expression, type, () => ({ kind: "null", type }));
  const [to, from] = [pointerIn(type), pointerIn(source)];
  if (to !== null && from !== null && !to.allowsZero && to.size !== "slice") {
    // A null C pointer, or a null optional on its way to `?*anyopaque`, stays null.
    const keepsNull =
      from.size === "c" || (source.kind === "optional" && to.child.kind === "anyopaque");
    if (keepsNull) {
      const probe = tryCoerce(frame, constant(undefinedValue(from), span), to, span);
      return typeof probe === "function" ? probe : relabelled(expression, type);
    }
  }
  const wrapped = wrap(tryCoerce(frame, expression, type.child, span), type);
  if (typeof wrapped !== "function" || source.kind !== "optional") return wrapped;
  if (expression.kind !== "constant") return null;
  const { value } = expression;
  const inner = value.kind === "payload" ? value.payload : undefinedValue(source.child);
  const payload = tryCoerce(frame, constant(inner, expression.span), type.child, span);
  if (typeof payload === "function") return null;
  return value.kind === "payload" ? wrap(payload, type) : relabelled(expression, type);
}

function coerceToErrorUnion(
  frame: Frame,
  expression: Expression,
  type: ErrorUnionType,
  span: Span,
): Outcome | null {
  const source = expression.type;
  if (source.kind === "error_set") {
    const error = tryCoerce(frame, expression, type.errorSet, span);
    return typeof error === "function" ? error : relabelled(expression, type);
  }
  if (source.kind === "error_union" && expression.kind === "constant") {
    const { value } = expression;
    if (value.kind === "payload" && type.payload.kind !== "error_union") {
      const payload = tryCoerce(
        frame,
        constant(value.payload, expression.span),
        type.payload,
        span,
      );
      return typeof payload === "function" ? null : wrap(payload, type);
    }
    if (value.kind === "error" && type.payload !== source) {
      const error = constant({ ...value, type: source.errorSet }, expression.span);
      return coerceToErrorUnion(frame, error, type, span);
    }
  }
  const wrapped = wrap(tryCoerce(frame, expression, type.payload, span), type);
  return typeof wrapped === "function" && source.kind === "error_union" ? null : wrapped;
}

function coerceToEnum(expression: Expression, type: EnumType, span: Span): Outcome | null {
  const source = expression.type;
  if (source.kind === "union" && source.tagType === type) {
    const isSettled = type.fields.length === 1 && isPure(expression);
    return isSettled
      ? constant(enumValueAt(type, 0), expression.span)
      : converted(expression, type, tagOfUnion);
  }
  if (expression.kind !== "constant" || expression.value.kind !== "enum_literal") return null;
  const { name } = expression.value;
  const index = fieldIndexOf(type, name);
  if (index === -1)
    fail(span, `no field named '${name}' in enum ${quoted(type)}`, declaredHere(type));
  return constant(enumValueAt(type, index), expression.span, expression.origin);
}

function coerceToUnion(expression: Expression, type: UnionType, span: Span): Outcome | null {
  const { tagType } = type;
  if (tagType === null) return null;
  const tag = expression.type === tagType ? expression : null;
  const resolved =
    tag ??
    (expression.type.kind === "enum_literal" ? coerceToEnum(expression, tagType, span) : null);
  if (resolved === null || typeof resolved === "function") return null;
  const coercion = `coercion from enum ${quoted(tagType)} to union ${quoted(type)}`;
  if (resolved.kind === "constant") {
    const { value } = resolved;
    if (value.kind !== "enum") failUndefined(span);
    const fieldIndex = tagIndexOf(tagType, value.value);
    if (fieldIndex === -1) {
      const message = `union ${quoted(type)} has no tag with value '${valueText(value)}'`;
      fail(span, message, declaredHere(type));
    }
    const field = type.fields[fieldIndex]!;
    const payload = onlyValueOf(field.type);
    if (payload !== null)
      return constant({ kind: "union", type, fieldIndex, payload }, resolved.span);
    const message = isUninstantiable(field.type)
      ? `cannot initialize union field with uninstantiable type ${quoted(field.type)}`
      : `${coercion} must initialize ${quoted(field.type)} field '${field.name}'`;
    const declared = note(field.span, `field '${field.name}' declared here`);
    fail(span, message, [declared, ...declaredHere(type)]);
  }
  if (!tagType.isExhaustive) {
    const message = `runtime coercion to union ${quoted(type)} from non-exhaustive enum`;
    fail(span, message, declaredHere(tagType));
  }
  const filled = type.fields.filter((field) => onlyValueOf(field.type) === null);
  if (filled.length === 0) return { kind: "coerce", type, span: resolved.span, operand: resolved };
  return fail(span, `runtime ${coercion} which has non-void fields`, [
    ...filled.map((field) =>
      note(field.span, `field '${field.name}' has type ${quoted(field.type)}`),
    ),
    ...declaredHere(type),
  ]);
}
