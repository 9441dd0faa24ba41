/** The accessors of a field that is held as signed words. See `lower/unboxed.ts`. */
import { types } from "../../check/model/intern.js";
import type { StructType } from "../../check/model/types.js";
import { commentsOf } from "../comments.js";
import type { Emitter } from "../emitter.js";
import { fieldKey } from "../names.js";
import * as js from "../../output/build.js";
import type { ClassMember, Expression } from "../../output/tree.js";
import { isFlat } from "../support/flat.js";
import { fieldTypeOf } from "../types.js";
import { FIELD_ORDER, reserveKey, type Class } from "./classes.js";

/** After the constructor, and before the author's own members. */
const ACCESSOR_ORDER = -0.5;

/** A `u32` as the `i32` with the same bits. */
export function asSigned(value: Expression): Expression {
  const isWrapped =
    value.kind === "binary" &&
    value.operator === ">>>" &&
    value.right.kind === "literal" &&
    value.right.text === "0";
  return js.binary(isWrapped ? value.left : value, "|", js.number(0));
}

export function asUnsigned(value: Expression): Expression {
  return js.binary(value, ">>>", js.number(0));
}

/** Null for an ordinary field. */
export function wordField(
  emitter: Emitter,
  owner: Class,
  type: StructType,
  index: number,
): ClassMember[] | null {
  const field = type.fields[index]!;
  if (!emitter.lowered.unboxed.fieldsOf(type).includes(field)) return null;
  const isNamed = type.namespace!.name !== null;
  if (isFlat(emitter, type)) return null;
  const key = fieldKey(type, index);
  const isSplit = field.type === types.u64;
  const keys = (isSplit ? ["Low", "High"] : ["Bits"]).map((part) =>
    reserveKey(owner, key + part, false),
  );
  const words = keys.map((each) => js.member(js.literal("this"), each));
  const binding = js.temporary("value");
  const value = js.reference(binding);
  const parts = isSplit ? [js.helper("low32", value), js.helper("high32", value)] : [value];
  const own = fieldTypeOf(emitter, type, index);
  const accessor = {
    kind: "method",
    key,
    comments: [],
    order: ACCESSOR_ORDER,
    span: field.span,
  } as const;
  return [
    ...(emitter.typed ? keys : []).map((each): ClassMember => ({
      kind: "field",
      key: each,
      type: js.preludeType("i32"),
      comments: [],
      order: FIELD_ORDER,
    })),
    {
      ...accessor,
      modifier: "get",
      comments: emitter.typed && isNamed ? commentsOf(field.span) : [],
      definition: {
        parameters: [],
        result: own,
        body: [js.returns(isSplit ? js.helper("fromHalves", ...words) : asUnsigned(words[0]!))],
      },
    },
    {
      ...accessor,
      modifier: "set",
      definition: {
        parameters: [{ binding, type: own }],
        result: null,
        body: words.map((word, at) => js.run(js.assignment(word, asSigned(parts[at]!)))),
      },
    },
  ];
}
