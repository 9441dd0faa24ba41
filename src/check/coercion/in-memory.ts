/** Coercions that change no bits, which are the only ones allowed behind a pointer. */
import { quoted } from "../core/errors.js";
import { isGenericFunction } from "../declarations/signature.js";
import { isComptimeOnly, valueKey } from "../model/queries.js";
import { valueText } from "../model/type-name.js";
import type { FunctionType, IntegerType, PointerType, Type } from "../model/types.js";
import type { Value } from "../model/values.js";
import { missingErrors } from "../types/error-sets.js";
import { pointerAlignment, pointerIn } from "../types/properties.js";

/** The notes that explain a refusal, made only if it is reported. Null means that it is allowed. */
export type Mismatch = (() => string[]) | null;

export const UNEXPLAINED: Mismatch = () => [];

function cannotCast(what: string, source: string, destination: string): string {
  return `${what} ${source} cannot cast into ${what} ${destination}`;
}

function nested(what: string, destination: Type, source: Type, inner: Mismatch): Mismatch {
  return inner && (() => [cannotCast(what, quoted(source), quoted(destination)), ...inner()]);
}

export function sameSentinel(first: Value | null, second: Value | null): boolean {
  if (first === null || second === null) return first === second;
  const content = (value: Value): string => valueKey(value).replace(/^\d+:/, "");
  return first === second || content(first) === content(second);
}

export function holdsEveryValue(destination: IntegerType, source: IntegerType): boolean {
  if (destination.signed === source.signed) return destination.bits >= source.bits;
  return destination.signed ? destination.bits > source.bits : source.bits === 0;
}

function integerMismatch(destination: IntegerType, source: IntegerType): Mismatch {
  if (destination.signed === source.signed && destination.bits === source.bits) return null;
  if (holdsEveryValue(destination, source)) return UNEXPLAINED;
  const describe = ({ signed, bits }: IntegerType): string =>
    `${signed ? "signed" : "unsigned"} ${bits}-bit`;
  return () => [
    `${describe(destination)} int cannot represent all possible ${describe(source)} values`,
  ];
}

export function sentinelMismatch(
  what: string,
  wanted: Value | null,
  found: Value | null,
): Mismatch {
  if (wanted === null || sameSentinel(wanted, found)) return null;
  if (found === null) return () => [`destination ${what} requires '${valueText(wanted)}' sentinel`];
  return () => [cannotCast(`${what} sentinel`, `'${valueText(found)}'`, `'${valueText(wanted)}'`)];
}

/** Everything about two pointers but their size, child and sentinel. */
export function attributeMismatch(destination: PointerType, source: PointerType): Mismatch {
  if (source.isConst && !destination.isConst) return () => ["cast discards const qualifier"];
  if (source.isVolatile && !destination.isVolatile) {
    return () => ["cast discards volatile qualifier"];
  }
  if (source.addressSpace !== destination.addressSpace) {
    const [from, to] = [`'${source.addressSpace}'`, `'${destination.addressSpace}'`];
    return () => [cannotCast("address space", from, to)];
  }
  if (source.alignment === null && destination.alignment === null) return null;
  const [found, wanted] = [pointerAlignment(source), pointerAlignment(destination)];
  return found >= wanted
    ? null
    : () => [cannotCast("pointer alignment", `'${found}'`, `'${wanted}'`)];
}

export function childMismatch(destination: PointerType, child: Type): Mismatch {
  const inner = mismatchInMemory(destination.child, child, !destination.isConst);
  return nested("pointer type child", destination.child, child, inner);
}

function pointerMismatch(destinationType: Type, sourceType: Type, isMutable: boolean): Mismatch {
  const [destination, source] = [pointerIn(destinationType)!, pointerIn(sourceType)!];
  const isC = destination.size === "c" || source.size === "c";
  const hasSlice = destination.size === "slice" || source.size === "slice";
  if (destination.size !== source.size && (!isC || hasSlice)) return UNEXPLAINED;
  const attributes = attributeMismatch(destination, source);
  if (attributes !== null && source.isConst && !destination.isConst) return attributes;
  const stored =
    (what: string): Mismatch =>
    () => [
      `mutable ${quoted(destinationType)} would allow illegal ${what} stored to type ${quoted(sourceType)}`,
    ];
  if (isMutable && destination.isConst !== source.isConst) return stored("const pointers");
  if (isMutable && destination.isVolatile && !source.isVolatile) return stored("volatile pointers");
  if (isMutable && attributes === null && attributeMismatch(source, destination) !== null) {
    return stored("underaligned pointers");
  }
  const child = childMismatch(destination, source.child);
  if (child !== null && (isMutable || !dropsArraySentinel(destination, source.child))) return child;
  const wantsZero = destination.allowsZero || destinationType.kind === "optional";
  const hasZero = source.allowsZero || sourceType.kind === "optional";
  if (hasZero && !wantsZero) {
    const illegal = `are illegal in type ${quoted(destinationType)}`;
    return () => [`${quoted(sourceType)} could have null values which ${illegal}`];
  }
  if (isMutable && wantsZero && !hasZero) return stored("null values");
  for (const [key, what] of [
    ["hostSize", "pointer host size"],
    ["offset", "pointer bit offset"],
  ] as const) {
    const [found, wanted] = [source.bitRange?.[key] ?? 0, destination.bitRange?.[key] ?? 0];
    if (found !== wanted) return () => [cannotCast(what, `'${found}'`, `'${wanted}'`)];
  }
  if (source.size === "c") return attributes;
  return sentinelMismatch("pointer", destination.sentinel, source.sentinel) ?? attributes;
}

function dropsArraySentinel({ child, isConst }: PointerType, source: Type): boolean {
  if (child.kind !== "array" || source.kind !== "array" || child.sentinel !== null) return false;
  const isSameLength = child.length === source.length;
  return isSameLength && mismatchInMemory(child.child, source.child, !isConst) === null;
}

function functionMismatch(destination: FunctionType, source: FunctionType): Mismatch {
  if (destination.isVariadic !== source.isVariadic) return UNEXPLAINED;
  if (destination.callingConvention !== source.callingConvention) {
    const [from, to] = [`'${source.callingConvention}'`, `'${destination.callingConvention}'`];
    return () => [cannotCast("calling convention", from, to)];
  }
  if (isGenericFunction(destination) !== isGenericFunction(source)) {
    const [from, to] = isGenericFunction(source) ? ["", "non-"] : ["non-", ""];
    return () => [`${from}generic function cannot cast into a ${to}generic function`];
  }
  if (destination.returnType && source.returnType && source.returnType.kind !== "noreturn") {
    const inner = mismatchInMemory(destination.returnType, source.returnType, false);
    if (inner !== null)
      return nested("return type", destination.returnType, source.returnType, inner);
  }
  const [found, wanted] = [source.parameters.length, destination.parameters.length];
  if (found !== wanted) {
    const cast = `cannot cast into a function with ${wanted} parameters`;
    return () => [`function with ${found} parameters ${cast}`];
  }
  for (const [index, to] of destination.parameters.entries()) {
    const from = source.parameters[index]!;
    const differs =
      (has: boolean, word: string, other: string): Mismatch =>
      () => [
        `${has ? word : other} parameter ${index} cannot cast into a ${has ? other : word} parameter`,
      ];
    if (from.isNoalias !== to.isNoalias) return differs(from.isNoalias, "noalias", "regular");
    if (from.isComptime !== to.isComptime && !(to.type !== null && isComptimeOnly(to.type))) {
      return differs(from.isComptime, "comptime", "non-comptime");
    }
    if (from.type === null || to.type === null) continue;
    const inner = mismatchInMemory(from.type, to.type, false);
    if (inner === null) continue;
    const cast = `${quoted(from.type)} cannot cast into ${quoted(to.type)}`;
    return () => [`parameter ${index} ${cast}`, ...inner()];
  }
  return null;
}

/** `isMutable` is set behind a pointer that allows stores, where the coercion must work both ways. */
export function mismatchInMemory(destination: Type, source: Type, isMutable: boolean): Mismatch {
  if (destination === source) return null;
  const [to, from] = [pointerIn(destination), pointerIn(source)];
  if (to !== null && from !== null) {
    const isPlain = (type: Type, pointer: PointerType): boolean =>
      type === pointer || (!pointer.allowsZero && pointer.size !== "slice");
    if (isPlain(destination, to) && isPlain(source, from)) {
      return pointerMismatch(destination, source, isMutable);
    }
  }
  switch (destination.kind) {
    case "integer":
      return source.kind === "integer" ? integerMismatch(destination, source) : UNEXPLAINED;
    case "float":
      return source.kind === "float" && source.bits === destination.bits ? null : UNEXPLAINED;
    case "function":
      return source.kind === "function" ? functionMismatch(destination, source) : UNEXPLAINED;
    case "error_union": {
      if (source.kind !== "error_union") return UNEXPLAINED;
      const inner = mismatchInMemory(destination.payload, source.payload, isMutable);
      return (
        nested("error union payload", destination.payload, source.payload, inner) ??
        mismatchInMemory(destination.errorSet, source.errorSet, isMutable)
      );
    }
    case "error_set": {
      if (source.kind !== "error_set") return UNEXPLAINED;
      const missing = missingErrors(destination, source);
      if (missing === null) return () => ["global error set cannot cast into a smaller set"];
      if (missing.length === 0)
        return isMutable ? mismatchInMemory(source, destination, false) : null;
      return () => missing.map((name) => `'error.${name}' not a member of destination error set`);
    }
    case "array":
    case "vector": {
      if (source.kind !== destination.kind) return UNEXPLAINED;
      if (source.length !== destination.length) {
        const { kind } = source;
        const into = `${kind === "array" ? "an" : "a"} ${kind} of length ${destination.length}`;
        return () => [`${kind} of length ${source.length} cannot cast into ${into}`];
      }
      const inner = mismatchInMemory(destination.child, source.child, isMutable);
      const what = `${source.kind} element type`;
      if (inner !== null) return nested(what, destination.child, source.child, inner);
      if (destination.kind !== "array" || source.kind !== "array") return null;
      if (destination.sentinel === null && source.sentinel !== null) {
        const sentinel = valueText(source.sentinel);
        return () => [`source array cannot be guaranteed to maintain '${sentinel}' sentinel`];
      }
      return sentinelMismatch("array", destination.sentinel, source.sentinel);
    }
    case "optional": {
      if (source.kind !== "optional") return UNEXPLAINED;
      if ((destination.child.kind === "optional") !== (source.child.kind === "optional"))
        return UNEXPLAINED;
      const inner = mismatchInMemory(destination.child, source.child, isMutable);
      return nested("optional type child", destination.child, source.child, inner);
    }
    case "struct": {
      if (source.kind !== "struct" || !source.isTuple || !destination.isTuple) return UNEXPLAINED;
      const isAlike =
        source.fields.length === destination.fields.length &&
        destination.fields.every((field, index) => {
          const other = source.fields[index]!;
          return (
            sameSentinel(field.defaultValue, other.defaultValue) &&
            mismatchInMemory(field.type, other.type, isMutable) === null
          );
        });
      return isAlike ? null : UNEXPLAINED;
    }
    default:
      return UNEXPLAINED;
  }
}

/** Whether a value of one type can be read as the other just by relabelling it. */
export function isSameInMemory(first: Type, second: Type): boolean {
  if (first === second) return true;
  if (first.kind !== second.kind) return false;
  switch (first.kind) {
    case "pointer":
      return (
        (first.size === "slice") === ((second as PointerType).size === "slice") &&
        (first.size !== "slice" || isSameInMemory(first.child, (second as PointerType).child))
      );
    case "optional":
      return isSameInMemory(first.child, (second as typeof first).child);
    case "array": {
      const other = second as typeof first;
      const isSameLength = first.length === other.length;
      const isAlike = isSameLength && (first.sentinel === null) === (other.sentinel === null);
      return isAlike && isSameInMemory(first.child, other.child);
    }
    case "error_set":
      return true;
    case "error_union":
      return isSameInMemory(first.payload, (second as typeof first).payload);
    default:
      return mismatchInMemory(first, second, false) === null;
  }
}
