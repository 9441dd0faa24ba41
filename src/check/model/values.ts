/** Comptime-known values. Those that reach the typed tree never change again. */
import type { ByteString } from "../../syntax/source.js";
import type { FunctionDeclaration, Global } from "./program.js";
import type { Type } from "./types.js";

interface ValueOf<Kind extends string> {
  readonly kind: Kind;
  readonly type: Type;
}

export type UndefinedValue = ValueOf<"undefined">;
export type VoidValue = ValueOf<"void">;
/** Of the type of `null`, or of an optional. A null C pointer is a pointer to address 0. */
export type NullValue = ValueOf<"null">;
export interface BoolValue extends ValueOf<"bool"> {
  readonly value: boolean;
}
export interface IntegerValue extends ValueOf<"integer"> {
  readonly value: bigint;
}
export interface FloatValue extends ValueOf<"float"> {
  /** A number for `f16`, `f32` and `f64`; the bit pattern for `f80`, `f128` and `comptime_float`. */
  readonly value: number | bigint;
}
export interface TypeValue extends ValueOf<"type"> {
  readonly value: Type;
}
export interface EnumLiteralValue extends ValueOf<"enum_literal"> {
  readonly name: ByteString;
}
export interface EnumValue extends ValueOf<"enum"> {
  /** The tag's integer. */
  readonly value: bigint;
}
/** Of an error set, or the failed state of an error union. */
export interface ErrorValue extends ValueOf<"error"> {
  readonly name: ByteString;
}
/** A present optional, or a successful error union. */
export interface PayloadValue extends ValueOf<"payload"> {
  readonly payload: Value;
}
/** A struct (packed too) or tuple with every field, or an array or vector without its sentinel. */
export interface AggregateValue extends ValueOf<"aggregate"> {
  readonly elements: readonly Value[];
}
/** A compact form for an array of `u8`, without its sentinel. */
export interface BytesValue extends ValueOf<"bytes"> {
  readonly bytes: ByteString;
}
/** A compact form for an array or vector whose elements are all the same. */
export interface RepeatedValue extends ValueOf<"repeated"> {
  readonly element: Value;
}
export interface UnionValue extends ValueOf<"union"> {
  readonly fieldIndex: number;
  readonly payload: Value;
}
export interface FunctionValue extends ValueOf<"function"> {
  readonly declaration: FunctionDeclaration;
}
/**
 * A single, many or C pointer. Its child type may differ from `target.type`: after a cast, or when
 * a pointer to an array stands for a run of elements that begins at `target`.
 */
export interface PointerValue extends ValueOf<"pointer"> {
  readonly target: Target;
}
export interface SliceValue extends ValueOf<"slice"> {
  /** Where the first element is, as for a many-pointer. */
  readonly target: Target;
  readonly length: number;
}

export type Value =
  | UndefinedValue
  | VoidValue
  | NullValue
  | BoolValue
  | IntegerValue
  | FloatValue
  | TypeValue
  | EnumLiteralValue
  | EnumValue
  | ErrorValue
  | PayloadValue
  | AggregateValue
  | BytesValue
  | RepeatedValue
  | UnionValue
  | FunctionValue
  | PointerValue
  | SliceValue;

/** Nameless comptime memory: a string literal, `&.{ … }`, or a comptime variable. */
export interface Allocation {
  readonly id: number;
  readonly value: Value;
}

/** What a comptime-known pointer points at. `type` is the type of what is really there. */
export type Target = { readonly type: Type } & (
  | { readonly kind: "allocation"; readonly allocation: Allocation }
  | { readonly kind: "global"; readonly global: Global }
  | { readonly kind: "function"; readonly declaration: FunctionDeclaration }
  | { readonly kind: "address"; readonly address: bigint }
  /** Of a struct, tuple or union; or of a slice, where 0 is `ptr` and 1 is `len`. */
  | { readonly kind: "field"; readonly parent: Target; readonly index: number }
  /** Of an array or vector. The index may be one past the end. */
  | { readonly kind: "element"; readonly parent: Target; readonly index: number }
  /** Of an optional or error union. */
  | { readonly kind: "payload"; readonly parent: Target }
  /** The memory `byteOffset` bytes after the start of `parent`, seen as `type`. */
  | { readonly kind: "reinterpreted"; readonly parent: Target; readonly byteOffset: number }
);
