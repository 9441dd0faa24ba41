/** What is known of std's hash maps: the hash that they take on every access, and how they use keys. */
import type { Call, Expression } from "../check/model/nodes.js";
import type { FunctionInstance, Namespace } from "../check/model/program.js";
import type { Type } from "../check/model/types.js";
import { intrinsic } from "../ir/build.js";
import { isObject } from "../ir/forms.js";
import { snapshotOf } from "../passes/optional/copy-bytes.js";
import { directCallee, fieldAt } from "../ir/walk.js";

function isIn({ file }: Namespace, path: string): boolean {
  return file.moduleName === "std" && file.relativePath === path;
}

/** `Wyhash.hash(seed, bytes)` is the prelude's. */
export function wyhashCall(call: Call): Expression | null {
  const callee = directCallee(call);
  if (
    callee?.name !== "hash" ||
    !isIn(callee.namespace, "hash/wyhash.zig") ||
    call.arguments.length !== 2
  )
    return null;
  const [seed, input] = call.arguments as [Expression, Expression];
  return intrinsic("wyhash", call.type, call.span, [seed, snapshotOf(input) ?? input]);
}

/** Tells the addresses that std's hash maps take of keys which are structs. */
export class KeyAddresses {
  private readonly valueIterators = new Set<Type | null>();

  constructor(functions: Iterable<FunctionInstance>) {
    for (const { name, namespace, returnType } of functions)
      if (name === "valueIterator" && isIn(namespace, "hash_map.zig"))
        this.valueIterators.add(returnType);
  }

  has(place: Expression, namespace: Namespace | undefined): boolean {
    if (place.kind !== "element" || place.type.kind !== "struct" || !isObject(place.type))
      return false;
    if (namespace === undefined || !isIn(namespace, "hash_map.zig")) return false;
    const { base } = place;
    const name = base.kind === "call" ? directCallee(base)?.name : fieldAt(base)?.name;
    // One iterator serves both keys and values of the same type.
    return name === "keys" || (name === "items" && !this.valueIterators.has(namespace.owner));
  }
}
