/**
 * Finds the functions and globals that the roots need. A function that sits in a struct's field is
 * needed only once reachable code reads that field, which is what keeps vtables small.
 */
import type { Aggregate, Block, Expression } from "../check/model/nodes.js";
import type { CheckedProgram, FunctionInstance, Global } from "../check/model/program.js";
import type { Field, StructType, Type } from "../check/model/types.js";
import { pointerIn } from "../ir/casts.js";
import { ConstantExpander } from "../ir/constants.js";
import { partsOf, preludeStructName } from "../ir/forms.js";
import { hasEffects } from "../ir/order.js";
import { functionOf, isForeignFunction, type Reachable, type Roots } from "../ir/program.js";
import { exposedBy, signatureTypes } from "../ir/visible.js";
import { directCallee, forEachChild, someNode, update } from "../ir/walk.js";
import { knownContainer } from "../std/known.js";
import type { Span } from "../syntax/source.js";

/** Gives a function's tree, ready for the program's passes. */
export type LowerBody = (instance: FunctionInstance, expander: ConstantExpander) => Block | null;

/** The start of a program makes these, and each field only if `main` reads it. */
function isMadeOnDemand(type: StructType): boolean {
  const known = knownContainer(type.namespace);
  return known === "process.zig Init" || known === "process.zig Init.Minimal";
}

/** Whether each field is left out, with its initialisers, unless something reads it. */
function isPrunable(type: StructType, exposed: ReadonlySet<Type>): boolean {
  if (type.namespace === null || type.layout !== "auto" || preludeStructName(type) !== null)
    return false;
  if (isMadeOnDemand(type)) return true;
  // A table that is all function pointers is read only to call one, unless JavaScript may hold it.
  const isFunctionPointer = (field: Field): boolean =>
    pointerIn(field.type)?.child.kind === "function";
  return type.fields.every(isFunctionPointer) && !exposed.has(type);
}

class Reachability implements Reachable {
  readonly functions = new Map<FunctionInstance, Block | null>();
  readonly globals = new Map<Global, Expression | null>();
  readonly pointedAt = new Set<FunctionInstance>();
  readonly defaults = new Map<Type, Map<number, Expression>>();
  readonly presets: Aggregate[] = [];
  readonly firstCalls = new Map<FunctionInstance, { caller: FunctionInstance; span: Span }>();
  readonly expander: ConstantExpander;
  private readonly program: CheckedProgram;
  private readonly lowerBody: LowerBody;
  private exposed: ReadonlySet<Type> = new Set();
  private visiting: FunctionInstance | null = null;
  private readonly queue: (() => void)[] = [];
  private readonly readFields = new Map<Type, Set<number>>();
  private readonly waiting = new Map<Type, { index: number; visit: () => void }[]>();
  private readonly prunedLiterals = new Set<Aggregate>();
  private readonly fullyRead = new Set<Type>();

  constructor(program: CheckedProgram, expander: ConstantExpander, lowerBody: LowerBody) {
    this.program = program;
    this.expander = expander;
    this.lowerBody = lowerBody;
  }

  search(roots: Roots): this {
    this.exposed = exposedBy([
      ...roots.types,
      ...signatureTypes(roots.functions),
      ...roots.globals.map(({ type }) => type),
    ]);
    for (const instance of roots.functions) this.reachFunction(instance);
    for (const global of roots.globals) this.reachGlobal(global);
    for (const type of roots.types) this.reachRootType(type);
    this.drain();
    for (const literal of this.prunedLiterals) {
      const entries = literal.entries.filter((entry) => this.hasField(literal.type, entry.index));
      update(literal, { entries });
    }
    return this;
  }

  private drain(): void {
    // Work adds more work, which this loop then reaches too.
    for (const work of this.queue) work();
    this.queue.length = 0;
  }

  hasField(type: Type, index: number): boolean {
    if (type.kind !== "struct") return true;
    if (type.fields[index]!.isComptime) return false;
    return !isPrunable(type, this.exposed) || (this.readFields.get(type)?.has(index) ?? false);
  }

  linked(instance: FunctionInstance): FunctionInstance {
    const { node } = instance;
    if (node.kind !== "function" || node.modifier !== "extern" || node.library === "zig2ts")
      return instance;
    const exported = this.program.exportedSymbols.get(instance.name);
    return (exported && functionOf(exported)) ?? instance;
  }

  linkedGlobal(global: Global): Global {
    const exported =
      global.node.modifier === "extern" ? this.program.exportedSymbols.get(global.name) : undefined;
    if (exported?.kind !== "pointer") return global;
    const { target } = exported;
    if (target.kind !== "allocation") return target.kind === "global" ? target.global : global;
    const site = { namespace: global.namespace, span: global.node };
    return this.expander.hoist(target.allocation, target.allocation.value, site, global.name)
      .global;
  }

  *trees(): Iterable<Expression> {
    for (const body of this.functions.values()) if (body !== null) yield body;
    for (const initial of this.globals.values()) if (initial !== null) yield initial;
    yield* this.presets;
  }

  private reachFunction(declared: FunctionInstance): void {
    const instance = this.linked(declared);
    if (this.functions.has(instance)) return;
    this.functions.set(instance, null);
    if (isForeignFunction(instance))
      for (const type of exposedBy(signatureTypes([instance]))) this.readAll(type);
    this.queue.push(() => {
      const body = this.lowerBody(instance, this.expander);
      if (body === null) return;
      this.functions.set(instance, body);
      this.visiting = instance;
      this.visit(body);
      this.visiting = null;
    });
  }

  private reachGlobal(global: Global): void {
    if (this.globals.has(global)) return;
    this.globals.set(global, null);
    this.queue.push(() => {
      if (global.value === null) return;
      const span: Span = global.node.value ?? global.node;
      const initial = this.expander.build(global.value, { namespace: global.namespace, span });
      this.globals.set(global, initial);
      this.visit(initial);
    });
  }

  private reachRootType(type: Type): void {
    if (type.kind !== "struct" || type.namespace === null || type.layout === "packed") return;
    const { namespace } = type;
    const entries = type.fields.flatMap((field, index) => {
      if (field.isComptime || field.defaultValue === null) return [];
      const value = this.expander.build(field.defaultValue, {
        namespace,
        span: field.span ?? namespace.span,
      });
      return [{ index, value, isDefault: true }];
    });
    const preset: Aggregate = {
      kind: "aggregate",
      type,
      span: namespace.span,
      entries,
      inPlace: false,
    };
    this.presets.push(preset);
    this.visit(preset);
  }

  private readField(type: Type, index: number): void {
    let read = this.readFields.get(type);
    if (read === undefined) this.readFields.set(type, (read = new Set()));
    if (read.has(index)) return;
    read.add(index);
    for (const entry of this.waiting.get(type) ?? [])
      if (entry.index === index) this.queue.push(entry.visit);
  }

  /** A cast may show any field as something else. */
  private readAll(type: Type): void {
    if (this.fullyRead.has(type)) return;
    this.fullyRead.add(type);
    if (type.kind === "struct") type.fields.forEach((_, index) => this.readField(type, index));
    for (const part of partsOf(type)) this.readAll(part);
  }

  private visitAggregate(node: Aggregate): void {
    const { type } = node;
    for (const { index, value, isDefault } of node.entries) {
      const visit = (): void => {
        // A constructor that named a variable could run while that variable is being made.
        const isPreset =
          isDefault &&
          !someNode(value, (each) => each.kind === "global" && !each.global.node.isConst);
        if (isPreset && type.kind === "struct") {
          let known = this.defaults.get(type);
          if (known === undefined) this.defaults.set(type, (known = new Map<number, Expression>()));
          if (!known.has(index)) known.set(index, value);
        }
        this.visit(value);
      };
      if (!this.hasField(type, index) && hasEffects(value) && !isMadeOnDemand(type as StructType))
        this.readField(type, index);
      if (this.hasField(type, index)) {
        visit();
        continue;
      }
      this.prunedLiterals.add(node);
      const entries = this.waiting.get(type) ?? [];
      entries.push({ index, visit });
      this.waiting.set(type, entries);
    }
  }

  private visit(node: Expression): void {
    switch (node.kind) {
      case "aggregate":
        return this.visitAggregate(node);
      case "constant": {
        const instance = functionOf(node.value);
        if (instance === null) return;
        this.pointedAt.add(this.linked(instance));
        return this.reachFunction(instance);
      }
      case "global": {
        const global = this.linkedGlobal(node.global);
        if (global !== node.global) update(node, { global });
        return this.reachGlobal(global);
      }
      case "call": {
        const callee = directCallee(node);
        if (callee === null) break;
        update(node, { callee: this.linked(callee) });
        if (node.isTail) this.pointedAt.add(this.linked(callee));
        if (this.visiting !== null && !this.functions.has(callee)) {
          this.firstCalls.set(callee, { caller: this.visiting, span: node.span });
        }
        this.reachFunction(callee);
        break;
      }
      case "field":
        if (node.base.type.kind === "struct") this.readField(node.base.type, node.index);
        break;
      case "builtin": {
        const source = node.operands[0]?.type;
        if (node.name !== "ptrCast" || source?.kind !== "pointer" || node.type.kind !== "pointer")
          break;
        if (source.child !== node.type.child && node.type.child.kind !== "anyopaque")
          this.readAll(source.child);
        break;
      }
      default:
        break;
    }
    forEachChild(node, (child) => this.visit(child));
  }
}

export function findReachable(
  program: CheckedProgram,
  roots: Roots,
  lowerBody: LowerBody,
): Reachable {
  return new Reachability(program, new ConstantExpander(), lowerBody).search(roots);
}

/** What is still reached, now that a pass has taken calls out. */
export function findStillReachable(
  program: CheckedProgram,
  roots: Roots,
  before: Reachable,
): Reachable {
  const bodyOf: LowerBody = (instance) => before.functions.get(instance) ?? null;
  return new Reachability(program, before.expander, bodyOf).search(roots);
}
