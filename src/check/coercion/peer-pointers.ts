/** Peer type resolution among pointers, where arrays of different lengths meet in a slice. */
import { retype } from "../core/values.js";
import { arrayType, pointerType } from "../model/intern.js";
import type { PointerType, Type } from "../model/types.js";
import type { Value } from "../model/values.js";
import { pointerAlignment } from "../types/properties.js";
import { sameSentinel } from "./in-memory.js";
import { type Peer, commonInMemory } from "./peers.js";

/** What a pointer says about a run of elements. A tuple says nothing of their type. */
interface Run {
  readonly child: Type | null;
  readonly length: number | null;
  readonly sentinel: Value | null;
}

function runOf(pointer: PointerType): Run | null {
  const { size, child, sentinel } = pointer;
  if (size !== "one") return { child, length: null, sentinel };
  if (child.kind === "array") return child;
  if (child.kind !== "struct" || !child.isTuple) return null;
  return { child: null, length: child.fields.length, sentinel: null };
}

function commonChild(children: readonly Type[], isMutable: boolean): Type | null {
  const merge = (type: Type | null, other: Type): Type | null =>
    type && commonInMemory(type, other, isMutable);
  return children.reduce(merge, children[0] ?? null);
}

export function peerPointer(peers: readonly Peer[]): Type | null {
  const pointers: PointerType[] = [];
  for (const { type } of peers) {
    if (type.kind === "function")
      pointers.push(pointerType({ size: "one", child: type, isConst: true }));
    else if (type.kind === "pointer") pointers.push(type);
    else return null;
  }
  const first = pointers[0]!;
  const { addressSpace, bitRange } = first;
  const isAlike = (pointer: PointerType): boolean =>
    pointer.addressSpace === addressSpace &&
    pointer.bitRange?.offset === bitRange?.offset &&
    pointer.bitRange?.hostSize === bitRange?.hostSize;
  if (!pointers.every(isAlike)) return null;
  const runs = pointers.map(runOf);

  const isAligned = pointers.some((pointer) => pointer.alignment !== null);
  const aligned = pointers.filter((_, at) => runs[at]?.child !== null);
  const common = {
    isConst: pointers.some((pointer) => pointer.isConst),
    isVolatile: pointers.some((pointer) => pointer.isVolatile),
    allowsZero: pointers.some((pointer) => pointer.allowsZero),
    alignment: isAligned ? Math.min(...aligned.map(pointerAlignment)) : null,
    addressSpace,
    bitRange,
  };
  const has = (size: PointerType["size"]): boolean => pointers.some((each) => each.size === size);
  if (pointers.every((pointer) => pointer.size === "one") || has("c")) {
    const children = pointers.map((pointer, at) => (has("c") && runs[at]?.child) || pointer.child);
    const child = commonChild(children, !common.isConst);
    if (child !== null) return pointerType({ ...common, size: has("c") ? "c" : "one", child });
  }
  if (has("c") || (has("many") && has("slice")) || !runs.every((run) => run !== null)) return null;
  const typed = runs.filter((run) => run.child !== null);
  const child = commonChild(
    typed.map((run) => run.child!),
    !common.isConst,
  );
  if (child === null) return null;
  const end = typed[0]!.sentinel;
  const sentinel =
    end && runs.every((run) => sameSentinel(run.sentinel, end)) ? retype(end, child) : null;
  const { length } = runs[0]!;
  if (length !== null && runs.every((run) => run.length === length)) {
    return pointerType({ ...common, size: "one", child: arrayType(length, child, sentinel) });
  }
  return pointerType({ ...common, size: has("many") ? "many" : "slice", child, sentinel });
}
