/**
 * Finds the functions and globals that the roots need. A function that sits in a struct's field is
 * needed only once reachable code reads that field, which is what keeps vtables small.
 */
import type { Aggregate, Block, Expression } from "../check/model/nodes.js";
import type { CheckedProgram, FunctionInstance, Global } from "../check/model/program.js";
import type { StructType, Type } from "../check/model/types.js";
import type { Value } from "../check/model/values.js";
import type { Span } from "../syntax/source.js";
import { ConstantExpander } from "../ir/constants.js";
import { partsOf, preludeStructName } from "../ir/forms.js";
import { rewriteBody } from "../passes/rewrite.js";
import { directCallee, forEachChild, someNode } from "../ir/walk.js";

export interface Roots {
  readonly functions: readonly FunctionInstance[];
  readonly globals: readonly Global[];
  /** Types that JavaScript may construct and read. */
  readonly types: readonly Type[];
  /** Every type whose values JavaScript may come to hold, by way of std's containers too. */
  readonly visibleTypes: ReadonlySet<Type>;
}

/** The function that a constant is, or points at. */
export function functionOf(value: Value): FunctionInstance | null {
  if (value.kind === "function") return value.declaration.instance;
  if (
    value.kind === "pointer" &&
    value.target.kind === "global" &&
    value.target.global.value?.kind === "function"
  ) {
    return functionOf(value.target.global.value);
  }
  return value.kind === "pointer" && value.target.kind === "function"
    ? value.target.declaration.instance
    : null;
}

/** Whether the field is left out, with its initialisers, unless something reads it. */
function isPrunable(type: StructType, index: number): boolean {
  const file = type.namespace?.file;
  if (file?.moduleName !== "std" || type.layout !== "auto" || preludeStructName(type) !== null)
    return false;
  const fieldType = type.fields[index]!.type;
  if (file.relativePath === "process.zig")
    return ["Init", "Minimal"].includes(type.namespace!.name ?? "");
  return (
    type.namespace!.name === "VTable" &&
    fieldType.kind === "pointer" &&
    fieldType.child.kind === "function"
  );
}

export class Reachability {
  /** A function with no body is `extern`, or does not compile. */
  readonly functions = new Map<FunctionInstance, Block | null>();
  /** Each global's initial value; null when it is `extern`. */
  readonly globals = new Map<Global, Expression | null>();
  /** Functions that are used as values. */
  readonly pointedAt = new Set<FunctionInstance>();
  /** A default of each field that has one in use. For a root type, nothing else holds it. */
  readonly defaults = new Map<Type, Map<number, Expression>>();
  /** Literals of the root types that use every default. */
  readonly presets: Aggregate[] = [];
  /** The call by which each function was first reached. */
  readonly firstCalls = new Map<FunctionInstance, { caller: FunctionInstance; span: Span }>();
  readonly expander = new ConstantExpander();

  private readonly program: CheckedProgram;
  private readonly visibleTypes: ReadonlySet<Type>;
  private visiting: FunctionInstance | null = null;
  private readonly queue: (() => void)[] = [];
  private readonly readFields = new Map<Type, Set<number>>();
  private readonly waiting = new Map<Type, { index: number; visit: () => void }[]>();
  private readonly prunedLiterals = new Set<Aggregate>();
  private readonly fullyRead = new Set<Type>();

  constructor(program: CheckedProgram, roots: Roots) {
    this.program = program;
    this.visibleTypes = roots.visibleTypes;
    for (const instance of roots.functions) this.reachFunction(instance);
    for (const global of roots.globals) this.reachGlobal(global);
    for (const type of roots.types) this.reachRootType(type);
    this.drain();
    for (const literal of this.prunedLiterals) {
      const entries = literal.entries.filter((entry) => this.hasField(literal.type, entry.index));
      Object.assign(literal, { entries });
    }
  }

  private drain(): void {
    // Work adds more work, which this loop then reaches too.
    for (const work of this.queue) work();
    this.queue.length = 0;
  }

  /** Whether the field exists at run time. */
  hasField(type: Type, index: number): boolean {
    if (type.kind !== "struct") return true;
    if (type.fields[index]!.isComptime) return false;
    return !isPrunable(type, index) || (this.readFields.get(type)?.has(index) ?? false);
  }

  /** The function that a call really runs: an `extern` may be defined by an `export` elsewhere. */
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

  /** Every body and initial value. */
  *trees(): Iterable<Expression> {
    for (const body of this.functions.values()) if (body !== null) yield body;
    for (const initial of this.globals.values()) if (initial !== null) yield initial;
    yield* this.presets;
  }

  private reachFunction(declared: FunctionInstance): void {
    const instance = this.linked(declared);
    if (this.functions.has(instance)) return;
    this.functions.set(instance, null);
    this.queue.push(() => {
      if (instance.body === null) return;
      const body = rewriteBody(
        instance,
        instance.body,
        this.program,
        this.expander,
        this.visibleTypes,
      );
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
        if (global !== node.global) Object.assign(node, { global });
        return this.reachGlobal(global);
      }
      case "call": {
        const callee = directCallee(node);
        if (callee === null) break;
        Object.assign(node, { callee: this.linked(callee) });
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
