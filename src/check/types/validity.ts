/** Which types may stand where: in variables, fields, packed types and the C ABI. */
import type { Note } from "../../syntax/diagnostic.js";
import type { Span } from "../../syntax/source.js";
import { declaredHere, fail, note, quoted } from "../core/errors.js";
import { enforce } from "../core/limits.js";
import { isGenericFunction, isZigConvention } from "../declarations/signature.js";
import { sizeOf } from "../layout.js";
import { isComptimeOnly } from "../model/queries.js";
import type { ContainerLayout, Type } from "../model/types.js";
import { Enum, Struct, Union } from "./container-types.js";

export function isOpaque(type: Type): boolean {
  return type.kind === "opaque" || type.kind === "anyopaque";
}

export function explainComptimeOnly(type: Type, span: Span): Note[] {
  switch (type.kind) {
    case "type":
      return [note(span, "types are not available at runtime")];
    case "function":
      return [note(span, `use '*const ${quoted(type).slice(1)} for a function pointer type`)];
    case "array":
    case "vector":
    case "optional":
      return explainComptimeOnly(type.child, span);
    case "error_union":
      return explainComptimeOnly(type.payload, span);
    case "struct":
    case "union": {
      const field = type.fields.find((each) => !each.isComptime && isComptimeOnly(each.type));
      if (field === undefined) return [];
      const at = "typeSpan" in field ? (field.typeSpan as Span) : span;
      const cause = note(at, `${type.kind} requires comptime because of this field`);
      return [cause, ...explainComptimeOnly(field.type, at)];
    }
    default:
      return [];
  }
}

export function validateVariableType(type: Type, span: Span): void {
  if (isOpaque(type)) {
    fail(span, `non-extern variable with opaque type ${quoted(type)}`, declaredHere(type));
  }
  if (!isComptimeOnly(type)) return enforce("variableBytes", sizeOf(type), span);
  const notes = explainComptimeOnly(type, span);
  if (type.kind === "comptime_int" || type.kind === "comptime_float") {
    const advice = "it must be given an explicit fixed-size number type";
    notes.push(note(span, `to modify this variable at runtime, ${advice}`));
  }
  fail(span, `variable of type ${quoted(type)} must be const or comptime`, notes);
}

export function validateFieldType(
  type: Type,
  keyword: "struct" | "union",
  layout: ContainerLayout,
  span: Span,
): void {
  if (isOpaque(type)) {
    fail(span, `cannot directly embed opaque type ${quoted(type)} in ${keyword}`, [
      note(span, "opaque types have unknown size"),
      ...declaredHere(type),
    ]);
  }
  if (layout === "auto") return;
  const notes =
    layout === "packed" ? explainNotPacked(type, span) : explainNotExtern(type, span, "field");
  if (notes === null) return;
  fail(span, `${layout} ${keyword}s cannot contain fields of type ${quoted(type)}`, notes);
}

function inferredTagNotes(type: Enum): Note[] {
  const { span } = type.namespace;
  return [
    note(span, "integer tag type of enum is inferred"),
    note(span, "consider explicitly specifying the integer tag type"),
  ];
}

/** Null when the type has a bit-packed form. */
export function explainNotPacked(type: Type, span: Span): Note[] | null {
  const cause = (message: string): Note[] => [note(span, message), ...declaredHere(type)];
  switch (type.kind) {
    case "void":
    case "bool":
    case "integer":
    case "float":
      return null;
    case "enum":
      return type instanceof Enum && !type.shape.get().isTagWritten ? inferredTagNotes(type) : null;
    case "struct":
    case "union":
      if (type.layout === "packed") return null;
      return cause(`non-packed ${type.kind}s do not have a bit-packed representation`);
    case "pointer":
      if (type.size === "slice") return cause("slices do not have a bit-packed representation");
      return [
        note(span, "pointers cannot be directly bitpacked"),
        note(span, "consider using 'usize' and '@intFromPtr'"),
      ];
    case "optional":
      if (type.child.kind === "pointer") return explainNotPacked(type.child, span);
  }
  return cause("type does not have a bit-packed representation");
}

/** Before 0.16, C could be given an integer whose type was only inferred. */
function isOlder(type: Enum | Struct | Union): boolean {
  return type.namespace.session.options.dialect !== undefined;
}

export type ExternPosition = "parameter" | "result" | "field" | "element" | "other";

/** Null when C can hold or pass the type in that position. */
export function explainNotExtern(type: Type, span: Span, position: ExternPosition): Note[] | null {
  const cause = (message: string): Note[] => [note(span, message), ...declaredHere(type)];
  switch (type.kind) {
    case "bool":
    case "float":
    case "opaque":
    case "anyopaque":
      return null;
    case "void":
      return position === "parameter" ? cause("'void' is a zero bit type") : null;
    case "noreturn":
      return position === "result" ? null : cause("'noreturn' is only allowed as a return type");
    case "integer":
      if ([0, 8, 16, 32, 64, 128].includes(type.bits)) return null;
      return cause("only integers with 0 or power of two bits are extern compatible");
    case "pointer":
      if (type.size === "slice") return cause("slices have no guaranteed in-memory representation");
      if (type.child.kind !== "function") return null;
      if (!type.isConst) return cause("pointer to extern function must be 'const'");
      return explainNotExtern(type.child, span, "other");
    case "optional": {
      const { child } = type;
      if (child.kind === "pointer" && !child.allowsZero) {
        return explainNotExtern(child, span, position);
      }
      return cause("non-pointer optionals have no guaranteed in-memory representation");
    }
    case "function":
      if (position !== "other") {
        return [
          note(span, "type has no guaranteed in-memory representation"),
          note(span, "use '*const ' to make a function pointer type"),
        ];
      }
      if (!isZigConvention(type.callingConvention) && !isGenericFunction(type)) return null;
      return cause("extern function must specify calling convention");
    case "enum": {
      if (type instanceof Enum && !type.shape.get().isTagWritten && !isOlder(type))
        return [...inferredTagNotes(type), ...declaredHere(type)];
      const inner = explainNotExtern(type.tagType, span, position);
      const summary = `enum tag type ${quoted(type.tagType)} is not extern compatible`;
      return inner && [note(span, summary), ...inner, ...declaredHere(type)];
    }
    case "struct":
    case "union":
      if (type.layout === "extern") return null;
      if (!(type instanceof Struct || type instanceof Union)) {
        return cause("tuples have no guaranteed in-memory representation");
      }
      if (type.layout === "auto") {
        return cause(
          `${type.kind} with automatic layout has no guaranteed in-memory representation`,
        );
      }
      if (!type.shape.get().isBackingWritten && !isOlder(type)) {
        return cause(`inferred backing integer of packed ${type.kind} has unspecified signedness`);
      }
      return explainNotExtern(type.backingInteger!, span, position);
    case "array":
      if (position === "parameter") return cause("arrays are not allowed as a parameter type");
      if (position === "result") return cause("arrays are not allowed as a return type");
      return explainNotExtern(type.child, span, "element");
    case "vector":
      return explainNotExtern(type.child, span, "element");
    default:
      return [];
  }
}
