/** Makes types. Equal structural types are one object, so `===` compares them. */
import type { ByteString } from "../../syntax/source.js";
import { valueKey } from "./queries.js";
import { inferredSetNames } from "./type-name.js";
import type {
  ArrayType,
  ErrorSetType,
  ErrorUnionType,
  Field,
  FloatType,
  FunctionType,
  IntegerType,
  OptionalType,
  PointerType,
  SimpleType,
  StructType,
  Type,
  VectorType,
} from "./types.js";
import type { Value } from "./values.js";

let lastTypeId = 0;

export function nextTypeId(): number {
  return ++lastTypeId;
}

/** Derived types hang on the type that they are made from, so they die with a compilation. */
const derivedTypes = new WeakMap<Type, Map<string | number, Type>>();

function tableOf(base: Type): Map<string | number, Type> {
  let table = derivedTypes.get(base);
  if (table === undefined) derivedTypes.set(base, (table = new Map<string | number, Type>()));
  return table;
}

function derive<Made extends Type>(base: Type, key: string | number, make: () => Made): Made {
  const table = tableOf(base);
  let type = table.get(key) as Made | undefined;
  if (type === undefined) table.set(key, (type = make()));
  return type;
}

/** Whether the type belongs to one compilation, rather than being made only of primitives. */
function isDeclared(type: Type): boolean {
  switch (type.kind) {
    case "error_set":
      return inferredSetNames.has(type);
    case "error_union":
      return isDeclared(type.errorSet) || isDeclared(type.payload);
    case "function":
      return [type.returnType, ...type.parameters.map((each) => each.type)].some(
        (each) => each !== null && isDeclared(each),
      );
    case "struct":
      return !type.isTuple || type.fields.some((field) => isDeclared(field.type));
    default:
      return "child" in type ? isDeclared(type.child) : "namespace" in type;
  }
}

/** The part that a type made of several hangs on. */
function anchorOf(parts: readonly (Type | null)[]): Type {
  return parts.find((part) => part !== null && isDeclared(part)) ?? types.void;
}

function simple(kind: SimpleType["kind"]): SimpleType {
  return { kind, id: nextTypeId() };
}

function namedInteger(name: string, signed: boolean, bits: number): IntegerType {
  return { kind: "integer", id: nextTypeId(), signed, bits, name };
}

const integers = new Map<number, IntegerType>();

export function integerType(signed: boolean, bits: number): IntegerType {
  const key = signed ? -1 - bits : bits;
  let type = integers.get(key);
  if (type === undefined) {
    integers.set(key, (type = { kind: "integer", id: nextTypeId(), signed, bits, name: null }));
  }
  return type;
}

const floats = new Map<number, FloatType>();

export function floatType(bits: FloatType["bits"]): FloatType {
  let type = floats.get(bits);
  if (type === undefined) {
    floats.set(bits, (type = { kind: "float", id: nextTypeId(), bits, name: null }));
  }
  return type;
}

const anyerror: ErrorSetType = { kind: "error_set", id: nextTypeId(), names: null };
const cLongDouble: FloatType = { kind: "float", id: nextTypeId(), bits: 80, name: "c_longdouble" };

export const types = {
  type: simple("type"),
  void: simple("void"),
  bool: simple("bool"),
  noreturn: simple("noreturn"),
  comptimeInt: simple("comptime_int"),
  comptimeFloat: simple("comptime_float"),
  undefined: simple("undefined"),
  null: simple("null"),
  enumLiteral: simple("enum_literal"),
  anyopaque: simple("anyopaque"),
  anyerror,
  usize: namedInteger("usize", false, 64),
  isize: namedInteger("isize", true, 64),
  u0: integerType(false, 0),
  u1: integerType(false, 1),
  u8: integerType(false, 8),
  u16: integerType(false, 16),
  u32: integerType(false, 32),
  u64: integerType(false, 64),
  u128: integerType(false, 128),
  i8: integerType(true, 8),
  i16: integerType(true, 16),
  i32: integerType(true, 32),
  i64: integerType(true, 64),
  f16: floatType(16),
  f32: floatType(32),
  f64: floatType(64),
  f80: floatType(80),
  f128: floatType(128),
  cChar: namedInteger("c_char", true, 8),
  cShort: namedInteger("c_short", true, 16),
  cUshort: namedInteger("c_ushort", false, 16),
  cInt: namedInteger("c_int", true, 32),
  cUint: namedInteger("c_uint", false, 32),
  cLong: namedInteger("c_long", true, 64),
  cUlong: namedInteger("c_ulong", false, 64),
  cLongLong: namedInteger("c_longlong", true, 64),
  cUlongLong: namedInteger("c_ulonglong", false, 64),
  cLongDouble,
} as const;

export type PointerOptions = Pick<PointerType, "size" | "child"> &
  Partial<Omit<PointerType, "kind" | "id">>;

const POINTER_SIZE_CODES = { one: 0, many: 1, slice: 2, c: 3 } as const;

/** To change one attribute of a pointer, spread it: `pointerType({ ...pointer, isConst: true })`. */
export function pointerType(options: PointerOptions): PointerType {
  const { size, child } = options;
  const isConst = options.isConst ?? false;
  const isVolatile = options.isVolatile ?? false;
  const allowsZero = size === "c" || (options.allowsZero ?? false);
  const alignment = options.alignment ?? null;
  const sentinel = options.sentinel ?? null;
  const bitRange = options.bitRange ?? null;
  const addressSpace = options.addressSpace ?? "generic";
  let key: string | number =
    POINTER_SIZE_CODES[size] +
    (isConst ? 4 : 0) +
    (isVolatile ? 8 : 0) +
    (allowsZero ? 16 : 0) +
    (alignment ?? 0) * 32;
  if (sentinel !== null || bitRange !== null || addressSpace !== "generic") {
    const range = bitRange === null ? "" : `${bitRange.offset}:${bitRange.hostSize}`;
    key = `*${key},${range},${addressSpace},${sentinel === null ? "" : valueKey(sentinel)}`;
  }
  const table = tableOf(child);
  let type = table.get(key) as PointerType | undefined;
  if (type === undefined) {
    type = {
      kind: "pointer",
      id: nextTypeId(),
      size,
      child,
      isConst,
      isVolatile,
      allowsZero,
      alignment,
      sentinel,
      bitRange,
      addressSpace,
    };
    table.set(key, type);
  }
  return type;
}

export function arrayType(length: number, child: Type, sentinel: Value | null = null): ArrayType {
  const key = sentinel === null ? -2 - length : `[${length}:${valueKey(sentinel)}`;
  return derive(child, key, () => ({ kind: "array", id: nextTypeId(), length, child, sentinel }));
}

export function vectorType(length: number, child: Type, isDense: boolean): VectorType {
  return derive(child, `<${length}${isDense ? " dense" : ""}`, () => ({
    kind: "vector",
    id: nextTypeId(),
    length,
    child,
    isDense,
  }));
}

export function optionalType(child: Type): OptionalType {
  return derive(child, "?", () => ({ kind: "optional", id: nextTypeId(), child }));
}

export function errorUnionType(errorSet: ErrorSetType, payload: Type): ErrorUnionType {
  return derive(
    inferredSetNames.has(errorSet) ? errorSet : payload,
    `${errorSet.id}!${payload.id}`,
    () => ({
      kind: "error_union",
      id: nextTypeId(),
      errorSet,
      payload,
    }),
  );
}

/** The names may come in any order and repeat; the first order seen is the one kept. */
export function errorSetType(names: Iterable<ByteString>): ErrorSetType {
  const unique = [...new Set(names)];
  const key = `{${unique.length}:${unique.toSorted().join("\0")}`;
  return derive(anyerror, key, () => ({ kind: "error_set", id: nextTypeId(), names: unique }));
}

export function functionType(signature: Omit<FunctionType, "kind" | "id">): FunctionType {
  const { parameters, returnType, callingConvention, isVariadic } = signature;
  let key = `(${callingConvention},${isVariadic},${returnType?.id ?? 0}`;
  for (const { type, isComptime, isNoalias } of parameters) {
    key += `,${type?.id ?? 0}${isComptime ? "c" : ""}${isNoalias ? "n" : ""}`;
  }
  return derive(anchorOf([returnType, ...parameters.map(({ type }) => type)]), key, () => ({
    kind: "function",
    id: nextTypeId(),
    parameters,
    returnType,
    callingConvention,
    isVariadic,
  }));
}

/** An element with a value is a comptime field. */
export function tupleType(
  elements: readonly { readonly type: Type; readonly value: Value | null }[],
): StructType {
  let key = "t";

  for (const { type, value } of elements) {
    key += value === null ? `,${type.id}` : `,${type.id}=${valueKey(value)}`;
  }
  return derive(
    anchorOf(elements.map(({ type, value }) => (value?.kind === "type" ? value.value : type))),
    key,
    () => ({
      kind: "struct",
      id: nextTypeId(),
      layout: "auto",
      isTuple: true,
      namespace: null,
      backingInteger: null,
      fields: elements.map(({ type, value }, index): Field => ({
        name: String(index),
        type,
        alignment: null,
        isComptime: value !== null,
        defaultValue: value,
        span: null,
      })),
    }),
  );
}
