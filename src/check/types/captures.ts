/** What a container's syntax takes from around it, which is half of the container's identity. */
import type { ByteString } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { forEachChild } from "../../syntax/walk.js";
import { fail, note } from "../core/errors.js";
import type { Scope } from "../core/scope.js";
import { readOrFail } from "../memory/access.js";
import { findEscapingMemory } from "../memory/allocations.js";
import { valueKey } from "../model/queries.js";

const usedNames = new WeakMap<syntax.Node, Map<ByteString, syntax.Identifier>>();

/** Zig forbids shadowing, so an outer name is captured exactly when it is written anywhere inside. */
export function namesUsedIn(root: syntax.Node): ReadonlyMap<ByteString, syntax.Identifier> {
  const known = usedNames.get(root);
  if (known !== undefined) return known;
  const names = new Map<ByteString, syntax.Identifier>();
  const visit = (node: syntax.Node): void => {
    if (node.kind !== "identifier") forEachChild(node, visit);
    else if (!names.has(node.name)) names.set(node.name, node);
  };
  visit(root);
  usedNames.set(root, names);
  return names;
}

export function hasCapturableNames(scope: Scope): boolean {
  return scope.name !== null || scope.namespace.isGeneric;
}

export function captureKey(innermost: Scope, node: syntax.Container): string {
  if (!hasCapturableNames(innermost)) return "";
  const names = namesUsedIn(node);
  let key = "";
  for (let scope: Scope | null = innermost; scope !== null; scope = scope.parent) {
    if (scope.name === null) {
      const { namespace } = scope;
      if (!namespace.isGeneric) break;
      for (const name of namespace.declarations.keys()) {
        // The container's identity stands for everything that it captures in turn.
        if (names.has(name)) return `${key};N${namespace.id}`;
      }
      continue;
    }
    const use = names.get(scope.name);
    if (use === undefined) continue;
    const value = scope.value ?? (scope.target && readOrFail(scope.target, scope.target.type, use));
    const mutable = value && findEscapingMemory(value);
    if (mutable) {
      fail(use, "captured value contains reference to comptime var", [
        note(mutable.span, `'${scope.name}' points to comptime var declared here`),
      ]);
    }
    key += value === null ? `;R${scope.local!.type.id}` : `;${valueKey(value)}`;
  }
  return key;
}
