/** The accessors of a field that is held as signed words. See `hold-signed-words`. */
import { types } from "../../check/model/intern.js";
import type { StructType } from "../../check/model/types.js";
import * as js from "../../output/build.js";
import type { ClassMember } from "../../output/tree.js";
import { commentsOf } from "../comments.js";
import { FIELD_ORDER, reserveKey, type Class } from "../declarations/classes.js";
import type { Emitter } from "../emitter.js";
import { fieldKey } from "../names.js";
import { asSigned, asUnsigned } from "../numeric/signed-words.js";
import { fieldTypeOf } from "../types.js";

/** After the constructor, and before the author's own members. */
const ACCESSOR_ORDER = -0.5;

/** Null for an ordinary field. */
export function wordField(
  emitter: Emitter,
  owner: Class,
  type: StructType,
  index: number,
): ClassMember[] | null {
  const field = type.fields[index]!;
  if (!emitter.lowered.plan.signedWords.fieldsOf(type).includes(field)) return null;
  const isNamed = type.namespace!.name !== null;
  if (emitter.lowered.plan.isFlat(type)) return null;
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
    ...keys.map((each): ClassMember => ({
      kind: "field",
      key: each,
      type: js.preludeType("i32"),
      comments: [],
      order: FIELD_ORDER,
    })),
    {
      ...accessor,
      modifier: "get",
      comments: isNamed ? commentsOf(field.span) : [],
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
