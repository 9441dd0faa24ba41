/** The types whose values JavaScript may come to hold. */
import type { FunctionInstance } from "../check/model/program.js";
import type { Type } from "../check/model/types.js";
import { partsOf } from "./forms.js";

export function addVisible(type: Type, visible: Set<Type>): void {
  if (visible.has(type)) return;
  visible.add(type);
  // A container such as a hash map holds its items behind a cast.
  const items = "namespace" in type ? (type.namespace?.typeArguments ?? []) : [];
  for (const item of items) if (item.kind === "type") addVisible(item.value, visible);
  for (const part of type.kind === "pointer" ? [type.child] : partsOf(type))
    addVisible(part, visible);
}

/** Those that the user's `extern` functions take and give. */
export function visibleToExterns(functions: Iterable<FunctionInstance>): Set<Type> {
  const visible = new Set<Type>();
  for (const { node, parameters, returnType } of functions) {
    if (node.kind !== "function" || node.modifier !== "extern" || node.library === "zig2ts")
      continue;
    for (const { type } of parameters) addVisible(type, visible);
    addVisible(returnType, visible);
  }
  return visible;
}
