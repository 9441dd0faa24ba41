/**
 * Which types are changed or pointed at while they are elements of an array or slice. An element of
 * any other type is only ever read and replaced whole, so it need not be an object between times.
 */
import type { Expression } from "../check/model/nodes.js";
import type { Type } from "../check/model/types.js";
import { representationKey } from "../ir/forms.js";
import { enclosingPlace, isElement } from "../ir/walk.js";

export class ElementUsage {
  private readonly kept: Pick<Set<string>, "has"> & { add(key: string): void };
  private readonly keys = new Set<string>();
  private readonly changedThroughPointers = new Set<string>();

  constructor(kept: ElementUsage["kept"]) {
    this.kept = kept;
  }

  /** Such an element must stay one object. */
  keep(type: Type): void {
    this.kept.add(representationKey(type));
  }

  /** A hash map hands out a pointer to such a key. It never stores over a key that is in use. */
  noteKey(type: Type): void {
    this.keys.add(representationKey(type));
  }

  noteAddress(place: Expression, isMutable: boolean): void {
    for (let each: Expression | null = place; each !== null; each = enclosingPlace(each)) {
      if (isElement(each)) this.keep(each.type);
      else if (each.kind === "dereference" && isMutable && each !== place)
        this.changedThroughPointers.add(representationKey(each.type));
    }
  }

  noteStore(place: Expression): void {
    for (let each: Expression | null = place; each !== null; each = enclosingPlace(each)) {
      if (isElement(each) && each !== place) this.keep(each.type);
      else if (each.kind === "dereference")
        this.changedThroughPointers.add(representationKey(each.type));
    }
  }

  isKept(type: Type): boolean {
    const key = representationKey(type);
    return this.kept.has(key) || (this.keys.has(key) && this.changedThroughPointers.has(key));
  }
}
