/** How std's hash maps use their keys. */
import type { Expression } from "../check/model/nodes.js";
import type { FunctionInstance, Namespace } from "../check/model/program.js";
import type { Type } from "../check/model/types.js";
import { isObject } from "../ir/forms.js";
import { directCallee, fieldAt } from "../ir/walk.js";
import { knownDeclaration, knownFile } from "../std/known.js";

/** Tells the addresses that std's hash maps take of keys which are structs. */
export class KeyAddresses {
  private readonly valueIterators = new Set<Type | null>();

  constructor(functions: Iterable<FunctionInstance>) {
    for (const each of functions)
      if (knownDeclaration(each) === "hash_map.zig HashMapUnmanaged.valueIterator")
        this.valueIterators.add(each.returnType);
  }

  has(place: Expression, namespace: Namespace | undefined): boolean {
    if (place.kind !== "element" || place.type.kind !== "struct" || !isObject(place.type))
      return false;
    if (namespace === undefined || knownFile(namespace.file) !== "hash_map.zig") return false;
    const { base } = place;
    if (base.kind === "call")
      return knownDeclaration(directCallee(base)) === "hash_map.zig HashMapUnmanaged.keys";
    const name = fieldAt(base)?.name ?? "";
    if (name === "keys") return true;
    const field = knownDeclaration({ namespace, name });
    // One iterator serves both keys and values of the same type.
    return (
      field === "hash_map.zig HashMapUnmanaged.FieldIterator.items" &&
      !this.valueIterators.has(namespace.owner)
    );
  }
}
