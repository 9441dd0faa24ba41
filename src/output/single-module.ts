/** Prints a whole library as one ES module, for tools that map one imported file to one module. */
import { quote } from "./build.js";
import { exportName, foreignUses } from "./link.js";
import { Printer } from "./print.js";
import { Names } from "./rename.js";
import type { Binding, Module } from "./tree.js";
import type { Mapping } from "./writer.js";

export interface SingleModuleOptions {
  /** TypeScript, or else JavaScript. */
  readonly typed: boolean;
  /** What to import the prelude as. */
  readonly prelude: string;
}

/** `modules` are in an order in which they can run. The result exports what `root` does. */
export function linkSingleModule(
  modules: readonly Module[],
  root: Module,
  { typed, prelude }: SingleModuleOptions,
): { text: string; mappings: Mapping[] } {
  const declarations = modules.flatMap((module) => module.declarations);
  const reexports = root.reexports.filter(({ typeOnly }) => typed || !typeOnly);
  const uses = foreignUses(declarations, (module) => module.kind === "generated");
  for (const { binding, typeOnly } of reexports) {
    if (binding.module?.kind === "generated") continue;
    uses.set(binding, !typeOnly || (uses.get(binding) ?? false));
  }

  // The root is served first, since its exports must keep their names.
  const names = new Names();
  names.addModule(root);
  names.addDeclarations(declarations);
  const printer = new Printer(typed, names.of);
  const { writer } = printer;
  const rename = (from: string, to: string): string => (from === to ? from : `${from} as ${to}`);

  const imports = new Map<string, string[]>();
  for (const [binding, isValue] of uses) {
    if (!isValue && !typed) continue;
    names.addTopLevel(binding, binding.name.replace(/[^\w$]/g, "_"));
    const source = binding.module!.kind === "foreign" ? binding.module!.path : prelude;
    const entry = (isValue ? "" : "type ") + rename(exportName(binding.name), names.of(binding));
    imports.set(source, [...(imports.get(source) ?? []), entry]);
  }
  for (const [source, entries] of imports) {
    writer.writeLine(`import { ${entries.join(", ")} } from ${quote(source)};`);
  }

  const exported = new Set<Binding>();
  for (const module of modules) {
    for (const declaration of module.declarations) {
      const isExported = module === root && declaration.exported;
      if (isExported) exported.add(declaration.binding);
      writer.newline();
      names.addLocals(declaration);
      printer.declaration(declaration, isExported, true);
    }
  }
  const entries = reexports
    .filter(({ binding, name }) => !exported.has(binding) || names.of(binding) !== name)
    .map(
      ({ binding, name, typeOnly }) =>
        (typeOnly ? "type " : "") + rename(names.of(binding), exportName(name)),
    );
  writer.writeLine(`export { ${entries.join(", ")} };`);
  return { text: writer.toString(), mappings: writer.mappings };
}
