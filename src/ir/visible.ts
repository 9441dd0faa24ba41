/** The types whose values JavaScript may come to hold. */
import type { FunctionInstance } from "../check/model/program.js";
import type { Type } from "../check/model/types.js";
import { partsOf } from "./forms.js";

function isInsideStd(type: Type): boolean {
  return "namespace" in type && type.namespace?.file.moduleName === "std";
}

function itemsOf(type: Type): Type[] {
  // A container such as a hash map holds its items behind a cast.
  const given = "namespace" in type ? (type.namespace?.typeArguments ?? []) : [];
  return given.flatMap((each) => (each.kind === "type" ? [each.value] : []));
}

function reachedFrom(type: Type): Type[] {
  return type.kind === "pointer" ? [type.child] : partsOf(type);
}

/**
 * The types that JavaScript may make and change, starting from some that it is given. It is promised
 * nothing about what std's types hold, apart from the items of a container.
 */
export function exposedBy(types: Iterable<Type>): Set<Type> {
  const exposed = new Set(types);
  for (const type of exposed) {
    const signature =
      type.kind === "function"
        ? [type.returnType, ...type.parameters.map((each) => each.type)]
        : [];
    for (const part of [
      ...itemsOf(type),
      ...signature,
      ...(isInsideStd(type) ? [] : reachedFrom(type)),
    ])
      if (part !== null) exposed.add(part);
  }
  return exposed;
}

/** What JavaScript passes to these functions or gets from them, or the reverse for an `extern`. */
export function signatureTypes(functions: Iterable<FunctionInstance>): Type[] {
  return [...functions].flatMap((each) => [
    each.returnType,
    ...each.parameters.map(({ type }) => type),
  ]);
}

export function addVisible(type: Type, visible: Set<Type>): void {
  if (visible.has(type)) return;
  visible.add(type);
  for (const part of [...itemsOf(type), ...reachedFrom(type)]) addVisible(part, visible);
}
