/** Imports a ZON file as a comptime value, of the result type if there is one. */
import { parseZon } from "../../syntax/parse.js";
import type { SourceFile, Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { forEachChild } from "../../syntax/walk.js";
import { assemble } from "../coercion/aggregates.js";
import { coerceValue } from "../coercion/coerce.js";
import { addNote, declaredHere, fail, note, quoted } from "../core/errors.js";
import { type Frame, because } from "../core/frame.js";
import { constant } from "../core/nodes.js";
import { VOID, optionalValue } from "../core/values.js";
import { evaluateValue, knownValue } from "../evaluate.js";
import {
  anonymousStruct,
  anonymousTuple,
  rejectComptimeFieldMismatch,
} from "../expressions/literals.js";
import { constantTarget } from "../memory/allocations.js";
import { sliceOfConstants, stringSlice } from "../memory/strings.js";
import { types } from "../model/intern.js";
import type { Expression } from "../model/nodes.js";
import type { StructType, Type, UnionType } from "../model/types.js";
import type { Value } from "../model/values.js";
import { floatBitsOf, floatFromInteger, floatFromNumber } from "../numeric/index.js";
import { fieldIndexOf } from "../types/container-types.js";
import { isNumber } from "../types/properties.js";

const REASON = because("ZON values must be comptime-known");
const WORDS = ["true", "false", "null", "inf", "nan"];

function validateSyntax(node: syntax.Node): void {
  switch (node.kind) {
    case "integer":
    case "float":
    case "character":
    case "string":
    case "enum_literal":
      return;
    case "identifier":
      if (WORDS.includes(node.name)) return;
      return fail(node, "invalid expression", [
        note(node, "ZON allows identifiers 'true', 'false', 'null', 'inf', and 'nan'"),
        note(node, "precede identifier with '.' for an enum literal"),
      ]);
    case "unary": {
      if (node.operator === "&") fail(node, "pointers are not available in ZON");
      if (node.operator !== "-") break;
      const { operand } = node;
      if (operand.kind === "integer" && operand.value === 0n) {
        fail(operand, "integer literal '-0' is ambiguous", [
          note(operand, "use '0' for an integer zero"),
          note(operand, "use '-0.0' for a floating-point signed zero"),
        ]);
      }
      if (
        operand.kind === "integer" ||
        operand.kind === "float" ||
        specialFloat(operand) === Infinity
      )
        return;
      return fail(node, "expected number or 'inf' after '-'");
    }
    case "struct_literal":
    case "array_literal":
      if (node.type !== null) {
        fail(node.type, "types are not available in ZON", [
          note(node.type, "replace the type with '.'"),
        ]);
      }
      if (node.kind === "struct_literal") rejectDuplicates(node);
      return forEachChild(node, validateSyntax);
    case "block":
      if (node.statements.length > 0) fail(node, "blocks are not allowed in ZON");
      return fail(node, "void literals are not available in ZON", [
        note(node, "void union payloads can be represented by enum literals"),
      ]);
    case "container":
    case "function":
    case "array_type":
    case "pointer_type":
    case "optional_type":
    case "error_union_type":
    case "error_set_type":
      return fail(node, "types are not available in ZON");
  }
  fail(node, "this kind of expression is not allowed in ZON");
}

function rejectDuplicates({ fields }: syntax.StructLiteral): void {
  const seen = new Map<string, Span>();
  for (const { name } of fields) {
    const earlier = seen.get(name.text);
    if (earlier !== undefined)
      fail(earlier, "duplicate struct field name", [note(name, "duplicate name here")]);
    seen.set(name.text, name);
  }
}

function specialFloat(node: syntax.Node): number | null {
  if (node.kind === "unary") return specialFloat(node.operand) === null ? null : -Infinity;
  if (node.kind !== "identifier") return null;
  return node.name === "inf" ? Infinity : node.name === "nan" ? NaN : null;
}

function validateType(type: Type, span: Span, seen: Set<Type>, isOptional: boolean = false): void {
  const refuse = (cause?: string): never =>
    fail(
      span,
      `type ${quoted(type)} is not available in ZON`,
      cause ? [note(span, `ZON does not allow ${cause}`)] : [],
    );
  switch (type.kind) {
    case "optional":
      return isOptional ? refuse("nested optionals") : validateType(type.child, span, seen, true);
    case "pointer":
      if (!type.isConst) refuse("mutable pointers");
      if (type.size === "c" || type.size === "many")
        refuse(type.size === "c" ? "C pointers" : "many-pointers");
      return validateType(type.child, span, seen, isOptional && type.size === "one");
    case "array":
    case "vector":
      return validateType(type.child, span, seen);
    case "struct":
    case "union":
      if (seen.has(type)) return;
      seen.add(type);
      for (const field of type.fields) {
        if (type.kind === "struct" || field.type !== types.void)
          validateType(field.type, span, seen);
      }
      return;
    default:
      if (!isNumber(type) && !["bool", "enum", "enum_literal", "null"].includes(type.kind))
        refuse();
  }
}

function elementsOf(node: syntax.Node): readonly syntax.Node[] | null {
  if (node.kind === "array_literal") return node.elements;
  return node.kind === "struct_literal" && node.fields.length === 0 ? [] : null;
}

function untypedValue(frame: Frame, node: syntax.Node): Value {
  const special = specialFloat(node);
  if (special !== null) {
    const name = Number.isNaN(special) ? "NaN" : special < 0 ? "negative infinity" : "infinity";
    fail(node, `${name} requires a known result type`);
  }
  const part = (inner: syntax.Node): Expression => constant(untypedValue(frame, inner), inner);
  const elements = elementsOf(node);
  if (elements !== null) return knownValue(anonymousTuple(elements.map(part), node), REASON);
  if (node.kind !== "struct_literal") return evaluateValue(frame, node, null, REASON);
  return knownValue(
    anonymousStruct(
      frame,
      node,
      node.fields.map(({ value }) => part(value)),
    ),
    REASON,
  );
}

function structValue(frame: Frame, node: syntax.Node, type: StructType): Value | null {
  const given = new Map<number, syntax.Node>();
  if (type.isTuple) {
    const elements = elementsOf(node);
    if (elements === null) return null;
    const extra = elements[type.fields.length];
    if (extra !== undefined)
      fail(extra, `index ${type.fields.length} outside tuple of length ${type.fields.length}`);
    elements.forEach((element, index) => given.set(index, element));
  } else if (node.kind !== "struct_literal") return null;
  else {
    for (const { name, value } of node.fields) {
      const index = fieldIndexOf(type, name.text);
      if (index === -1) fail(value, `unexpected field '${name.text}'`);
      given.set(index, value);
    }
  }
  const elements = type.fields.map((field, index) => {
    const written = given.get(index);
    if (written === undefined) {
      return (
        field.defaultValue ??
        fail(
          node,
          type.isTuple
            ? `missing tuple field with index ${index}`
            : `missing field '${field.name}'`,
        )
      );
    }
    const value = typedValue(frame, written, field.type);
    if (field.isComptime) rejectComptimeFieldMismatch(field, constant(value, written));
    return value;
  });
  return { kind: "aggregate", type, elements };
}

function unionValue(frame: Frame, node: syntax.Node, type: UnionType): Value | null {
  const field = node.kind === "struct_literal" && node.fields.length === 1 ? node.fields[0]! : null;
  const name = node.kind === "enum_literal" ? node.name : field?.name.text;
  const fieldIndex = name === undefined ? -1 : fieldIndexOf(type, name);
  const payloadType = type.fields[fieldIndex]?.type;
  if (payloadType === undefined || (payloadType === types.void) !== (field === null)) return null;
  return {
    kind: "union",
    type,
    fieldIndex,
    payload: field === null ? VOID : typedValue(frame, field.value, payloadType),
  };
}

/** Null when the syntax is not of the type's shape. */
function convert(frame: Frame, node: syntax.Node, type: Type): Value | null {
  const word = node.kind === "identifier" ? node.name : null;
  const elements = elementsOf(node);
  switch (type.kind) {
    case "optional": {
      const payload = word === "null" ? null : convert(frame, node, type.child);
      return payload === null && word !== "null" ? null : optionalValue(type, payload);
    }
    case "pointer": {
      if (type.size === "one") {
        const isText = node.kind === "string" && type.child.kind === "array";
        if (isText) return coerceValue(frame, untypedValue(frame, node), type, node);
        const pointee = convert(frame, node, type.child);
        return pointee && { kind: "pointer", type, target: constantTarget(pointee) };
      }
      if (node.kind === "string")
        return type.child === types.u8 ? stringSlice(frame.session, node.value, type) : null;
      return (
        elements &&
        sliceOfConstants(
          type,
          elements.map((element) => typedValue(frame, element, type.child)),
        )
      );
    }
    case "array":
    case "vector": {
      if (elements !== null && elements.length !== type.length && type.kind === "vector") {
        fail(node, `expected ${type.length} vector elements; found ${elements.length}`);
      }
      if (elements?.length !== type.length) return null;
      const parts = elements.map((element) =>
        constant(typedValue(frame, element, type.child), element),
      );
      return knownValue(assemble(type, parts, node), REASON);
    }
    case "struct":
      return structValue(frame, node, type);
    case "union":
      return unionValue(frame, node, type);
  }
  const special = specialFloat(node);
  if (special !== null) {
    return type.kind === "float"
      ? { kind: "float", type, value: floatFromNumber(floatBitsOf(type), special) }
      : null;
  }
  const value = untypedValue(frame, node);
  if (
    type.kind === "enum" &&
    value.kind === "enum_literal" &&
    fieldIndexOf(type, value.name) === -1
  ) {
    fail(node, `enum ${quoted(type)} has no member named '${value.name}'`, declaredHere(type));
  }
  if (type.kind === "float" && value.kind === "integer") {
    return { kind: "float", type, value: floatFromInteger(type.bits, value.value) };
  }
  const fits =
    value.type === type ||
    (isNumber(type) ? isNumber(value.type) : type.kind === "enum" && value.kind === "enum_literal");
  return fits ? coerceValue(frame, value, type, node) : null;
}

function typedValue(frame: Frame, node: syntax.Node, type: Type): Value {
  return convert(frame, node, type) ?? fail(node, `expected type ${quoted(type)}`);
}

export function importZon(
  frame: Frame,
  file: SourceFile,
  expected: Type | null,
  span: Span,
): Value {
  const root = parseZon(file);
  validateSyntax(root);
  if (expected !== null) validateType(expected, span, new Set());
  try {
    return expected === null ? untypedValue(frame, root) : typedValue(frame, root, expected);
  } catch (error) {
    addNote(error, span, "imported here");
    throw error;
  }
}
