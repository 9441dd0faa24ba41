/** Gives each binding a name that is free where it is used. The author's names are served first. */
import type { Binding, Declaration, FunctionBody, Module, Statement } from "./tree.js";
import {
  bodiesOf,
  definitionOf,
  forEachExpression,
  forEachStatement,
  forEachUse,
  ownExpressions,
} from "./walk.js";

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof var void while with yield undefined NaN Infinity
  Math DataView BigInt Number Object Array String Symbol globalThis Uint8Array Int8Array Uint16Array Int16Array Uint32Array Int32Array
  BigUint64Array BigInt64Array Float32Array Float64Array`.split(/\s+/),
);

/** A module that exports `then` passes for a promise. The rest cannot name a type or an import. */
const RESERVED_AT_TOP = new Set(
  "then any unknown never number bigint boolean string symbol object type async prelude imports require exports keyof infer".split(
    " ",
  ),
);

const COUNTERS = ["i", "j", "k", "index", "position"];

export function isReserved(name: string): boolean {
  return RESERVED.has(name);
}

function firstFree(wanted: string, isTaken: (name: string) => boolean): string {
  if (!isTaken(wanted)) return wanted;
  const base = /\d$/.test(wanted) ? `${wanted}_` : wanted;
  let count = 2;
  while (isTaken(`${base}${count}`)) count++;
  return `${base}${count}`;
}

export function topLevelName(name: string): string {
  return RESERVED.has(name) || RESERVED_AT_TOP.has(name) ? `${name}_` : name;
}

/** The names of one module, or of the one script that holds all modules. */
export class Names {
  private readonly names = new Map<Binding, string>();
  private readonly topLevel = new Set<string>();

  of = (binding: Binding): string => this.names.get(binding) ?? binding.name;

  addTopLevel(binding: Binding, wanted: string = binding.name): void {
    if (this.names.has(binding)) return;
    const name = firstFree(topLevelName(wanted), (each) => this.topLevel.has(each));
    this.names.set(binding, name);
    this.topLevel.add(name);
  }

  /** A module's declarations keep clear of the names under which it exports something else. */
  addModule({ declarations, reexports }: Module): void {
    const claimed = reexports
      .filter(
        ({ binding, name }) =>
          topLevelName(binding.name) !== name ||
          !declarations.some((each) => each.binding === binding),
      )
      .map(({ name }) => name)
      .filter((name) => !this.topLevel.has(name));
    for (const name of claimed) this.topLevel.add(name);
    this.addDeclarations(declarations);
    for (const name of claimed) this.topLevel.delete(name);
  }

  addDeclarations(declarations: readonly Declaration[]): void {
    const rank = ({ binding, exported }: Declaration): number =>
      binding.generated ? 2 : exported ? 0 : 1;
    for (const { statements } of [...declarations].sort(
      (left, right) => rank(left) - rank(right),
    )) {
      for (const node of statements) if ("binding" in node) this.addTopLevel(node.binding);
    }
  }

  addLocals(declaration: Declaration): void {
    for (const node of declaration.statements) {
      if (node.kind === "function") this.nameFunction(node.definition);
      else if (node.kind !== "class")
        this.nameFunction({
          parameters: [],
          result: null,
          body: ownExpressions(node).map((expression) => ({ kind: "expression", expression })),
        });
      else
        for (const definition of node.members.map(definitionOf))
          if (definition !== null) this.nameFunction(definition);
    }
  }

  private nameFunction(definition: FunctionBody): void {
    const outer = new Set<string>();
    const authored = new Set<string>();
    const read = new Set<Binding>();
    const noteAuthored = (binding: Binding | null | undefined): void => {
      if (binding && !binding.generated) authored.add(binding.name);
    };
    forEachUse(definition.body, (binding, isValue) => {
      if (binding.module === null) read.add(binding);
      else if (isValue) outer.add(this.of(binding));
    });
    for (const { binding } of definition.parameters) noteAuthored(binding);
    forEachStatement(definition.body, (node) => {
      if (node.kind === "variable") noteAuthored(node.binding);
      else if (node.kind === "loop") noteAuthored(node.start?.binding);
      else if (node.kind === "unpack") node.bindings.forEach(noteAuthored);
    });

    const visible = new Set<string>();
    const declare = (binding: Binding, scope: string[], wanted: string = binding.name): void => {
      const base =
        RESERVED.has(wanted) || (outer.has(wanted) && !binding.generated) ? `${wanted}_` : wanted;
      const isTaken = (each: string): boolean =>
        visible.has(each) ||
        outer.has(each) ||
        ((binding.generated || each !== wanted) && authored.has(each));
      const counter =
        binding.generated && wanted === "i" ? COUNTERS.find((each) => !isTaken(each)) : undefined;
      const name = counter ?? firstFree(base, isTaken);
      this.names.set(binding, name);
      visible.add(name);
      scope.push(name);
    };
    const inScope = (work: (scope: string[]) => void): void => {
      const scope: string[] = [];
      work(scope);
      for (const name of scope) visible.delete(name);
    };
    const nameStatement = (node: Statement, scope: string[]): void => {
      if (node.kind === "variable") declare(node.binding, scope);
      else if (node.kind === "unpack")
        for (const binding of node.bindings) if (binding !== null) declare(binding, scope);
      inScope((head) => {
        if (node.kind === "loop" && node.start !== null) declare(node.start.binding, head);
        for (const expression of ownExpressions(node)) {
          inScope((arrows) =>
            forEachExpression(expression, (each) => {
              if (each.kind !== "arrow") return;
              for (const { binding } of each.parameters)
                declare(binding, arrows, read.has(binding) ? binding.name : `_${binding.name}`);
            }),
          );
        }
        for (const body of bodiesOf(node))
          inScope((inner) => body.forEach((each) => nameStatement(each, inner)));
      });
    };
    inScope((scope) => {
      for (const { binding } of definition.parameters) {
        declare(
          binding,
          scope,
          read.has(binding) || binding.name.startsWith("_") ? binding.name : `_${binding.name}`,
        );
      }
      for (const node of definition.body) nameStatement(node, scope);
    });
  }
}
