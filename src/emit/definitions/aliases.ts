/** What the name of an enum, a union or a packed type stands for. */
import type { UnionType } from "../../check/model/types.js";
import { integerOf, isPacked } from "../../ir/forms.js";
import * as js from "../../output/build.js";
import type { Binding, TypeNode } from "../../output/tree.js";
import { enumObject, type Aliased } from "../declarations/aliases.js";
import { commentsOf } from "../comments.js";
import type { Emitter } from "../emitter.js";
import { fieldKey, tagOf } from "../names.js";
import { numericType } from "../numeric/index.js";
import { fieldTypeOf } from "../types.js";

function unionTypeNode(emitter: Emitter, type: UnionType): TypeNode {
  if (type.layout === "extern") {
    return js.recordType(
      type.fields.map((_, index) => ({
        key: fieldKey(type, index),
        type: fieldTypeOf(emitter, type, index),
      })),
    );
  }
  return js.unionType(
    ...type.fields.map((field, index): TypeNode => {
      const tag = { key: "tag", type: js.keywordType(js.quote(tagOf(type, index))) };
      const properties =
        field.type.kind === "void"
          ? [tag]
          : [tag, { key: "value", type: fieldTypeOf(emitter, type, index) }];
      const comments = commentsOf(field.span).filter((each) => each.kind !== "blank");
      return { kind: "record", properties, comments, span: field.span ?? undefined };
    }),
  );
}

export function aliasedType(emitter: Emitter, type: Aliased, binding: Binding): TypeNode {
  if (type.kind === "union" && !isPacked(type)) return unionTypeNode(emitter, type);
  if (type.kind !== "enum" || !type.isExhaustive || type.fields.length === 0)
    return numericType(integerOf(type)!, false);
  enumObject(emitter, type);
  return { kind: "values", binding };
}
