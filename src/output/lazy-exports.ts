/**
 * A value that is made on first use is a function inside the output, but must stay a value to the
 * code that imports it. It is filled in once every module of the root's cycle has run.
 */
import * as js from "./build.js";
import type { Binding, Declaration, Module, Statement, TypeNode } from "./tree.js";

function declare(
  module: Module,
  binding: Binding,
  statements: Statement[],
  exported: boolean,
): void {
  module.declarations.push({
    binding,
    statements,
    comments: [],
    exported,
    order: Number.MAX_SAFE_INTEGER,
  });
}

function resultOf(declaration: Declaration | undefined): TypeNode | null {
  const maker = declaration?.statements.find((each) => each.kind === "function");
  return maker?.definition.result ?? null;
}

/** `cycle` holds the root and every module that both imports it and is imported by it. */
export function exportLazyValues(root: Module, cycle: readonly Module[]): void {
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
  const fills = offers.map(({ binding, name }) => {
    const offered = js.binding(name, root);
    const type = resultOf(binding.module!.declarations.find((each) => each.binding === binding));
    const value = js.reference(binding);
    declare(
      root,
      offered,
      [
        cycle.length === 1
          ? js.variable("const", offered, value, type)
          : js.variable("var", offered, null, type),
      ],
      false,
    );
    root.reexports.push({ binding: offered, name, typeOnly: false });
    return js.run(js.assignment(js.reference(offered), value));
  });
  if (fills.length === 0 || cycle.length === 1) return;
  const [count, loaded] = [
    js.binding("loadedModules", root, true),
    js.binding("moduleLoaded", root, true),
  ];
  const counted = js.reference(count);
  const body = [
    js.run(
      js.assignment(counted, js.binary(js.binary(counted, "??", js.number(0)), "+", js.number(1))),
    ),
    js.when(js.binary(counted, "===", js.number(cycle.length)), fills),
  ];
  declare(
    root,
    loaded,
    [
      js.variable(
        "var",
        count,
        null,
        js.unionType(js.keywordType("number"), js.keywordType("undefined")),
      ),
      {
        kind: "function",
        binding: loaded,
        definition: { parameters: [], result: js.keywordType("void"), body },
      },
    ],
    false,
  );
  for (const module of cycle)
    declare(
      module,
      js.binding("loaded", module, true),
      [js.run(js.call(js.reference(loaded)))],
      false,
    );
}
