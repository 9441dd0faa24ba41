/** `a.b`: fields of values, members of types, and literals that name a member of their type. */
import type { ByteString, Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { coerce } from "../coercion/coerce.js";
import { declaredHere, fail, failUndefined, note, quoted } from "../core/errors.js";
import { because, type Frame } from "../core/frame.js";
import { constant, usizeConstant } from "../core/nodes.js";
import { namespaceOf, type Member } from "../declarations/namespace.js";
import { evaluateString } from "../evaluate.js";
import { constantTarget } from "../memory/allocations.js";
import { fieldTarget } from "../memory/targets.js";
import { errorSetType, pointerType, types } from "../model/intern.js";
import type { Expression } from "../model/nodes.js";
import type { PointerType, StructType, Type, UnionType } from "../model/types.js";
import { fieldIndexOf, resolveLayout } from "../types/container-types.js";
import { errorNamesOf } from "../types/error-sets.js";
import { enumValueAt, innermostPayload } from "../types/properties.js";
import { ownPlace } from "../declarations/threads.js";
import {
  addressOf,
  afterChecks,
  baseNode,
  checkPlace,
  dereferencePlace,
  load,
  valuePlace,
  type Place,
} from "./places.js";

export const FIELD_NAME_REASON = because("field name must be comptime-known");

export function checkFieldPlace(frame: Frame, node: syntax.FieldAccess): Place {
  return namedPart(frame, checkPlace(frame, node.operand), node.name.text, node, node.name);
}

export function checkNamedFieldPlace(frame: Frame, node: syntax.BuiltinCall): Place {
  const base = checkPlace(frame, node.arguments[0]!);
  const name = evaluateString(frame, node.arguments[1]!, FIELD_NAME_REASON);
  return namedPart(frame, base, name, node, node.arguments[1]!);
}

/** Field access and method calls look through one single pointer. */
export function throughPointer(frame: Frame, base: Place, span: Span): Place {
  const { type } = base;
  const isSingle = type.kind === "pointer" && (type.size === "one" || type.size === "c");
  return isSingle ? dereferencePlace(load(frame, base), span) : base;
}

export function fieldPlace(base: Place, index: number, span: Span): Place {
  const owner = base.type as StructType | UnionType;
  const field = owner.fields[index]!;
  const { type } = field;
  if (field.isComptime) {
    const place = base.part(type, span, index, constantTarget(field.defaultValue!));
    place.comptimeField = field;
    return place;
  }
  if (base.target !== null) {
    return base.part(type, span, index, fieldTarget(base.target, owner, index, type));
  }
  return base.part(type, span, index, { kind: "field", type, span, base: baseNode(base), index });
}

export function manyPointerOf(slice: PointerType): PointerType {
  return pointerType({ ...slice, size: "many" });
}

export function slicePart(base: Place, index: 0 | 1, span: Span): Place {
  const type = index === 0 ? manyPointerOf(base.type as PointerType) : types.usize;
  if (base.target !== null) {
    return base.part(type, span, index, fieldTarget(base.target, base.type, index, type));
  }
  return base.part(type, span, index, { kind: "field", type, span, base: baseNode(base), index });
}

export function failNoField(type: StructType | UnionType, name: ByteString, span: Span): never {
  const kind = type.kind === "struct" && type.isTuple ? "tuple" : type.kind;
  if (kind === "tuple" && /^\d+$/.test(name)) {
    fail(span, `index '${name}' out of bounds of tuple ${quoted(type)}`);
  }
  fail(span, `no field named '${name}' in ${kind} ${quoted(type)}`, declaredHere(type));
}

export function namedPart(
  frame: Frame,
  outer: Place,
  name: ByteString,
  span: Span,
  at: Span,
): Place {
  const base =
    outer.type.kind === "pointer" && outer.type.size === "c"
      ? outer
      : throughPointer(frame, outer, outer.span);
  const { type } = base;
  switch (type.kind) {
    case "type": {
      const owner = load(frame, base);
      if (owner.kind !== "constant" || owner.value.kind !== "type") failUndefined(base.span);
      return typeMember(frame, owner.value.value, name, span, at);
    }
    case "struct":
    case "union": {
      resolveLayout(type, span, " for field usage");
      const index = fieldIndexOf(type, name);
      const former = frame.session.options.dialect?.field(frame, base, name, index !== -1, span);
      if (former) return former;
      if (index !== -1) return fieldPlace(base, index, span);
      if (name !== "len" || type.kind !== "struct" || !type.isTuple) failNoField(type, name, at);
      return valuePlace(usizeConstant(type.fields.length, span));
    }
    case "array":
    case "vector":
      if (name === "len")
        return valuePlace(afterChecks(frame, base, usizeConstant(type.length, span)));
      if (name === "ptr" && base !== outer && type.kind === "array") {
        const { child, sentinel } = type;
        const many = pointerType({ ...(outer.type as PointerType), size: "many", child, sentinel });
        return valuePlace(coerce(frame, addressOf(frame, base, span), many));
      }
      return fail(at, `no member named '${name}' in ${quoted(outer.type)}`);
    case "pointer":
      if (type.size !== "slice") break;
      if (name === "ptr" || name === "len") return slicePart(base, name === "ptr" ? 0 : 1, span);
      return fail(at, `no member named '${name}' in ${quoted(outer.type)}`);
    case "optional":
      return fail(span, `optional type ${quoted(type)} does not support field access`, [
        note(span, "consider using '.?', 'orelse', or 'if'"),
      ]);
    case "error_union":
      return fail(span, `error union type ${quoted(type)} does not support field access`, [
        note(span, "consider using 'try', 'catch', or 'if'"),
      ]);
  }
  return fail(span, `type ${quoted(outer.type)} does not support field access`);
}

export function isVisible(frame: Frame, member: Member, span: Span): boolean {
  if (member.node.isPublic || member.namespace.file === frame.scope.namespace.file) return true;
  return (
    frame.session.files.overlaySources.has(span.file) && member.namespace.file.moduleName === "std"
  );
}

/** Visible or not. */
export function memberOf(frame: Frame, owner: Type, name: ByteString, span: Span): Member | null {
  const namespace = namespaceOf(owner);
  if (namespace === null) return null;
  const isOutsideStd =
    frame.scope.namespace.file.moduleName !== "std" || frame.function?.node.kind === "test";
  const forPrograms =
    isOutsideStd && namespace.file.overlay !== null
      ? namespace.member(`outside std ${name}`)
      : null;
  if (forPrograms !== null) return forPrograms;
  const { dialect } = frame.session.options;
  return dialect ? dialect.member(frame, namespace, name, span) : namespace.member(name);
}

export function findMember(frame: Frame, owner: Type, name: ByteString, span: Span): Member | null {
  const member = memberOf(frame, owner, name, span);
  if (member !== null && !isVisible(frame, member, span)) {
    fail(span, `'${name}' is not marked 'pub'`, [note(member.node, "declared here")]);
  }
  return member;
}

export function typeMember(
  frame: Frame,
  owner: Type,
  name: ByteString,
  span: Span,
  at: Span,
): Place {
  if (owner.kind === "error_set") {
    const names = errorNamesOf(owner, span);
    if (names?.includes(name) === false) fail(span, `no error named '${name}' in ${quoted(owner)}`);
    frame.session.errorNumber(name);
    const type = names === null ? errorSetType([name]) : owner;
    return valuePlace(constant({ kind: "error", type, name }, span));
  }
  const member = findMember(frame, owner, name, span);
  if (member !== null) return ownPlace(frame, member, span);
  resolveLayout(
    owner.kind === "enum" || owner.kind === "union" ? owner : types.void,
    span,
    " for field usage",
  );
  const tags = owner.kind === "union" ? owner.tagType : owner;
  const index = tags?.kind === "enum" ? fieldIndexOf(tags, name) : -1;
  if (tags?.kind === "enum" && index !== -1) {
    return valuePlace(constant(enumValueAt(tags, index), span));
  }
  const namespace = namespaceOf(owner);
  if (owner.kind === "struct" && owner.isTuple)
    fail(span, `struct ${quoted(owner)} has no member named '${name}'`);
  if (namespace === null) {
    const isSlice = owner.kind === "pointer" && owner.size === "slice";
    const notes = isSlice ? [note(span, "slice values have 'len' and 'ptr' members")] : [];
    if (owner.kind === "array") notes.push(note(span, "array values have 'len' member"));
    fail(span, `type ${quoted(owner)} has no members`, notes);
  }
  const { isRoot, moduleName, relativePath } = namespace.file;
  const isModuleRoot =
    namespace.parent === null && (isRoot || relativePath === `${moduleName}.zig`);
  const kind = isModuleRoot ? "root source file struct" : owner.kind;
  const where = owner.kind === "enum" || owner.kind === "union" ? at : span;
  return fail(where, `${kind} ${quoted(owner)} has no member named '${name}'`, declaredHere(owner));
}

/** The container in which `.name` is looked up, when the result type has one. */
export function literalOwner(expected: Type | null): Type | null {
  let owner = expected && innermostPayload(expected);
  if (owner?.kind === "pointer" && owner.size === "one") owner = innermostPayload(owner.child);
  return owner !== null && namespaceOf(owner) !== null ? owner : null;
}

export function checkEnumLiteral(
  frame: Frame,
  node: syntax.EnumLiteral,
  expected: Type | null,
): Expression {
  const { name } = node;
  const owner = literalOwner(expected);
  // Older Zig let a declaration share a tag's name, and had no literals for declarations.
  const isSharedName =
    frame.session.options.dialect !== undefined &&
    (owner?.kind === "enum" || owner?.kind === "union") &&
    namespaceOf(owner)!.declarations.has(name) &&
    fieldIndexOf(owner, name) !== -1;
  if (owner !== null && !isSharedName)
    return load(frame, typeMember(frame, owner, name, node, node));
  return constant({ kind: "enum_literal", type: types.enumLiteral, name }, node);
}
