/** Prints modules with their imports and exports, or all of them as one script. */
import { preludeBinding, quote } from "./build.js";
import { modulesUsedEarly } from "./order.js";
import { isIdentifierName } from "./print-expression.js";
import { Printer } from "./print.js";
import { Names } from "./rename.js";
import type { Binding, Declaration, Expression, Module } from "./tree.js";
import { forEachUse } from "./walk.js";
import type { Mapping } from "./writer.js";

export interface PrintedModule {
  readonly path: string;
  readonly text: string;
  readonly mappings: Mapping[];
  /** None of its functions can be called before its own first statements have run. */
  readonly loadsBeforeUse?: boolean;
}

export interface PrintedScript {
  readonly text: string;
  readonly mappings: Mapping[];
  /** The specifiers of the JavaScript modules that it needs. */
  readonly imports: string[];
}

/** For each binding from elsewhere, whether it is used as a value. */
export function foreignUses(
  declarations: readonly Declaration[],
  isOwn: (module: Module) => boolean,
): Map<Binding, boolean> {
  const uses = new Map<Binding, boolean>();
  for (const { statements } of declarations) {
    forEachUse(statements, (binding, isValue) => {
      if (binding.module !== null && !isOwn(binding.module))
        uses.set(binding, isValue || (uses.get(binding) ?? false));
    });
  }
  return uses;
}

export interface LinkOptions {
  /** How an import of another generated module ends. */
  readonly importExtension?: "ts" | "js" | undefined;
  /** Whether the prelude is a copy in the output folder, or the installed package's. */
  readonly runtime?: "copy" | "package" | undefined;
}

function specifier(from: Module, to: Module, options: LinkOptions): string {
  if (to.kind === "prelude" && options.runtime === "package")
    return `zig2ts/${to.path.replace(/\/index$/, "")}`;
  if (to.kind === "foreign" && !to.path.startsWith(".")) return to.path;
  const here = from.path.split("/").slice(0, -1);
  const there = to.path.replace(/^\.\//, "").split("/");
  while (here.length > 0 && here[0] === there[0] && there.length > 1) {
    here.shift();
    there.shift();
  }
  const up = here.length > 0 ? "../".repeat(here.length) : there[0] === ".." ? "" : "./";
  // A specifier is a URL, in which these characters have a meaning of their own.
  const path =
    to.kind === "foreign"
      ? there.join("/")
      : `${there.join("/").replace(/[%#?]/g, encodeURIComponent)}.${options.importExtension ?? "js"}`;
  return up + path;
}

export function exportName(name: string): string {
  return isIdentifierName(name) ? name : quote(name);
}

/** 64-bit code is full of these. An engine checks an import at every use, and a constant never. */
function isWrap(binding: Binding): boolean {
  return binding === preludeBinding("asUintN") || binding === preludeBinding("asIntN");
}

function printImports(
  printer: Printer,
  module: Module,
  uses: Map<Binding, boolean>,
  names: Names,
  exportedAs: (binding: Binding) => string,
  options: LinkOptions,
): void {
  const rank = ({ kind, path }: Module): string =>
    `${kind === "prelude" ? 0 : path.startsWith("std/") ? 2 : 1}${path}`;
  const sources = [...new Set([...uses.keys()].map((binding) => binding.module!))].sort(
    (left, right) => (rank(left) < rank(right) ? -1 : 1),
  );
  for (const source of sources) {
    const bindings = [...uses.keys()]
      .filter((binding) => binding.module === source)
      .sort((left, right) =>
        exportedAs(left).toLowerCase() < exportedAs(right).toLowerCase() ? -1 : 1,
      );
    const entry = (binding: Binding): string =>
      exportedAs(binding) === names.of(binding)
        ? names.of(binding)
        : `${exportName(exportedAs(binding))} as ${names.of(binding)}`;
    const from = `from ${quote(specifier(module, source, options))};`;
    const values = bindings.filter((binding) => uses.get(binding) && !isWrap(binding)).map(entry);
    const types = bindings.filter((binding) => !uses.get(binding)).map(entry);
    if (values.length > 0) printer.writer.writeLine(`import { ${values.join(", ")} } ${from}`);
    if (types.length > 0) printer.writer.writeLine(`import type { ${types.join(", ")} } ${from}`);
  }
  const wraps = [...uses.keys()]
    .filter(isWrap)
    .sort((left, right) => (left.name < right.name ? -1 : 1));
  if (wraps.length > 0) printer.writer.newline();
  for (const wrap of wraps)
    printer.writer.writeLine(`const ${names.of(wrap)} = BigInt.${wrap.name};`);
}

function importedName({ importPrefix }: Module, binding: Binding, exported: string): string {
  const name = exported.replace(/[^\w$]/g, "_");
  const source = binding.module!;
  const isTranslated = source.kind === "generated" && source.importPrefix === undefined;
  return importPrefix !== undefined && isTranslated ? `${importPrefix}${name}` : name;
}

export function linkModules(
  modules: readonly Module[],
  options: LinkOptions = {},
): PrintedModule[] {
  const namesByModule = new Map<Module, Names>();
  const usesByModule = new Map<Module, Map<Binding, boolean>>();
  const needed = new Set<Binding>();
  for (const module of modules) {
    const names = new Names();
    names.addModule(module);
    namesByModule.set(module, names);
    const uses = foreignUses(module.declarations, (other) => other === module);
    usesByModule.set(module, uses);
    for (const binding of uses.keys()) needed.add(binding);
    for (const { binding } of module.reexports) if (binding.module !== module) needed.add(binding);
  }
  const exportedAs = (binding: Binding): string =>
    namesByModule.get(binding.module!)?.of(binding) ?? binding.name;
  const usedEarly = modulesUsedEarly(modules, needed);
  return modules.map((module) => {
    const names = namesByModule.get(module)!;
    const uses = usesByModule.get(module)!;
    for (const binding of uses.keys())
      names.addTopLevel(binding, importedName(module, binding, exportedAs(binding)));
    const printer = new Printer(true, names.of);
    const { writer } = printer;
    printer.statements(module.header);
    writer.newline();
    printImports(printer, module, uses, names, exportedAs, options);
    const isExported = (declaration: Declaration): boolean =>
      declaration.exported ||
      module.reexports.some(
        ({ binding, name }) => binding === declaration.binding && names.of(binding) === name,
      ) ||
      needed.has(declaration.binding);
    module.declarations.forEach((declaration, index) => {
      const isShort = (each: Declaration | undefined): boolean =>
        each?.statements.length === 1 &&
        each.statements[0]!.kind === "variable" &&
        each.statements[0]!.value?.kind === "literal";
      if (
        !isShort(declaration) ||
        !isShort(module.declarations[index - 1]) ||
        declaration.comments.length > 0
      )
        writer.newline();
      names.addLocals(declaration);
      printer.declaration(declaration, isExported(declaration), module.marksPureCalls);
    });
    if (module.reexports.length > 0) writer.newline();
    for (const { binding, name, typeOnly } of module.reexports) {
      const own = exportedAs(binding);
      if (binding.module === module && own === name) continue;
      const from =
        binding.module === module
          ? ""
          : ` from ${quote(specifier(module, binding.module!, options))}`;
      writer.writeLine(
        `export ${typeOnly ? "type " : ""}{ ${own === name ? own : `${exportName(own)} as ${exportName(name)}`} }${from};`,
      );
    }
    if (
      [...uses.keys()].every(isWrap) &&
      module.reexports.length === 0 &&
      !module.declarations.some(isExported)
    )
      writer.writeLine("export {};");
    return {
      path: `${module.path}.ts`,
      text: writer.toString(),
      mappings: writer.mappings,
      loadsBeforeUse: !usedEarly.has(module),
    };
  });
}

/** The body of a function of `prelude` and `imports` that returns `result`. */
export function linkScript(modules: readonly Module[], result: Expression): PrintedScript {
  const declarations = modules.flatMap((module) => module.declarations);
  const final: Declaration = {
    binding: { name: "", module: null, owner: null, lazy: false, generated: true },
    statements: [{ kind: "return", value: result }],
    comments: [],
    exported: false,
    order: 0,
  };
  const uses = foreignUses([...declarations, final], (module) => module.kind === "generated");
  const names = new Names();
  names.addDeclarations(declarations);
  const printer = new Printer(false, names.of);
  const imports = new Set<string>();
  printer.writer.writeLine('"use strict";');
  for (const [binding, isValue] of uses) {
    if (!isValue) continue;
    const { kind, path } = binding.module!;
    if (kind === "foreign") imports.add(path);
    names.addTopLevel(binding, binding.name.replace(/[^\w$]/g, "_"));
    const source = kind === "foreign" ? `imports[${quote(path)}]` : "prelude";
    printer.writer.writeLine(`const ${names.of(binding)} = ${source}[${quote(binding.name)}];`);
  }
  for (const declaration of [...declarations, final]) {
    names.addLocals(declaration);
    printer.declaration(declaration, false);
  }
  return {
    text: printer.writer.toString(),
    mappings: printer.writer.mappings,
    imports: [...imports],
  };
}
