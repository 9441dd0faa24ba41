/** Turns what JavaScript passes in into values that Zig could have made. */
import { types } from "../../check/model/intern.js";
import type { PointerType, StructType, Type } from "../../check/model/types.js";
import {
  isArrayLike,
  isBoxed,
  isClass,
  isCPointer,
  isExternUnion,
  isSlice,
  isWord,
  isWrapper,
  partsOf,
  payloadOf,
  pointerForm,
  storageOf,
} from "../../ir/forms.js";
import * as js from "../../output/build.js";
import type { Expression, Statement, TypeNode } from "../../output/tree.js";
import { runtimeFields } from "../declarations/classes.js";
import { Emitter } from "../emitter.js";
import { typeOf } from "../types.js";
import { runFrom } from "./arrays.js";
import {
  fieldOf,
  hasTag,
  isAbsent,
  payloadIn,
  typeHelper,
  variantOf,
  wrapPayload,
} from "./operations.js";

/** Whether a number that JavaScript put in such a value may have more precision than its type. */
function needsRounding(type: Type): boolean {
  if (type.kind === "float") return type.bits < 64;
  if (type.kind === "pointer")
    return (
      pointerForm(type) === "cell" &&
      !isCPointer(type) &&
      type.child.kind === "float" &&
      needsRounding(type.child)
    );
  // A class rounds in its constructor, and a typed array as it is stored.
  return (
    !isClass(type) &&
    !isArrayLike(type) &&
    !isExternUnion(type) &&
    partsOf(type).some(needsRounding)
  );
}

function roundParts(emitter: Emitter, type: Type, source: Expression): Statement[] {
  const round = (code: Expression, part: Type): Expression => rounded(emitter, code, part);
  if (isWrapper(type)) {
    const present = wrapPayload(round(payloadIn(source, type), payloadOf(type)), type);
    return [js.returns(js.conditional(isAbsent(source, type), source, present))];
  }
  const value = js.member(source, "value");
  if (type.kind === "pointer")
    return [js.run(js.assignment(value, round(value, type.child))), js.returns(source)];
  if (type.kind === "union") {
    const cases = type.fields.flatMap((field, index) =>
      needsRounding(field.type)
        ? [
            js.when(hasTag(source, type, index), [
              js.returns(variantOf(type, index, round(value, field.type))),
            ]),
          ]
        : [],
    );
    return [...cases, js.returns(source)];
  }
  const tuple = type as StructType;
  const parts = runtimeFields(emitter, tuple).map((index) =>
    round(fieldOf(emitter, source, tuple, index), tuple.fields[index]!.type),
  );
  return [js.returns(js.array(parts))];
}

/** The value with each `f16` and `f32` in it rounded to that type. */
export function rounded(emitter: Emitter, code: Expression, type: Type): Expression {
  if (!needsRounding(type)) return code;
  if (type.kind === "float") return js.helper(type.bits === 16 ? "f16" : "f32", code);
  return js.call(
    typeHelper(emitter, "round", type, false, ["source"], (source) =>
      roundParts(emitter, type, source),
    ),
    code,
  );
}

export function isText(type: Type): boolean {
  return isSlice(type) && type.child === types.u8 && type.isConst;
}

function withSentinel(emitter: Emitter, run: Expression, { sentinel }: PointerType): Expression {
  return sentinel === null
    ? run
    : js.helper("terminated", run, emitter.define.constant(emitter, sentinel, false));
}

/** What the constructor of an exported struct stores for a field that it is given. */
export function receivedField(emitter: Emitter, value: Expression, type: Type): Expression {
  return isText(type)
    ? withSentinel(emitter, js.helper("bytes", value), type as PointerType)
    : rounded(emitter, value, type);
}

export interface LenientForm {
  readonly type: TypeNode;
  readonly convert: (value: Expression) => Expression;
}

/** The JavaScript forms that a public function also takes for a slice, and how it converts them. */
export function lenientForm(emitter: Emitter, type: Type, wide: boolean): LenientForm | null {
  if (type.kind === "optional" && !isBoxed(type)) {
    const inner = lenientForm(emitter, type.child, wide);
    return (
      inner && {
        type: js.unionType(inner.type, js.keywordType("null")),
        convert: (value) => js.conditional(isAbsent(value, type), js.NULL, inner.convert(value)),
      }
    );
  }
  if (type.kind !== "pointer") return null;
  const isCText =
    type.size === "many" && type.child === types.u8 && type.isConst && type.sentinel !== null;
  if (isCText) {
    const convert = (value: Expression): Expression =>
      js.helper("terminatedText", value, emitter.define.constant(emitter, type.sentinel!, false));
    return { type: js.preludeType("BytesLike"), convert };
  }
  if (isText(type))
    return {
      type: js.preludeType("BytesLike"),
      convert: (value) => withSentinel(emitter, js.helper("bytes", value), type),
    };
  // What a function wrote to a copy, made to add the sentinel, would be lost.
  if (
    !isSlice(type) ||
    (type.sentinel !== null && (!type.isConst || storageOf(type.child) === null))
  )
    return null;
  const { child, isConst } = type;
  const storage = storageOf(child);
  const forms = [
    typeOf(emitter, type, wide),
    { kind: "list", element: typeOf(emitter, child, wide) } as const,
  ];
  if (storage !== null && child.kind !== "bool" && child.kind !== "enum" && !isWord(child))
    forms.splice(1, 0, js.keywordType(storage.array));
  const run = (value: Expression): Expression =>
    storage === null || isConst
      ? runFrom(emitter, value, child, wide)
      : js.helper("shareArray", js.prelude(storage.run), value);
  return {
    type: js.unionType(...forms),
    convert: (value) => withSentinel(emitter, run(value), type),
  };
}
