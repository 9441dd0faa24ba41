/** Who calls whom: which functions may be running twice at once, and which run over and over. */
import type { Expression } from "../check/model/nodes.js";
import type { FunctionInstance } from "../check/model/program.js";
import type { Reachability } from "./reachability.js";
import { isShallow } from "./shallow-recursion.js";
import { directCallee, forEachChild } from "../ir/walk.js";
import { findComponents } from "./components.js";

/** std's functions that call themselves only a few levels deep, or by halving. */
const SHALLOW_FILES = /^(sort|math|fmt|compiler_rt)\b/;

interface Calls {
  readonly direct: Set<FunctionInstance>;
  readonly inLoops: Set<FunctionInstance>;
  /** It calls through a pointer, or is itself JavaScript. */
  isOpen: boolean;
}

function isStd({ namespace }: FunctionInstance): boolean {
  return namespace.file.moduleName === "std";
}

function callsOf(instance: FunctionInstance, body: Expression | null): Calls {
  const { node: source } = instance;
  const isPrelude = source.kind === "function" && source.library === "zig2ts";
  const calls: Calls = {
    direct: new Set(),
    inLoops: new Set(),
    // The prelude calls back only what it is given.
    isOpen: body === null && (!isPrelude || instance.name === "writeTemplate"),
  };
  const visit = (node: Expression, isInLoop: boolean): void => {
    if (node.kind === "intrinsic" && node.name === "template") calls.isOpen = true;
    const callee = node.kind === "call" ? directCallee(node) : undefined;
    if (callee === null) calls.isOpen = true;
    if (callee) calls.direct.add(callee);
    if (callee && isInLoop) calls.inLoops.add(callee);
    const repeats = isInLoop || node.kind === "while" || node.kind === "for";
    forEachChild(node, (child) => visit(child, repeats));
  };
  if (body !== null) visit(body, false);
  return calls;
}

export class CallGraph {
  private readonly calls = new Map<FunctionInstance, Calls>();
  private readonly reachable: Reachability;
  private readonly repeated = new Set<FunctionInstance>();

  constructor(reachable: Reachability) {
    this.reachable = reachable;
    for (const [instance, body] of reachable.functions)
      this.calls.set(instance, callsOf(instance, body));
    for (const { inLoops } of this.calls.values())
      for (const callee of inLoops) this.repeated.add(callee);
    for (const caller of this.repeated)
      for (const callee of this.calls.get(caller)?.direct ?? []) this.repeated.add(callee);
  }

  /** Whether some loop leads to the function. */
  isRepeated(instance: FunctionInstance): boolean {
    return this.repeated.has(instance);
  }

  callsItself(instance: FunctionInstance): boolean {
    return this.calls.get(instance)?.direct.has(instance) ?? false;
  }

  /** Whether the function may be called again before it has returned. */
  mayReenter(instance: FunctionInstance): boolean {
    const reached = new Set([instance]);
    for (const each of reached) {
      const calls = this.calls.get(each);
      if (calls === undefined || calls.isOpen || calls.direct.has(instance)) return true;
      for (const callee of calls.direct) reached.add(callee);
    }
    return false;
  }

  /** Whether the stack may grow with the program's input. */
  mayRecurse(): boolean {
    // std's vtables lead back into std at every turn, but only as deep as its objects are stacked.
    const pointedAt = [...this.reachable.pointedAt].filter((instance) => !isStd(instance));
    const next = (instance: FunctionInstance): FunctionInstance[] => {
      const calls = this.calls.get(instance);
      return [...(calls?.direct ?? []), ...(calls?.isOpen ? pointedAt : [])];
    };
    const isBounded = ([only, ...others]: readonly FunctionInstance[]): boolean =>
      others.length === 0 &&
      !pointedAt.includes(only!) &&
      isShallow(only!, this.reachable.functions.get(only!)!);
    return [...new Set(findComponents(this.calls.keys(), next).values())].some(
      (cycle) =>
        (cycle.length > 1 || next(cycle[0]!).includes(cycle[0]!)) &&
        !isBounded(cycle) &&
        cycle.some((each) => !isStd(each) || !SHALLOW_FILES.test(each.namespace.file.relativePath)),
    );
  }
}
