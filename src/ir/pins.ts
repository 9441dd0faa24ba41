/** Evaluating the way to a place once, so that the place can be used later, or many times. */
import { types } from "../check/model/intern.js";
import type { Expression, Local } from "../check/model/nodes.js";
import { addressOf, dereference, readLocal } from "./build.js";
import { isObject } from "./forms.js";
import { isPlace } from "./walk.js";

function fixed(operand: Expression): Expression | null {
  const isFixed =
    operand.kind === "constant" || (operand.kind === "local" && operand.local.isConst);
  return isFixed ? { ...operand } : null;
}

/** A second node for the same place, or null if evaluating it twice could differ. */
export function duplicate(node: Expression): Expression | null {
  switch (node.kind) {
    case "local":
    case "global":
      return { ...node };
    case "dereference": {
      const pointer = fixed(node.pointer);
      return pointer && { ...node, pointer };
    }
    case "field":
    case "unwrap": {
      const base = duplicate(node.base);
      return base && { ...node, base };
    }
    case "element": {
      const base = node.base.type.kind === "pointer" ? fixed(node.base) : duplicate(node.base);
      const index = fixed(node.index);
      return base && index && { ...node, base, index };
    }
    default:
      return null;
  }
}

export class Pins {
  /** To be run before anything that was pinned is used. */
  readonly declarations: Expression[] = [];
  private readonly holdsObjects: boolean;

  /** Holding an object saves finding it again, and makes every store of its type one in place. */
  constructor(holdsObjects = true) {
    this.holdsObjects = holdsObjects;
  }

  value(value: Expression): Expression {
    if (fixed(value) !== null) return value;
    const { type, span } = value;
    const local: Local = { name: null, type, isConst: true, span };
    this.declarations.push({ kind: "declare", type: types.void, span, local, value });
    return readLocal(local, span);
  }

  /** Only an object is its own pointer. For anything else, it is the way there that is kept. */
  place(place: Expression): Expression {
    if (duplicate(place) !== null) return place;
    if (place.kind === "dereference") return { ...place, pointer: this.value(place.pointer) };
    if (this.holdsObjects && isObject(place.type)) {
      return dereference(this.value(addressOf(place, false)), place.type);
    }
    if (place.kind === "field" || place.kind === "unwrap")
      return { ...place, base: this.place(place.base) };
    if (place.kind !== "element") return place;
    if (place.isBaseReadLast && place.base.type.kind === "pointer" && isPlace(place.base)) {
      const slice = this.place(place.base);
      const index = this.value(place.index);
      return { ...place, base: this.value(slice), index };
    }
    const base =
      place.base.type.kind === "pointer" ? this.value(place.base) : this.place(place.base);
    return { ...place, base, index: this.value(place.index) };
  }
}
