/** Sorts pointer conversions by what they cost, for the analyses and the emitter alike. */
import { hasDefinedLayout, sizeOf } from "../check/layout.js";
import { functionType, optionalType, pointerType, types } from "../check/model/intern.js";
import type { Namespace } from "../check/model/program.js";
import type { PointerType, Type } from "../check/model/types.js";
import { knownFile } from "../std/known.js";
import {
  elementOf,
  fixedLength,
  isArrayLike,
  isBoxed,
  partsOf,
  pointerForm,
  representationKey,
  storageOf,
} from "./forms.js";

/**
 * - `same`: the same reference
 * - `view`: the same elements, perhaps with another length
 * - `first`: a pointer to the first of the elements
 * - `erase`, `restore`: to and from an opaque pointer
 
 * - `memory`: by way of the block and offset
 */
export type CastKind = "same" | "view" | "first" | "erase" | "restore" | "memory";

export function pointerIn(type: Type): PointerType | null {
  const inner = type.kind === "optional" ? type.child : type;
  return inner.kind === "pointer" ? inner : null;
}

function alike(left: Type | null, right: Type | null): boolean {
  if (left === null || right === null) return false;
  // An optional pointer is the pointer itself, in Zig's memory and here.
  const keyOf = (type: Type): string =>
    representationKey(
      type.kind === "optional" && !isBoxed(type) ? (pointerIn(type) ?? type) : type,
    );
  return keyOf(left) === keyOf(right);
}

export function castKind(from: PointerType, to: PointerType): CastKind {
  const source = pointerForm(from);
  const target = pointerForm(to);
  if (source === "opaque" || source === "function")
    return target === "opaque" || target === "function"
      ? "same"
      : source === "function"
        ? "memory"
        : "restore";
  if (target === "opaque" || target === "function") return "erase";
  if (from.size === "one" && to.size === "one" && alike(from.child, to.child)) return "same";
  // Vectors side by side share no buffer, as arrays do, and a many-pointer may go on to the next.
  if (
    from.size === "one" &&
    from.child.kind === "vector" &&
    to.size !== "one" &&
    to.size !== "slice"
  )
    return "memory";
  if (alike(elementOf(from), elementOf(to))) {
    const length = fixedLength(to);
    // A longer array reaches into whatever lies after the shorter one.
    const isLonger = length !== null && length > (fixedLength(from) ?? Infinity) + 1;
    if (!isLonger) return "view";
  }
  if (to.size === "one" && alike(elementOf(from), to.child)) return "first";
  return "memory";
}

/** The pointer casts that a call makes, once a function pointer has been cast between the two types. */
export function signatureCasts(source: PointerType, target: PointerType): [Type, Type][] {
  const from = (source.child.kind === "function" ? source : (neutralSignature(target) ?? source))
    .child;
  const to = (target.child.kind === "function" ? target : (neutralSignature(source) ?? target))
    .child;
  if (from.kind !== "function" || to.kind !== "function") return [];
  if (from.parameters.length !== to.parameters.length) return [];
  const pairs = from.parameters.map(({ type }, index) => [to.parameters[index]!.type, type]);
  return [...pairs, [from.returnType, to.returnType]].flatMap(([given, wanted]): [Type, Type][] => {
    const [source, target] = [given && pointerIn(given), wanted && pointerIn(wanted)];
    return source && target && castKind(source, target) !== "same" && !alike(source, target)
      ? [[given!, wanted!]]
      : [];
  });
}

/** Whether a cast only reads one array of numbers as another, so what holds the array is no matter. */
export function staysInNumbers(from: PointerType, to: PointerType): boolean {
  const isNumbers = ({ size, child }: PointerType): boolean =>
    size === "one" && isArrayLike(child) && storageOf(child.child) !== null;
  return to.isConst && isNumbers(from) && isNumbers(to) && sizeOf(to.child) <= sizeOf(from.child);
}

export const OPAQUE_POINTER = pointerType({ size: "one", child: types.anyopaque });

/**
 * The signature by way of which a C function passes through an opaque pointer or an integer, since
 * it may come back with other types behind its pointers. Null where that cannot matter.
 */
export function neutralSignature({ child: signature }: PointerType): PointerType | null {
  if (signature.kind !== "function" || signature.callingConvention === "auto") return null;
  const neutral = (type: Type | null): Type | null => {
    const pointer = type && pointerIn(type);
    if (
      pointer?.size !== "one" ||
      pointer.child.kind !== "struct" ||
      pointer.child.layout !== "extern"
    )
      return type;
    return pointer === type ? OPAQUE_POINTER : optionalType(OPAQUE_POINTER);
  };
  const child = functionType({
    parameters: signature.parameters.map((each) => ({ ...each, type: neutral(each.type) })),
    returnType: neutral(signature.returnType),
    callingConvention: signature.callingConvention,
    isVariadic: signature.isVariadic,
  });
  return child === signature ? null : pointerType({ size: "one", child, isConst: true });
}

function isPlainData(type: Type): boolean {
  if (type.kind === "struct" || isArrayLike(type)) return partsOf(type).every(isPlainData);
  return ["integer", "float", "bool", "enum"].includes(type.kind);
}

/**
 * Whether a cast from numbers looks at them as a struct, rather than finding room for one. Allocators
 * and containers do the second, and what they make room for is seldom only numbers.
 */
export function isViewOfNumbers({ file }: Namespace, from: Type, to: Type): boolean {
  const isAskedFor = file.moduleName !== "std" || knownFile(file) === "mem.zig";
  return isAskedFor && !hasDefinedLayout(to) && isPlainData(to) && hasDefinedLayout(from);
}
