/** Zig's types. They are interned, so `===` compares them and `id` can key a table. */
import type { ByteString, Span } from "../../syntax/source.js";
import type { Namespace } from "./program.js";
import type { Value } from "./values.js";

interface TypeOf<Kind extends string> {
  readonly kind: Kind;
  readonly id: number;
}

export type SimpleType = TypeOf<
  | "type"
  | "void"
  | "bool"
  | "noreturn"
  | "comptime_int"
  | "comptime_float"
  | "undefined"
  | "null"
  | "enum_literal"
  | "anyopaque"
>;

export interface IntegerType extends TypeOf<"integer"> {
  readonly signed: boolean;
  readonly bits: number;
  /** `usize`, `isize` or a C type's name: distinct types from the `u64` and so on that they match. */
  readonly name: string | null;
}
export interface FloatType extends TypeOf<"float"> {
  readonly bits: 16 | 32 | 64 | 80 | 128;
  readonly name: "c_longdouble" | null;
}
export interface PointerType extends TypeOf<"pointer"> {
  readonly size: "one" | "many" | "slice" | "c";
  readonly child: Type;
  readonly isConst: boolean;
  readonly isVolatile: boolean;
  readonly allowsZero: boolean;
  /** Null when not written. */
  readonly alignment: number | null;
  readonly sentinel: Value | null;
  /** Set on a pointer to a packed field, or to a vector's lane. */
  readonly bitRange: { readonly offset: number; readonly hostSize: number } | null;
  readonly addressSpace: string;
}
export interface ArrayType extends TypeOf<"array"> {
  readonly length: number;
  readonly child: Type;
  readonly sentinel: Value | null;
}
export interface VectorType extends TypeOf<"vector"> {
  readonly length: number;
  readonly child: Type;
  /** The release modes go through LLVM, which packs a vector more tightly than Debug does. */
  readonly isDense: boolean;
}
export interface OptionalType extends TypeOf<"optional"> {
  readonly child: Type;
}
export interface ErrorSetType extends TypeOf<"error_set"> {
  /** Null for `anyerror`. Reading it resolves an inferred set. */
  readonly names: readonly ByteString[] | null;
}
export interface ErrorUnionType extends TypeOf<"error_union"> {
  readonly errorSet: ErrorSetType;
  readonly payload: Type;
}
export interface FunctionType extends TypeOf<"function"> {
  readonly parameters: readonly {
    /** Null when generic. */
    readonly type: Type | null;
    readonly isComptime: boolean;
    readonly isNoalias: boolean;
  }[];
  /** Null when generic. */
  readonly returnType: Type | null;
  /** A tag of `std.builtin.CallingConvention`. */
  readonly callingConvention: string;
  readonly isVariadic: boolean;
}

export interface Field {
  /** `"0"`, `"1"`, … in a tuple. */
  readonly name: ByteString;
  readonly type: Type;
  /** Null when not written. */
  readonly alignment: number | null;
  /** A comptime field has no storage; its value is `defaultValue`. */
  readonly isComptime: boolean;
  /** Resolved when read, which may throw a `CompileError`. */
  readonly defaultValue: Value | null;
  readonly span: Span | null;
}

export type ContainerLayout = "auto" | "extern" | "packed";

/*
 * A container's fields, tag and backing integer are getters that resolve on first use, and may
 * throw a `CompileError`.
 */
export interface StructType extends TypeOf<"struct"> {
  readonly layout: ContainerLayout;
  readonly isTuple: boolean;
  /** Null for a tuple, which is identified by its fields alone. */
  readonly namespace: Namespace | null;
  readonly fields: readonly Field[];
  readonly backingInteger: IntegerType | null;
}
export interface EnumType extends TypeOf<"enum"> {
  readonly namespace: Namespace;
  /** An integer type, or `comptime_int`. */
  readonly tagType: Type;
  readonly fields: readonly {
    readonly name: ByteString;
    readonly value: bigint;
    readonly span: Span | null;
  }[];
  readonly isExhaustive: boolean;
  /** From Zig 0.17 on, an enum with no values cannot exist, and its tag type is reported as `noreturn`. */
  readonly isUninstantiable: boolean;
}
export interface UnionType extends TypeOf<"union"> {
  readonly layout: ContainerLayout;
  readonly namespace: Namespace;
  readonly fields: readonly Field[];
  /** Null for a bare, extern or packed union. */
  readonly tagType: EnumType | null;
  /** In the safe modes, a bare union has room for a tag all the same. */
  readonly hasSafetyTag: boolean;
  readonly backingInteger: IntegerType | null;
}
export interface OpaqueType extends TypeOf<"opaque"> {
  readonly namespace: Namespace;
}

export type ContainerType = StructType | EnumType | UnionType | OpaqueType;

export type Type =
  | SimpleType
  | IntegerType
  | FloatType
  | PointerType
  | ArrayType
  | VectorType
  | OptionalType
  | ErrorSetType
  | ErrorUnionType
  | FunctionType
  | ContainerType;
