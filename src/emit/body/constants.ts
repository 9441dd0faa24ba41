/** Constants that have no structure left: numbers, enums, errors, text, functions, arrays of numbers. */
import { types } from "../../check/model/intern.js";
import type { Constant } from "../../check/model/nodes.js";
import type { ArrayType, EnumType, Type, VectorType } from "../../check/model/types.js";
import type { Value } from "../../check/model/values.js";
import { valueToBits } from "../../check/numeric/images.js";
import { bytesOfArray, elementValue, isGlobal, stringOf } from "../../ir/constants.js";
import { integerOf, isArrayLike, isPacked, isWrapper } from "../../ir/forms.js";
import { functionOf } from "../../ir/program.js";
import * as js from "../../output/build.js";
import { CompileError } from "../../syntax/diagnostic.js";
import {
  bytesFromByteString,
  decodeByteString,
  type ByteString,
  type Span,
} from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { enumLiteral, enumObject } from "../declarations/aliases.js";
import { errorValue } from "../declarations/error-sets.js";
import { functionValue } from "../declarations/functions.js";
import { globalOf } from "../declarations/globals.js";
import { packedMaker } from "../declarations/packed.js";
import { isStd, type Emitter } from "../emitter.js";
import { fieldKey } from "../names.js";
import { numericCoercion, numericLiteral } from "../numeric/index.js";
import { arrayFrom, blankArray, sentinelCount } from "../support/arrays.js";
import { blankOf, UNSET, wrapPayload } from "../support/operations.js";
import { Body, type Code } from "./body.js";
import { keptLiteral } from "./module-constants.js";
import { emitAs } from "./values.js";

/** Arrays of bytes longer than this are written as text. */
const LONGEST_BYTE_LIST = 1024;

function syntaxAt(span: Span | null | undefined): syntax.Node | null {
  return span && "kind" in span ? (span as syntax.Node) : null;
}

/** The number as the author wrote it. */
function writtenAt(span: Span | null | undefined): string | null {
  const node = syntaxAt(span);
  const isLiteral =
    node?.kind === "integer" || node?.kind === "character" || node?.kind === "float";
  return isLiteral ? decodeByteString(node.file.text.slice(node.start, node.end)) : null;
}

export function textLiteral(text: ByteString, keepsLines = false): Code {
  try {
    const decoded = /[\u0080-\u00ff]/.test(text)
      ? new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytesFromByteString(text))
      : text;
    return js.helper(
      "literal",
      keepsLines
        ? { kind: "template", tag: null, texts: [decoded], values: [], keepsLines }
        : js.string(decoded),
    );
  } catch {
    return js.helper("binaryLiteral", js.string(text));
  }
}

export function enumValue(emitter: Emitter, type: EnumType, value: bigint): Code {
  const field = type.fields.find((each) => each.value === value);
  // A key that looks like an array index, as `Alignment["8"]` does, is looked up the slow way.
  if (field !== undefined && /^\d+$/.test(field.name) && isStd(type.namespace.file)) {
    const code = enumLiteral(type, value);
    return code.kind === "literal" ? js.literal(code.text, `.@"${field.name}"`) : code;
  }
  return field === undefined
    ? enumLiteral(type, value)
    : js.member(enumObject(emitter, type), decodeByteString(field.name));
}

export function isZeroValue(value: Value): boolean {
  return (
    value.kind === "undefined" ||
    (value.kind === "bool" && !value.value) ||
    ("value" in value && (value.value === 0n || Object.is(value.value, 0)))
  );
}

function arrayConstant(
  emitter: Emitter,
  value: Value,
  type: ArrayType | VectorType,
  wide: boolean,
  span: Span | null,
): Code {
  if (value.kind === "repeated") {
    const blank = blankArray(emitter, type, wide);
    return isZeroValue(value.element)
      ? blank
      : js.helper("fill", blank, emitConstantValue(emitter, value.element, wide));
  }
  const node = syntaxAt(span);
  const text =
    type.child === types.u8 && node?.kind !== "array_literal" ? bytesOfArray(value) : null;
  const isText =
    text !== null &&
    text.length > 0 &&
    (text.length > LONGEST_BYTE_LIST ||
      (/^[ -~\n\t]+$/.test(text) && (text.length > 4 || /^[a-z]+$/i.test(text))));
  if (isText && (type.kind === "vector" || type.sentinel === null || isZeroValue(type.sentinel))) {
    return js.helper(
      "copyArray",
      textLiteral(text),
      ...(sentinelCount(type) > 0 ? [js.number(1)] : []),
    );
  }
  const elements = Array.from({ length: type.length }, (_, index) =>
    elementValue(value, index, type.child),
  );
  if (elements.length > 4 && elements.every(isZeroValue)) return blankArray(emitter, type, wide);
  const list = node?.kind === "unary" ? node.operand : node;
  const written =
    list?.kind === "array_literal" && list.elements.length === type.length ? list.elements : [];
  return arrayFrom(
    emitter,
    type,
    elements.map((element, index) => emitConstantValue(emitter, element, wide, written[index])),
    wide,
  );
}

function packedConstant(emitter: Emitter, value: Value, span: Span | null): Code {
  const { type } = value;
  if (
    type.kind === "struct" &&
    value.kind === "aggregate" &&
    syntaxAt(span)?.kind === "struct_literal" &&
    !isStd(type.namespace!.file)
  ) {
    const properties = value.elements.map((element, index) => ({
      key: fieldKey(type, index),
      value: emitConstantValue(emitter, element, false),
    }));
    return js.call(packedMaker(emitter, type), js.object(properties));
  }
  const bits = valueToBits(value)?.bits ?? 0n;
  return numericLiteral(
    { kind: "integer", type: integerOf(type)!, value: bits },
    bits > 9n ? `0x${bits.toString(16)}` : null,
  );
}

export function emitConstantValue(
  emitter: Emitter,
  value: Value,
  wide: boolean,
  span: Span | null = null,
): Code {
  const { type } = value;
  if (value.kind === "undefined") return blankOf(emitter, type, wide);
  if (isPacked(type)) return packedConstant(emitter, value, span);
  const instance = functionOf(value);
  if (instance !== null) return functionValue(emitter, instance, span ?? instance.node);
  const text = stringOf(value);
  const isMultiline = span?.file.text.startsWith("\\\\", span.start) === true;
  if (text !== null) return textLiteral(text, isMultiline);
  switch (value.kind) {
    case "void":
      return js.UNDEFINED;
    case "null":
      return js.NULL;
    case "bool":
      return value.value ? js.TRUE : js.FALSE;
    case "integer": {
      const node = syntaxAt(span);
      const isAsWritten =
        (node?.kind === "integer" || node?.kind === "character") &&
        BigInt(node.value) === value.value;
      return numericLiteral(value, isAsWritten ? writtenAt(span) : null);
    }
    case "float":
      return numericLiteral(value, syntaxAt(span)?.kind === "float" ? writtenAt(span) : null);
    case "enum":
      return enumValue(emitter, type as EnumType, value.value);
    case "error":
      return errorValue(emitter, value.name);
    case "payload":
      return wrapPayload(emitConstantValue(emitter, value.payload, wide), type);
    case "type":
    case "enum_literal":
    case "function":
      return UNSET;
    default:
      return isArrayLike(type) && value.kind !== "pointer" && isFlat(type)
        ? arrayConstant(emitter, value, type, wide, span)
        : structuredConstant(emitter, value, wide, span);
  }
}

function isFlat({ child }: ArrayType | VectorType): boolean {
  return integerOf(child) !== null || child.kind === "float" || child.kind === "bool";
}

/** A sentinel or a comptime field can hold structure that no pass has seen. */
function structuredConstant(
  emitter: Emitter,
  value: Value,
  wide: boolean,
  span: Span | null,
): Code {
  const { root } = emitter.lowered.checked;
  const built = emitter.lowered.reachable.expander.build(value, {
    namespace: root,
    span: span ?? root.span,
  });
  if (built.kind === "constant")
    throw new CompileError(span, "zig2ts cannot translate this constant: it has no run-time form");
  return emitAs(new Body(emitter, root, null), built, wide);
}

/** A reference to the named constant that the node was read from, if the name is worth keeping. */
function namedConstant(body: Body, { origin, span }: Constant): { code: Code; type: Type } | null {
  if (origin === null) return null;
  if (!isGlobal(origin)) {
    const storage = body.locals.get(origin);
    return storage === undefined || storage.isBoxed
      ? null
      : { code: storage.code, type: origin.type };
  }
  const { file } = origin.namespace;
  if (isStd(file) && file !== body.namespace.file && origin.type.kind === "enum") return null;
  if (isStd(body.namespace.file) && isStd(file)) return null;
  // A generic type's constants differ for each instance, and would crowd the output.
  if (origin.namespace.typeArguments.length > 0 && isStd(file)) return null;
  if (body.instance === null) return null;
  const { binding, isBoxed } = globalOf(body.emitter, origin, span);
  return {
    code: isBoxed ? js.member(js.reference(binding), "value") : js.reference(binding),
    type: origin.type,
  };
}

/** A number that was folded from an expression says so: `63` with the comment `max_depth - 1`. */
function withDerivation({ span, type }: Constant, code: Code): Code {
  const node = syntaxAt(span);
  const isNumber =
    type.kind === "integer" || type.kind === "float" || type.kind.startsWith("comptime_");
  if (!isNumber || node === null || code.kind !== "literal" || code.comment !== undefined)
    return code;
  const isFolded =
    ["binary", "field", "call", "grouped"].includes(node.kind) ||
    (node.kind === "builtin" && node.name.endsWith("Of"));
  const text = isFolded ? decodeByteString(span.file.text.slice(span.start, span.end)) : "";
  return text === "" || text.length > 40 || text.includes("\n")
    ? code
    : js.literal(code.text, text);
}

export function emitConstant(body: Body, node: Constant, wide: boolean): Code {
  const { value, type, origin } = node;
  const isNumber = (each: Type): boolean =>
    ["integer", "float", "comptime_int", "comptime_float"].includes(each.kind);
  const isSameKind =
    origin !== null &&
    (origin.type === type ? !isWrapper(type) : isNumber(origin.type) && isNumber(type));
  const isNamed =
    isSameKind &&
    (isNumber(type) || type.kind === "enum" || type.kind === "bool" || isPacked(type)) &&
    value.kind !== "undefined";
  const named = isNamed ? namedConstant(body, node) : null;
  if (named === null) {
    const code = emitConstantValue(body.emitter, value, wide, node.span);
    return withDerivation(node, isStd(body.namespace.file) ? keptLiteral(body, code) : code);
  }
  if (named.type === type && !isWideOrigin(node)) return named.code;
  const original = isGlobal(origin!)
    ? origin.value
    : value.kind === "integer" &&
        named.type.kind !== "float" &&
        named.type.kind !== "comptime_float"
      ? { ...value, type: named.type }
      : null;
  if (original === null) return emitConstantValue(body.emitter, value, wide, node.span);
  return numericCoercion(
    {
      code: named.code,
      type: named.type,
      wide: isWideOrigin(node),
      range: null,
      constant: original,
    },
    { type, wide, safe: false },
  );
}

function isWideOrigin({ origin, value }: Constant): boolean {
  const isBig =
    value.kind === "integer" &&
    (value.value > Number.MAX_SAFE_INTEGER || value.value < Number.MIN_SAFE_INTEGER);
  return isBig && origin !== null && origin.type.kind === "integer" && origin.type.name !== null;
}
