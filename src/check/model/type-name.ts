/** Types and values as Zig prints them, in `@typeName` and in diagnostics. */
import type { ByteString } from "../../syntax/source.js";
import type { FunctionType, PointerType, Type } from "./types.js";
import type { Target, Value } from "./values.js";

/** How an inferred error set is spelled; its names are never read just to print it. */
export const inferredSetNames = new WeakMap<Type, () => ByteString>();

export function typeName(type: Type): ByteString {
  switch (type.kind) {
    case "undefined":
    case "null":
      return `@TypeOf(${type.kind})`;
    case "enum_literal":
      return "@EnumLiteral()";
    case "integer":
      return type.name ?? `${type.signed ? "i" : "u"}${type.bits}`;
    case "float":
      return type.name ?? `f${type.bits}`;
    case "pointer":
      return pointerName(type);
    case "array": {
      const sentinel = type.sentinel === null ? "" : `:${valueText(type.sentinel)}`;
      return `[${type.length}${sentinel}]${typeName(type.child)}`;
    }
    case "vector":
      return `@Vector(${type.length}, ${typeName(type.child)})`;
    case "optional":
      return `?${typeName(type.child)}`;
    case "error_set": {
      const inferred = inferredSetNames.get(type);
      if (inferred !== undefined) return inferred();
      return type.names === null ? "anyerror" : `error{${type.names.toSorted().join(",")}}`;
    }
    case "error_union":
      return `${typeName(type.errorSet)}!${typeName(type.payload)}`;
    case "function":
      return functionName(type);
    case "struct": {
      if (type.namespace !== null) return type.namespace.qualifiedName;
      if (type.fields.length === 0) return "@TypeOf(.{})";
      const fields = type.fields.map(({ type, isComptime, defaultValue }) =>
        isComptime ? `comptime ${typeName(type)} = ${valueText(defaultValue!)}` : typeName(type),
      );
      return `struct { ${fields.join(", ")} }`;
    }
    case "enum":
    case "union":
    case "opaque":
      return type.namespace.qualifiedName;
    default:
      return type.kind;
  }
}

function pointerName(type: PointerType): ByteString {
  const sentinel = type.sentinel === null ? "" : `:${valueText(type.sentinel)}`;
  let text = { one: "*", many: `[*${sentinel}]`, slice: `[${sentinel}]`, c: "[*c]" }[type.size];
  if (type.allowsZero && type.size !== "c") text += "allowzero ";
  if (type.bitRange !== null) {
    text += `align(${type.alignment ?? 1}:${type.bitRange.offset}:${type.bitRange.hostSize}) `;
  } else if (type.alignment !== null) text += `align(${type.alignment}) `;
  if (type.addressSpace !== "generic") text += `addrspace(.${type.addressSpace}) `;
  if (type.isConst) text += "const ";
  if (type.isVolatile) text += "volatile ";
  return text + typeName(type.child);
}

function functionName(type: FunctionType): ByteString {
  const parameters = type.parameters.map(
    ({ type, isComptime, isNoalias }) =>
      (isComptime ? "comptime " : "") +
      (isNoalias ? "noalias " : "") +
      (type === null ? "anytype" : typeName(type)),
  );
  if (type.isVariadic) parameters.push("...");
  const convention = type.callingConvention === "x86_64_sysv" ? "c" : type.callingConvention;
  const annotation = convention === "auto" ? "" : `callconv(.${quoteName(convention)}) `;
  const result = type.returnType === null ? "anytype" : typeName(type.returnType);
  return `fn (${parameters.join(", ")}) ${annotation}${result}`;
}

const KEYWORDS = new Set(
  (
    "addrspace align allowzero and anyframe anytype asm break callconv catch comptime const " +
    "continue defer else enum errdefer error export extern fn for if inline linksection noalias " +
    "noinline nosuspend opaque or orelse packed pub resume return struct suspend switch test " +
    "threadlocal try union unreachable var volatile while"
  ).split(" "),
);

export function quoteName(name: ByteString): ByteString {
  return /^[A-Za-z_]\w*$/.test(name) && !KEYWORDS.has(name) ? name : `@${quoteString(name)}`;
}

const ESCAPES: Readonly<Record<string, string>> = {
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "\\": "\\\\",
  '"': '\\"',
};

export function quoteString(text: ByteString): ByteString {
  const escape = (character: string): string =>
    ESCAPES[character] ?? `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return `"${text.replace(/[^ !#-[\]-~]/g, escape)}"`;
}

/** Rounds a 128-bit or 80-bit pattern to a number, which is enough for a message. */
function wideFloatToNumber(pattern: bigint, isExtended: boolean): number {
  const fractionBits = isExtended ? 64n : 112n;
  const sign = pattern >> (fractionBits + 15n) === 0n ? 1 : -1;
  const exponent = Number((pattern >> fractionBits) & 0x7fffn);
  let fraction = pattern & ((1n << fractionBits) - 1n);
  if (exponent === 0x7fff) return BigInt.asUintN(63, fraction) === 0n ? sign * Infinity : NaN;
  if (!isExtended && exponent !== 0) fraction |= 1n << 112n;
  return sign * (Number(fraction) / 2 ** (isExtended ? 63 : 112)) * 2 ** (exponent - 16383);
}

function floatText(value: number | bigint, type: Type): string {
  const bits = type.kind === "float" ? type.bits : 128;
  const number = typeof value === "number" ? value : wideFloatToNumber(value, bits === 80);
  if (Number.isNaN(number)) return "nan";
  if (!Number.isFinite(number)) return number < 0 ? "-inf" : "inf";
  if (Object.is(number, -0)) return "-0";
  return number.toLocaleString("en-US", { useGrouping: false, maximumSignificantDigits: 21 });
}

function bytesOf(value: Value): ByteString | null {
  if (value.kind === "bytes") return value.bytes;
  const { type } = value;
  if (value.kind !== "aggregate" || type.kind !== "array") return null;
  if (type.child.kind !== "integer" || type.child.bits !== 8 || type.child.signed) return null;
  let text = "";
  for (const element of value.elements) {
    if (element.kind !== "integer") return null;
    text += String.fromCharCode(Number(element.value));
  }
  return text;
}

function targetText(target: Target, depth: number): ByteString {
  switch (target.kind) {
    case "allocation":
      return valueText(target.allocation.value, depth - 1);
    case "global":
      return `${target.global.namespace.qualifiedName}.${target.global.name}`;
    case "function":
      return `${target.declaration.namespace.qualifiedName}.${target.declaration.name}`;
    case "address":
      return `@ptrFromInt(${target.address})`;
    case "field": {
      const owner = target.parent.type;
      const name =
        "fields" in owner ? owner.fields[target.index]!.name : ["ptr", "len"][target.index]!;
      return `${targetText(target.parent, depth)}.${name}`;
    }
    case "element":
      return `${targetText(target.parent, depth)}[${target.index}]`;
    case "payload":
      return `${targetText(target.parent, depth)}.?`;
    case "reinterpreted":
      return `@ptrCast(${targetText(target.parent, depth)})`;
  }
}

const LONGEST_LIST = 100;

export function valueText(value: Value, depth: number = 3): ByteString {
  const { type } = value;
  switch (value.kind) {
    case "undefined":
    case "null":
      return value.kind;
    case "void":
      return "{}";
    case "bool":
    case "integer":
      return String(value.value);
    case "float":
      return floatText(value.value, type);
    case "type":
      return typeName(value.value);
    case "enum_literal":
      return `.${quoteName(value.name)}`;
    case "enum": {
      const fields = type.kind === "enum" ? type.fields : [];
      const field = fields.find((candidate) => candidate.value === value.value);
      return field === undefined ? `@enumFromInt(${value.value})` : `.${quoteName(field.name)}`;
    }
    case "error":
      return `error.${quoteName(value.name)}`;
    case "payload":
      return valueText(value.payload, depth);
    case "function":
      return `(function '${value.declaration.name}')`;
    case "union": {
      if (depth <= 0 || type.kind !== "union") return ".{ ... }";
      const name = quoteName(type.fields[value.fieldIndex]!.name);
      return `.{ .${name} = ${valueText(value.payload, depth - 1)} }`;
    }
    case "bytes":
      return `${quoteString(value.bytes)}.*`;
    case "repeated": {
      const length = Math.min("length" in type ? type.length : 0, LONGEST_LIST);
      const elements = Array<Value>(length).fill(value.element);
      return valueText({ kind: "aggregate", type, elements }, depth);
    }
    case "aggregate": {
      const bytes = bytesOf(value);
      if (bytes !== null) return `${quoteString(bytes)}.*`;
      if (value.elements.length === 0) return ".{}";
      if (depth <= 0) return ".{ ... }";
      const names = type.kind === "struct" && !type.isTuple ? type.fields : null;
      const parts = value.elements.slice(0, LONGEST_LIST).map((element, index) => {
        const prefix = names === null ? "" : `.${quoteName(names[index]!.name)} = `;
        return prefix + valueText(element, depth - 1);
      });
      if (value.elements.length > LONGEST_LIST) parts.push("...");
      return `.{ ${parts.join(", ")} }`;
    }
    case "pointer":
    case "slice": {
      const { target } = value;
      if (target.kind === "address") return targetText(target, depth);
      const start = target.kind === "element" ? target.index : 0;
      const whole = target.kind === "element" ? target.parent : target;
      const bytes = whole.kind === "allocation" ? bytesOf(whole.allocation.value) : null;
      const text = bytes === null ? `&${targetText(whole, depth)}` : quoteString(bytes);
      if (value.kind === "slice") return `${text}[${start}..${start + value.length}]`;
      return start === 0 ? text : `&${targetText(target, depth)}`;
    }
  }
}
