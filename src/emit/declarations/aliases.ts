/** Enums, unions, packed types and error sets: the types that are not classes. */
import type { PublicDeclaration } from "../../check/model/program.js";
import type {
  EnumType,
  ErrorSetType,
  StructType,
  Type,
  UnionType,
} from "../../check/model/types.js";
import { integerOf, isPacked } from "../../lower/representation.js";
import { CompileError } from "../../syntax/diagnostic.js";
import { decodeByteString, type ByteString } from "../../syntax/source.js";
import { commentsOf } from "../comments.js";
import type { Emitter } from "../emitter.js";
import { containerName, fieldKey, identifier, tagOf } from "../names.js";
import { numericLiteral, numericType } from "../numeric/index.js";
import * as js from "../output/build.js";
import type { Binding, Declaration, Expression, TypeNode } from "../output/tree.js";
import { fieldTypeOf, spelledErrorSet } from "../types.js";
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
      comments:
        emitter.typed && type.namespace.name !== null && !type.namespace.name.startsWith("@")
          ? commentsOf(field.span)
          : [],
    }));
    declaration.statements.unshift(
      js.variable(
        "const",
        declaration.binding,
        js.cast(js.object(properties), js.keywordType("const")),
      ),
    );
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
    ...type.fields.map((field, index) => {
      const tag = { key: "tag", type: js.keywordType(js.quote(tagOf(type, index))) };
      return js.recordType(
        field.type.kind === "void"
          ? [tag]
          : [tag, { key: "value", type: fieldTypeOf(emitter, type, index) }],
      );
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
      statements.push({ kind: "alias", binding, type: aliased });
    }),
  );
  return binding;
}

function namedErrorSets(emitter: Emitter): Map<Type, PublicDeclaration> {
  return emitter.once("error sets", null, () => {
    const named = new Map<Type, PublicDeclaration>();
    for (const declaration of emitter.lowered.roots.exported) {
      const value = declaration.item.kind === "global" ? declaration.item.global.value : null;
      if (value?.kind === "type" && value.value.kind === "error_set" && !named.has(value.value))
        named.set(value.value, declaration);
    }
    return named;
  });
}

export function errorSetDeclaration(emitter: Emitter, type: ErrorSetType): Declaration | null {
  const named = namedErrorSets(emitter).get(type);
  if (named === undefined) return null;
  return emitter.once("error set", type, () => {
    const { namespace, name } = named;
    const prefix = namespace.parent === null ? "" : `${identifier(namespace.name ?? "")}_`;
    const span = named.item.kind === "global" ? named.item.global.node : named.span;
    const declaration = emitter.declare(
      prefix + identifier(name),
      emitter.moduleOf(namespace.file),
      span.start,
      false,
    );
    declaration.comments.push(...commentsOf(span));
    declaration.statements.push({
      kind: "alias",
      binding: declaration.binding,
      type: spelledErrorSet(type),
    });
    return declaration;
  });
}

/** The name that the author gave the set, if it is public. */
export function errorSetAlias(emitter: Emitter, type: ErrorSetType): TypeNode | null {
  const declaration = errorSetDeclaration(emitter, type);
  return declaration && js.namedType(declaration.binding);
}

/** `error.Name`, from the one table of the errors that the program names. */
export function errorValue(emitter: Emitter, name: ByteString): Expression {
  const { declaration, names } = emitter.once("errors", null, () => ({
    declaration: emitter.declare("error", emitter.ownModule("errors"), 0, true),
    names: new Set<string>(),
  }));
  const key = decodeByteString(name);
  if (!names.has(key)) {
    names.add(key);
    emitter.last(() =>
      emitter.once("error table", names.size, () => {
        declaration.statements = [
          js.variable(
            "const",
            declaration.binding,
            js.helper("errorTable", js.array([...names].sort().map(js.string))),
          ),
        ];
      }),
    );
  }
  return js.member(js.reference(declaration.binding), key);
}

/** The names of all errors, in the order that gives each its number. */
export function errorNumbers(emitter: Emitter): Expression {
  return js.reference(
    emitter.once("error numbers", null, () => {
      const declaration = emitter.declare("errorNumbers", emitter.ownModule("errors"), 1, true);
      emitter.last(() => {
        const names = emitter.lowered.checked.errorNames.map((name) =>
          js.string(decodeByteString(name)),
        );
        declaration.statements = [js.variable("const", declaration.binding, js.array(names))];
      });
      return declaration.binding;
    }),
  );
}
