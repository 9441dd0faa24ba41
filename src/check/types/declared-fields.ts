/** Resolves the fields of a container that is written out in source. */
import type { ByteString, Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { fail, failExpected, note } from "../core/errors.js";
import { type Frame, because } from "../core/frame.js";
import { Lazy } from "../core/lazy.js";
import { Unit } from "../core/unit.js";
import type { ContainerNamespace } from "../declarations/namespace.js";
import { evaluateInteger, evaluateType, evaluateValue } from "../evaluate.js";
import { findEscapingMemory } from "../memory/allocations.js";
import { integerType, types } from "../model/intern.js";
import type { EnumType, Field, Type } from "../model/types.js";
import type { Value } from "../model/values.js";
import { bitsNeeded } from "../numeric/index.js";
import { Enum, type EnumShape, type StructShape, type UnionShape } from "./container-types.js";
import { tagNamespace } from "./containers.js";
import { enumShape, structShape, unionShape } from "./shapes.js";
import { evaluateAlignment, evaluateTagType } from "./type-expressions.js";

function fieldsOf(node: syntax.Container): syntax.ContainerField[] {
  return node.members.filter((member) => member.kind === "container_field");
}

function analyse<Result>(
  namespace: ContainerNamespace,
  reason: string,
  work: (frame: Frame) => Result,
): Result {
  const unit = new Unit(namespace.name ?? "");
  const frame = namespace.frame(unit, "", because(reason));
  return namespace.session.within(unit, null, () => work(frame));
}

class DeclaredField implements Field {
  readonly name: ByteString;
  readonly type: Type;
  readonly alignment: number | null;
  readonly isComptime: boolean;
  readonly span: Span;
  readonly typeSpan: Span;
  private readonly initial: Lazy<Value> | null = null;

  constructor(frame: Frame, node: syntax.ContainerField, hasDefault: boolean) {
    const { namespace } = frame.scope;
    this.name = node.name!.text;
    this.type = node.type === null ? types.void : evaluateType(frame, node.type);
    this.alignment = node.alignment && evaluateAlignment(frame, node.alignment);
    this.isComptime = node.isComptime;
    this.span = node;
    this.typeSpan = node.type ?? node;
    const written = node.value;
    if (!hasDefault || written === null) return;
    this.initial = new Lazy(
      () => `default field value of '${namespace.qualifiedName}'`,
      () =>
        analyse(namespace, "struct field default value must be comptime-known", (inner) => {
          const value = evaluateValue(inner, written, this.type, inner.comptime!);
          const mutable = findEscapingMemory(value);
          if (mutable === null) return value;
          return fail(written, "field default value contains reference to comptime var", [
            note(mutable.span, `'${this.name}' points to comptime var declared here`),
          ]);
        }),
    );
  }

  get defaultValue(): Value | null {
    return this.initial === null ? null : this.initial.get();
  }
}

export function resolveStruct(namespace: ContainerNamespace, node: syntax.Container): StructShape {
  return analyse(namespace, "struct field types must be comptime-known", (frame) => {
    const backing = node.argument && evaluateType(frame, node.argument);
    const fields = fieldsOf(node).map((field) => new DeclaredField(frame, field, true));
    return structShape(node.layout, fields, backing, node, node.argument ?? node);
  });
}

export function resolveEnum(namespace: ContainerNamespace, node: syntax.Container): EnumShape {
  return analyse(namespace, "enum field values must be comptime-known", (frame) =>
    checkTags(frame, node),
  );
}

function checkTags(frame: Frame, node: syntax.Container): EnumShape {
  let written = fieldsOf(node);
  const last = written.at(-1)?.name;
  const isOpen = node.keyword === "enum" && last?.text === "_" && last.end - last.start === 1;
  if (isOpen) written = written.slice(0, -1);
  const inferredBits = bitsNeeded(false, BigInt(Math.max(written.length - 1, 0)));
  const tagType =
    node.argument === null
      ? integerType(false, inferredBits)
      : evaluateTagType(frame, node.argument);
  let next = 0n;
  const fields = written.map((field) => {
    const value =
      field.value === null ? next : evaluateInteger(frame, field.value, tagType, frame.comptime!);
    next = value + 1n;
    return { name: field.name!.text, value, span: field, valueSpan: field.value ?? field };
  });
  return enumShape(fields, tagType, !isOpen, node.argument !== null, node);
}

export function resolveUnion(namespace: ContainerNamespace, node: syntax.Container): UnionShape {
  return analyse(namespace, "union field types must be comptime-known", (frame) => {
    let tagType: EnumType | null = null;
    let backing: Type | null = null;
    if (node.infersTag) {
      const shape = checkTags(frame, node);
      tagType = new Enum(tagNamespace(namespace, node), () => shape);
    } else if (node.argument !== null) {
      const argument = evaluateType(frame, node.argument);
      if (node.layout === "packed") backing = argument;
      else if (argument.kind === "enum") tagType = argument;
      else failExpected(node.argument, "enum tag type", argument);
    }
    const fields = fieldsOf(node).map((field) => new DeclaredField(frame, field, false));
    return unionShape(node.layout, fields, tagType, backing, node, node.argument ?? node);
  });
}
