/**
 * Orders modules and declarations so that importing any module first works. An initial value that
 * needs another module of the same import cycle is made on first use instead.
 */
import * as js from "./build.js";
import { exportLazyValues, exportsLazyValue } from "./lazy-exports.js";
import { splitSharedPart } from "./shared-part.js";
import type { Binding, Declaration, Expression, Module, Statement } from "./tree.js";
import {
  definitionOf,
  forEachStatement,
  forEachUse,
  ownExpressions,
  someExpression,
  subexpressions,
} from "./walk.js";

/** Strongly connected components, each after those that it leads to. */
export function components<Node>(
  nodes: Iterable<Node>,
  edges: (node: Node) => Iterable<Node>,
): Node[][] {
  const numbers = new Map<Node, number>();
  const done = new Set<Node>();
  const stack: Node[] = [];
  const found: Node[][] = [];
  const visit = (node: Node): number => {
    const own = numbers.size;
    numbers.set(node, own);
    const base = stack.push(node) - 1;
    let lowest = own;
    for (const next of edges(node))
      if (!done.has(next)) lowest = Math.min(lowest, numbers.get(next) ?? visit(next));
    if (lowest === own) {
      found.push(stack.splice(base));
      for (const member of found.at(-1)!) done.add(member);
    }
    return lowest;
  };
  for (const node of nodes) if (!numbers.has(node)) visit(node);
  return found;
}

/** Rewrites `const x = value` as a function that makes the value once. */
function makeLazy(declaration: Declaration): void {
  const { binding } = declaration;
  const [node] = declaration.statements;
  if (node?.kind !== "variable") return;
  const cache = js.binding(`${binding.name}Cache`, binding.module, true);
  const fill: Expression = {
    kind: "assignment",
    operator: "??",
    target: js.reference(cache),
    value: node.value!,
  };
  binding.lazy = true;
  declaration.statements = lazyForm(binding, cache, node.type, [js.returns(fill)]).map((each) => ({
    ...each,
    span: node.span,
  }));
}

/** The cache is a `var`, which unlike `let` can be used before its module has run. */
export function lazyForm(
  binding: Binding,
  cache: Binding,
  type: Extract<Statement, { kind: "variable" }>["type"],
  body: Statement[],
): Statement[] {
  return [
    js.variable("var", cache, null, type && js.unionType(type, js.keywordType("undefined"))),
    { kind: "function", binding, definition: { parameters: [], result: type, body } },
  ];
}

/** The classes and variables that must exist before the declaration's value can be computed. */
function prerequisites(
  declaration: Declaration,
  all: ReadonlyMap<Binding, Declaration>,
): Set<Declaration> {
  const needed = new Set<Declaration>();
  const entered = new Set<object>();
  const enter = (list: readonly Statement[]): void => {
    if (entered.has(list)) return;
    entered.add(list);
    forEachStatement(list, (node) => ownExpressions(node).forEach((each) => visit(each, false)));
  };
  const touchesElements = ownExpressions(declaration.statements[0]!).some((value) =>
    someExpression(
      value,
      (each) => each.kind === "member" && (each.key === "get" || each.key === "at"),
    ),
  );
  const visit = (node: Expression, isStored: boolean): void => {
    if (node.kind === "reference") {
      const target = all.get(node.binding.owner ?? node.binding);
      const definition = target?.statements.find(
        (each) => each.kind !== "alias" && "binding" in each && each.binding === target.binding,
      );
      if (target === undefined || definition === undefined) return;
      // Of the functions, only the compiler's own helpers run while a value is made.
      if (definition.kind === "function") {
        if (node.binding.lazy || (node.binding.generated && !isStored))
          enter(definition.definition.body);
        return;
      }
      needed.add(target);
      for (const member of definition.kind === "class" ? definition.members : []) {
        const runs =
          member.kind === "constructor" ||
          (member.kind === "method" &&
            member.modifier === "static get" &&
            member.key === node.binding.name);
        if (runs) enter(definitionOf(member)!.body);
      }
      return;
    }
    const onlyStores =
      !touchesElements &&
      node.kind === "call" &&
      node.callee.kind === "member" &&
      ["blank", "from"].includes(node.callee.key);
    const children =
      node.kind === "object"
        ? node.properties.flatMap(({ value, isGetter }) => (isGetter === true ? [] : [value]))
        : subexpressions(node);
    for (const child of children) visit(child, onlyStores);
  };
  enter(declaration.statements);
  return needed;
}

export function importsOf(module: Module): Set<Module> {
  const imported = new Set<Module>();
  const note = (binding: Binding, isValue: boolean): void => {
    if (isValue && binding.module?.kind === "generated") imported.add(binding.module);
  };
  for (const { statements } of module.declarations) forEachUse(statements, note);
  for (const { binding, typeOnly } of module.reexports) note(binding, !typeOnly);
  return imported;
}

/** The modules whose functions another may call before they have run. `imported` is all that any imports. */
export function modulesUsedEarly(
  modules: readonly Module[],
  imported: ReadonlySet<Binding>,
): Set<Module> {
  // JavaScript that the Zig imports may close a cycle that is not seen here.
  if ([...imported].some(({ module }) => module?.kind === "foreign")) return new Set(modules);
  const isHelper = ({ binding, statements }: Declaration): boolean =>
    imported.has(binding) &&
    (binding.lazy || binding.generated) &&
    statements.some(({ kind }) => kind === "function");
  return new Set(
    components(modules, importsOf)
      .flatMap((cycle) => (cycle.length > 1 ? cycle : []))
      .filter(({ declarations }) => declarations.some(isHelper)),
  );
}

/** Gives the modules in an order in which they can run, and sorts the declarations of each. */
export function orderModules(modules: readonly Module[], roots: readonly Module[]): Module[] {
  const eagerForms = new Map<Declaration, Statement[]>();
  const cycles = components(modules, importsOf);
  const cycleOf = new Map(
    cycles.flatMap((cycle) => cycle.map((module) => [module, cycle] as const)),
  );
  const all = new Map(
    modules.flatMap((module) => module.declarations.map((each) => [each.binding, each] as const)),
  );
  const isEager = ({ statements, binding }: Declaration): boolean =>
    statements[0]?.kind === "variable" && !binding.lazy;
  const needs = new Map<Declaration, Set<Declaration>>();
  for (let changed = true; changed;) {
    changed = false;
    for (const declaration of all.values()) {
      if (!isEager(declaration)) continue;
      const home = declaration.binding.module!;
      const needed = prerequisites(declaration, all);
      needs.set(declaration, needed);
      const isUnsafe = [...needed].some(
        (each) =>
          each === declaration ||
          (each.binding.module !== home && cycleOf.get(each.binding.module!) === cycleOf.get(home)),
      );
      if (!isUnsafe) continue;
      eagerForms.set(declaration, declaration.statements);
      makeLazy(declaration);
      needs.delete(declaration);
      changed = true;
    }
  }
  const caught = roots.find((root) => cycleOf.get(root)!.length > 1 && exportsLazyValue(root));
  if (caught !== undefined) {
    // Outside the cycle, fewer values need to wait.
    for (const [declaration, statements] of eagerForms) {
      declaration.statements = statements;
      declaration.binding.lazy = false;
    }
    const shared = splitSharedPart(caught, cycleOf.get(caught)!, modules);
    return orderModules([...modules, shared], roots);
  }
  for (const module of modules) {
    const placed = new Set<Declaration>();
    const entered = new Set<Declaration>();
    const place = (declaration: Declaration): void => {
      if (entered.has(declaration) || declaration.binding.module !== module) return;
      entered.add(declaration);
      for (const needed of needs.get(declaration) ?? []) place(needed);
      placed.add(declaration);
    };
    const byPosition = (left: Declaration, right: Declaration): number =>
      left.order - right.order ||
      (left.binding.name < right.binding.name
        ? -1
        : left.binding.name > right.binding.name
          ? 1
          : 0);
    module.declarations.sort(byPosition).forEach(place);
    module.declarations.length = 0;
    for (const declaration of placed) module.declarations.push(declaration);
  }
  for (const root of roots) exportLazyValues(root);
  return cycles.flat();
}
