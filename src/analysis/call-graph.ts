/** Who calls whom: which functions may be running twice at once, and which run over and over. */
import type { Expression } from "../check/model/nodes.js";
import type { FunctionInstance } from "../check/model/program.js";
import { pointerIn } from "../ir/casts.js";
import { isPreludeFunction, type Reachable } from "../ir/program.js";
import { directCallee, forEachChild } from "../ir/walk.js";
import { isWithinKnown } from "../std/known.js";
import { findComponents } from "./components.js";
import { isShallow } from "./shallow-recursion.js";

/** std's functions that call themselves only a few levels deep, or by halving. */
const SHALLOW_FILES = ["sort.zig", "math.zig", "fmt.zig", "compiler_rt.zig"] as const;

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
  const takesFunction = instance.parameters.some(
    ({ type }) => pointerIn(type)?.child.kind === "function",
  );
  const calls: Calls = {
    direct: new Set(),
    inLoops: new Set(),
    // The prelude calls back only what it is given.
    isOpen: body === null && (!isPreludeFunction(instance) || takesFunction),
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
  private readonly reachable: Reachable;
  private readonly repeated = new Set<FunctionInstance>();

  private constructor(reachable: Reachable) {
    this.reachable = reachable;
  }

  static analyse(reachable: Reachable): CallGraph {
    const graph = new CallGraph(reachable);
    graph.addCalls(reachable);
    return graph;
  }

  private addCalls(reachable: Reachable): void {
    for (const [instance, body] of reachable.functions)
      this.calls.set(instance, callsOf(instance, body));
    for (const { inLoops } of this.calls.values())
      for (const callee of inLoops) this.repeated.add(callee);
    for (const caller of this.repeated)
      for (const callee of this.calls.get(caller)?.direct ?? []) this.repeated.add(callee);
  }

  /** Whether some loop leads to the function. */
  isHot(instance: FunctionInstance): boolean {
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
        cycle.some((each) => !isWithinKnown(each.namespace.file, ...SHALLOW_FILES)),
    );
  }
}
