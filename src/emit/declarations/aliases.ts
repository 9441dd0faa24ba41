/** Enums, unions and packed types: the types that are not classes. */
import type { EnumType, StructType, UnionType } from "../../check/model/types.js";
import { integerOf, isPacked } from "../../ir/forms.js";
import { CompileError } from "../../syntax/diagnostic.js";
import { decodeByteString } from "../../syntax/source.js";
import { commentsOf } from "../comments.js";
import type { Emitter } from "../emitter.js";
import { containerName, fieldKey, tagOf } from "../names.js";
import { numericLiteral, numericType } from "../numeric/index.js";
import { definitionSpan } from "../origins.js";
import * as js from "../../output/build.js";
import type { Binding, Declaration, Expression, TypeNode } from "../../output/tree.js";
import { fieldTypeOf } from "../types.js";
import { containerComments } from "./classes.js";

type Aliased = EnumType | UnionType | StructType;

export function typeDeclaration(emitter: Emitter, type: Aliased): Declaration {
  return emitter.once("type declaration", type, () => {
    const { file, span, name } = type.namespace!;
    const declaration = emitter.declare(
      containerName(type),
      emitter.moduleOf(file),
      span.start,
      name === null,
    );
    declaration.comments.push(...containerComments(emitter, type.namespace!));
    return declaration;
  });
}

export function enumLiteral(type: EnumType, value: bigint): Expression {
  return numericLiteral({ kind: "integer", type: integerOf(type)!, value }, null);
}

/** The constant object that holds an enum's values. */
export function enumObject(emitter: Emitter, type: EnumType): Expression {
  const declaration = typeDeclaration(emitter, type);
  emitter.once("enum object", type, () => {
    const properties = type.fields.map((field) => ({
      key: decodeByteString(field.name),
      value: enumLiteral(type, field.value),
      span: field.span,
      comments:
        emitter.typed && type.namespace.name !== null && !type.namespace.name.startsWith("@")
          ? commentsOf(field.span)
          : [],
    }));
    declaration.statements.unshift({
      ...js.variable(
        "const",
        declaration.binding,
        js.cast(js.object(properties), js.keywordType("const")),
      ),
      span: definitionSpan(type.namespace),
    });
  });
  return js.reference(declaration.binding);
}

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
      return { kind: "record", properties, span: field.span ?? undefined };
    }),
  );
}

function aliasedType(emitter: Emitter, type: Aliased, binding: Binding): TypeNode {
  if (type.kind === "union" && !isPacked(type)) return unionTypeNode(emitter, type);
  if (type.kind !== "enum" || !type.isExhaustive || type.fields.length === 0)
    return numericType(integerOf(type)!, false);
  enumObject(emitter, type);
  return { kind: "values", binding };
}

export function aliasOf(emitter: Emitter, type: Aliased): Binding {
  const { binding, statements } = typeDeclaration(emitter, type);
  emitter.once("alias", type, () =>
    emitter.later(() => {
      let aliased = js.keywordType("unknown");
      try {
        aliased = aliasedType(emitter, type, binding);
      } catch (thrown) {
        if (!(thrown instanceof CompileError)) throw thrown;
      }
      const span = type.namespace === null ? undefined : definitionSpan(type.namespace);
      statements.push({ kind: "alias", binding, type: aliased, span });
    }),
  );
  return binding;
}
