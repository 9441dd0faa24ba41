/** Enums, unions and packed types: the types that are not classes. */
import type { EnumType, StructType, UnionType } from "../../check/model/types.js";
import { integerOf } from "../../ir/forms.js";
import * as js from "../../output/build.js";
import type { Binding, Declaration, Expression } from "../../output/tree.js";
import { CompileError } from "../../syntax/diagnostic.js";
import { decodeByteString } from "../../syntax/source.js";
import { commentsOf } from "../comments.js";
import type { Emitter } from "../emitter.js";
import { containerName } from "../names.js";
import { numericLiteral } from "../numeric/index.js";
import { definitionSpan } from "../origins.js";
import { containerComments } from "./classes.js";

export type Aliased = EnumType | UnionType | StructType;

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
        type.namespace.name !== null && !type.namespace.name.startsWith("@")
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

export function aliasOf(emitter: Emitter, type: Aliased): Binding {
  const { binding, statements } = typeDeclaration(emitter, type);
  emitter.once("alias", type, () =>
    emitter.later(() => {
      let aliased = js.keywordType("unknown");
      try {
        aliased = emitter.define.aliasedType(emitter, type, binding);
      } catch (thrown) {
        if (!(thrown instanceof CompileError)) throw thrown;
      }
      const span = type.namespace === null ? undefined : definitionSpan(type.namespace);
      statements.push({ kind: "alias", binding, type: aliased, span });
    }),
  );
  return binding;
}
