/** A value that is made on first use is a function inside the output, but a root exports its value. */
import * as js from "./build.js";
import type { Declaration, Module, TypeNode } from "./tree.js";

function resultOf(declaration: Declaration | undefined): TypeNode | null {
  const maker = declaration?.statements.find((each) => each.kind === "function");
  return maker?.definition.result ?? null;
}

export function exportsLazyValue({ reexports, declarations }: Module): boolean {
  return [...reexports, ...declarations.filter(({ exported }) => exported)].some(
    ({ binding }) => binding.lazy,
  );
}

/** The root must be in no import cycle, so that all it imports has run before it. */
export function exportLazyValues(root: Module): void {
  const offers = root.reexports.filter(({ binding }) => binding.lazy);
  root.reexports.splice(
    0,
    root.reexports.length,
    ...root.reexports.filter(({ binding }) => !binding.lazy),
  );
  for (const declaration of root.declarations) {
    if (!declaration.exported || !declaration.binding.lazy) continue;
    offers.push({ binding: declaration.binding, name: declaration.binding.name, typeOnly: false });
    declaration.exported = false;
    declaration.binding.name += "Value";
  }
  for (const { binding, name } of offers) {
    const offered = js.binding(name, root);
    const type = resultOf(binding.module!.declarations.find((each) => each.binding === binding));
    if (binding.name === name) binding.name += "Value";
    root.declarations.push({
      binding: offered,
      statements: [js.variable("const", offered, js.reference(binding), type)],
      comments: [],
      exported: false,
      order: Number.MAX_SAFE_INTEGER,
    });
    root.reexports.push({ binding: offered, name, typeOnly: false });
  }
}
