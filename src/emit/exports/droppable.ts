/**
 * Lets a bundler drop the globals that the imported functions do not use. It keeps any whose value
 * calls a function or reads a property, and with it all that the value mentions, unless the value is
 * one call that is marked as pure:
 *
 *     const vtable = { alloc: Arena.alloc };       keeps the class Arena
 *     const vtable = PURE (() => ({ alloc: Arena.alloc }))();
 */
import * as js from "../../output/build.js";
import type { Expression, Module } from "../../output/tree.js";
import { subexpressions } from "../../output/walk.js";

/** Whether a bundler must assume that evaluating the code has an effect. */
function mayHaveEffect(code: Expression): boolean {
  if (code.kind === "arrow") return false;
  if (code.kind === "reference") return code.binding.owner !== null;
  if (code.kind === "literal") return false;
  if (code.kind === "object")
    return code.properties.some(({ value, isGetter }) => isGetter !== true && mayHaveEffect(value));
  return (
    !["array", "cast", "present"].includes(code.kind) || subexpressions(code).some(mayHaveEffect)
  );
}

function isDroppable(value: Expression): boolean {
  if (value.kind !== "call" && value.kind !== "new") return !mayHaveEffect(value);
  const { callee } = value;
  return ![callee.kind === "member" ? callee.object : callee, ...value.arguments].some(
    mayHaveEffect,
  );
}

export function makeGlobalsDroppable(modules: readonly Module[]): void {
  for (const module of modules) {
    module.marksPureCalls = true;
    for (const node of module.declarations.flatMap(({ statements }) => statements)) {
      if (node.kind === "variable" && node.value !== null && !isDroppable(node.value))
        node.value = js.call(js.arrow([], node.value));
    }
  }
}
