/** Coercions: from a value of one type to the same value of another. */
import { arrayType, types } from "../../check/model/intern.js";
import type { Expression } from "../../check/model/nodes.js";
import { typeName } from "../../check/model/type-name.js";
import type {
  ArrayType,
  ErrorUnionType,
  OptionalType,
  StructType,
  Type,
  VectorType,
} from "../../check/model/types.js";
import { pointerIn } from "../../ir/casts.js";
import {
  carriesWord,
  elementOf,
  integerOf,
  isArrayLike,
  isBoxed,
  isCPointer,
  isWord,
  isWrapper,
  payloadOf,
} from "../../ir/forms.js";
import * as js from "../../output/build.js";
import { effectsOf } from "../../output/tidy.js";
import { hasSharedParts } from "../../representation/ownership.js";
import { CompileError } from "../../syntax/diagnostic.js";
import { enumObject } from "../declarations/aliases.js";
import { instantiate, runtimeFields } from "../declarations/classes.js";
import { fieldKey } from "../names.js";
import { numericCoercion } from "../numeric/index.js";
import { arrayFrom, blankArray } from "../support/arrays.js";
import {
  blankOf,
  copyOf,
  fieldOf,
  isAbsent,
  payloadIn,
  wrapPayload,
} from "../support/operations.js";
import { typeOf } from "../types.js";
import { operandOf } from "./arithmetic.js";
import type { Body, Code } from "./body.js";
import { emitConstantValue } from "./constants.js";
import { castPointer, keepsPointer, pointerFromInt } from "./pointer-casts.js";
import { isHeldAlike } from "./values.js";

/** A value that has been emitted. */
export interface Emitted {
  readonly code: Code;
  readonly type: Type;
  readonly wide: boolean;
  /** What it was emitted from, if more is known of that than its type. */
  readonly node: Expression | null;
}

/** From one form of `usize` to the other. A narrow value is a wide one already. */
export function convertForm(body: Body, code: Code, type: Type, from: boolean, to: boolean): Code {
  return from && !to && carriesWord(type)
    ? convert(body, { code, type, wide: true, node: null }, type, false)
    : code;
}

/** How many wrappers of this kind the type has. */
function depth(type: Type, kind: Type["kind"]): number {
  return isWrapper(type) ? (type.kind === kind ? 1 : 0) + depth(payloadOf(type), kind) : 0;
}

/** Whether a value of one type is, as it stands, the same value of the other. */
function keepsValue(from: Type, fromWide: boolean, to: Type, toWide: boolean): boolean {
  if (from.kind === "noreturn") return true;
  if (fromWide && !toWide && carriesWord(to)) return false;
  if (isHeldAlike(from, to)) return fromWide === toWide || !isArrayLike(to) || !carriesWord(to);
  if (from.kind === "error_set") return to.kind === "error_union";
  if (isWrapper(to)) {
    const isMapped = from.kind === to.kind && depth(from, to.kind) >= depth(to, to.kind);
    const source = isMapped && isWrapper(from) ? payloadOf(from) : from;
    return (
      (isMapped && isBoxed(from)) === isBoxed(to) &&
      keepsValue(source, fromWide, payloadOf(to), toWide)
    );
  }
  if (from.kind === "pointer" && to.kind === "pointer")
    return !isCPointer(from) && keepsPointer(from, to, false);
  if (from.kind === "float" && to.kind === "float") return to.bits <= 64;
  if (from.kind !== "integer" || to.kind !== "integer") return false;
  return isWord(to) ? from.bits <= 32 : !isWord(from) && from.bits <= 32 === to.bits <= 32;
}

function mapPayload(
  body: Body,
  from: Emitted,
  to: OptionalType | ErrorUnionType,
  wide: boolean,
): Code {
  const source = from.type as OptionalType | ErrorUnionType;
  const converted = (code: Code): Code =>
    convert(
      body,
      { code, type: payloadOf(source), wide: from.wide, node: null },
      payloadOf(to),
      wide,
    );
  const isUnchanged = keepsValue(payloadOf(source), from.wide, payloadOf(to), wide);
  if (isUnchanged && isBoxed(source) === isBoxed(to)) return from.code;
  const held = body.hold(from.code, "value");
  let present = held;
  const statements = body.collect(
    () => (present = wrapPayload(converted(payloadIn(held, source)), to)),
  );
  if (statements.length === 0) return js.conditional(isAbsent(held, source), held, present);
  const result = js.temporary("converted");
  const store = (value: Code): ReturnType<typeof js.run> =>
    js.run(js.assignment(js.reference(result), value));
  body.push(
    js.variable("let", result, null, typeOf(body.emitter, to, wide)),
    js.when(isAbsent(held, source), [store(held)], [...statements, store(present)]),
  );
  return js.reference(result);
}

function toWrapper(
  body: Body,
  from: Emitted,
  to: OptionalType | ErrorUnionType,
  wide: boolean,
): Code {
  const { type, code } = from;
  if (to.kind === "optional" && type.kind === "null") return js.NULL;
  if (to.kind === "error_union" && type.kind === "error_set") return code;
  if (isCPointer(type) && pointerIn(to) !== null && !isBoxed(to))
    return castPointer(body, code, type, to, wide, false);
  if (type.kind === to.kind && depth(type, to.kind) >= depth(to, to.kind))
    return mapPayload(body, from, to, wide);
  return wrapPayload(convert(body, from, payloadOf(to), wide), to);
}

/** The elements of a tuple, each converted to the type that `target` gives for it. */
function tupleElements(
  body: Body,
  from: Emitted,
  indexes: readonly number[],
  target: (index: number) => [Type, boolean],
): Code[] {
  const source = from.type as StructType;
  const held = body.hold(from.code, "tuple", from.node);
  return indexes.map((index) => {
    const field = source.fields[index]!;
    const [type, wide] = target(index);
    if (
      field.isComptime &&
      field.type.kind === "comptime_int" &&
      field.defaultValue?.kind === "integer" &&
      type.kind === "integer"
    ) {
      return emitConstantValue(body.emitter, { ...field.defaultValue, type }, wide);
    }
    const code = field.isComptime
      ? emitConstantValue(body.emitter, field.defaultValue!, false)
      : hasSharedParts(body.lowered.plan, source)
        ? copyOf(body.emitter, fieldOf(body.emitter, held, source, index), field.type, false)
        : fieldOf(body.emitter, held, source, index);
    const isWide =
      carriesWord(field.type) &&
      (field.isComptime || body.lowered.plan.widths.ofField(source, index));
    return convert(body, { code, type: field.type, wide: isWide, node: null }, type, wide);
  });
}

function toArray(body: Body, from: Emitted, to: ArrayType | VectorType, wide: boolean): Code {
  const source = from.type;
  if (!isArrayLike(source)) {
    const indexes = Array.from({ length: to.length }, (_, index) => index);
    return arrayFrom(
      body.emitter,
      to,
      tupleElements(body, from, indexes, () => [to.child, wide]),
      wide,
    );
  }
  const keepsSentinel =
    to.kind === "vector" ||
    to.sentinel === null ||
    (source.kind === "array" && source.sentinel !== null);
  if (
    isHeldAlike(source.child, to.child) &&
    keepsSentinel &&
    (from.wide === wide || !carriesWord(to))
  )
    return from.code;
  const held = body.hold(from.code, "source");
  const lane = js.lambda(["lane"], (index) =>
    convert(
      body,
      { code: js.method(held, "get", index), type: source.child, wide: from.wide, node: null },
      to.child,
      wide,
    ),
  );
  return js.helper("lanes", blankArray(body.emitter, to, wide), lane);
}

function toStruct(body: Body, from: Emitted, to: StructType, wide: boolean): Code {
  const { emitter } = body;
  const source = from.type as StructType;
  const indexes = runtimeFields(emitter, to);
  const sourceIndexes = indexes.map((index) =>
    source.fields.findIndex((field) => field.name === to.fields[index]!.name),
  );
  const values = tupleElements(body, { ...from, wide }, sourceIndexes, (position) => {
    const index = indexes[sourceIndexes.indexOf(position)]!;
    return [to.fields[index]!.type, body.lowered.plan.widths.ofField(to, index)];
  });
  return to.isTuple
    ? js.array(values)
    : instantiate(
        emitter,
        to,
        values.map((value, at) => ({ key: fieldKey(to, indexes[at]!), value })),
      );
}

function toPointer(body: Body, from: Emitted, to: Type, wide: boolean): Code {
  const { type, code } = from;
  if (type.kind === "null") return js.NULL;
  if (type.kind === "function") return code;
  if (type.kind === "integer")
    return pointerFromInt(body, convert(body, from, types.usize, true), to, wide, false);
  const tuple = pointerIn(type)!.child;
  const element = elementOf(to);
  if (tuple.kind === "struct" && tuple.isTuple && element !== null && element !== tuple) {
    const sentinel = to.kind === "pointer" ? to.sentinel : null;
    return toArray(
      body,
      { ...from, type: tuple, node: null },
      arrayType(tuple.fields.length, element, sentinel),
      wide,
    );
  }
  return castPointer(body, code, type, to, wide, false);
}

export function convert(body: Body, from: Emitted, to: Type, wide: boolean): Code {
  const { emitter } = body;
  const { type, code } = from;
  const keepsForm = !from.wide || wide || !carriesWord(to);
  if (type.kind === "noreturn" || (isHeldAlike(type, to) && keepsForm && !isArrayLike(to)))
    return code;
  if (type.kind === "undefined") {
    body.push(...effectsOf(code));
    return blankOf(emitter, to, wide);
  }
  if (isWrapper(to)) return toWrapper(body, from, to, wide);
  if (to.kind === "pointer") return toPointer(body, from, to, wide);
  if (isArrayLike(to)) return toArray(body, from, to, wide);
  if (to.kind === "struct" && type.kind === "struct") return toStruct(body, from, to, wide);
  if (to.kind === "enum" && type.kind === "union")
    return js.index(enumObject(emitter, to), js.member(code, "tag"));
  if (to.kind === "union" && type.kind === "enum") {
    const tag = js.helper("tagName", enumObject(emitter, type), code);
    return js.cast(js.object([{ key: "tag", value: tag }]), typeOf(emitter, to, false));
  }
  const isNumber = (each: Type): boolean =>
    integerOf(each) !== null || ["float", "comptime_int", "comptime_float"].includes(each.kind);
  if (isNumber(type) && isNumber(to))
    return numericCoercion(operandOf(body, from), {
      type: to,
      wide: wide && isWord(to),
      safe: body.safe,
    });
  throw new CompileError(
    from.node?.span ?? body.instance?.node ?? null,
    `zig2ts cannot translate a coercion from '${typeName(type)}' to '${typeName(to)}'`,
  );
}
