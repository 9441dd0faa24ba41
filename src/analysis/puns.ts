/**
 * Finds out whether the program uses one struct of undefined layout as another, as in a cast of
 * `*Storage(T)` to `*Storage(u1)`. Zig does not promise that this works, but it does, and is relied on.
 */
import { hasDefinedLayout } from "../check/layout.js";
import type { FunctionType, Type } from "../check/model/types.js";
import { isArrayLike, isObject, partsOf, representationKey } from "../ir/forms.js";

/** Held as an object that has no bytes until something asks for them. */
export function isLooseRecord(type: Type): boolean {
  return isObject(type) && !isArrayLike(type) && !hasDefinedLayout(type);
}

function holds(whole: Type, part: Type): boolean {
  return whole === part || partsOf(whole).some((each) => holds(each, part));
}

/** A cast between a struct and one of its fields finds the object that is there, and is no pun. */
export function isPun(from: Type, to: Type): boolean {
  return isLooseRecord(from) && isLooseRecord(to) && !holds(from, to) && !holds(to, from);
}

/** The signatures of the function pointers that a value holds directly. */
export function functionsIn(type: Type): FunctionType[] {
  if (type.kind !== "pointer") return partsOf(type).flatMap(functionsIn);
  return type.child.kind === "function" ? [type.child] : [];
}

/** What goes into one kind of untyped pointer, and what comes out of it. */
export class Passage {
  readonly entered = new Map<string, Type>();
  private readonly left = new Map<string, Type>();

  enter(type: Type): void {
    this.entered.set(representationKey(type), type);
  }

  leave(type: Type): void {
    this.left.set(representationKey(type), type);
  }

  /** The types that come out but never went in. */
  foreign(): Type[] {
    return [...this.left].filter(([key]) => !this.entered.has(key)).map(([, type]) => type);
  }
}
