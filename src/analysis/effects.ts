/**
 * What running a piece of code may change. It decides where a struct must be copied, and whether an
 * operand may wait while a later one runs its statements. Memory is told apart by type alone.
 */
import type { Expression, Local } from "../check/model/nodes.js";
import type { FunctionInstance } from "../check/model/program.js";
import type { Type } from "../check/model/types.js";
import { pointerIn } from "../ir/casts.js";
import type { Reachability } from "./reachability.js";
import { elementOf, isArrayLike, isObject, partsOf, representationKey } from "../ir/forms.js";
import type { Usage } from "./usage.js";
import {
  directCallee,
  enclosingPlace,
  forEachChild,
  forEachNode,
  rootOf,
  someNode,
} from "../ir/walk.js";

/** A set of kinds of memory, one bit each. */
type Mask = bigint;
const EVERYTHING: Mask = -1n;
/** Anything that is not part of a struct or array: a variable, or the outside world. */
const OTHER: Mask = 1n;

const WRITING_BUILTINS = new Set(["memcpy", "memmove", "memset", "atomicRmw", "cmpxchg"]);
const JUMPS = new Set(["return", "break", "continue", "try", "unreachable", "unsupported"]);

export class Effects {
  private readonly usage: Usage;
  private readonly bits = new Map<string, Mask>();
  private readonly wholes = new Map<Type, Mask>();
  private readonly byFunction = new Map<FunctionInstance, Mask>();
  private readonly byNode = new Map<Expression, Mask>();
  /** What the functions behind pointers of each type may write. */
  private readonly byPointer = new Map<Type, Mask>();

  constructor(reachable: Reachability, usage: Usage) {
    this.usage = usage;
    this.solve(reachable);
  }

  /** Whether `node` does anything but compute a value. A failed safety check does not count. */
  hasEffects(node: Expression): boolean {
    return (
      this.writes(node) !== 0n ||
      someNode(
        node,
        (each) =>
          JUMPS.has(each.kind) ||
          ["assign", "destructure", "call", "while"].includes(each.kind) ||
          each.type.kind === "noreturn",
      )
    );
  }

  /** Whether `first` gives the same value and effects if it is evaluated after `later`. */
  commutes(first: Expression, later: readonly Expression[]): boolean {
    if (later.length === 0) return true;
    const writes = this.writesOfAll(later);
    if (this.hasEffects(first)) {
      return later.every(
        (each) => !this.hasEffects(each) && !someNode(each, (node) => this.readsChangeable(node)),
      );
    }
    const isAffected = (node: Expression): boolean => {
      if (
        node.kind === "address" &&
        rootOf(node.place).kind === "local" &&
        node.place.kind !== "element"
      )
        return false;
      if (node.kind === "local" && this.isPrivate(node.local))
        return !node.local.isConst && assigns(later, node.local);
      if (writes !== 0n && this.readsChangeable(node)) return true;
      let found = false;
      forEachChild(node, (child) => (found ||= isAffected(child)));
      return found;
    };
    return !isAffected(first);
  }

  /** Whether the object in `place` may change while `during` runs, or a call of `callee`. */
  mayChange(
    place: Expression,
    during: readonly Expression[],
    callee: FunctionInstance | Type | null = null,
  ): boolean {
    const root = rootOf(place);
    if (root.kind === "global" && root.global.node.isConst) return false;
    if (root.kind === "local" && this.isPrivate(root.local))
      return !root.local.isConst && assigns(during, root.local);
    if (!["local", "global", "dereference", "element"].includes(root.kind)) return false;
    const writes = this.writesOfAll(during) | (callee === null ? 0n : this.writesOfCallee(callee));
    if (this.usage.isPunned(place.type)) return writes !== 0n;
    return (writes & this.whole(place.type)) !== 0n;
  }

  /** Nothing can change it but an assignment that names it. */
  private isPrivate(local: Local): boolean {
    return local.isConst || this.usage.of(local).addresses === 0;
  }

  private readsChangeable(node: Expression): boolean {
    if (node.kind === "local") return !node.local.isConst;
    if (node.kind === "global") return !node.global.node.isConst;
    return (
      node.kind === "dereference" || (node.kind === "element" && node.base.type.kind === "pointer")
    );
  }

  private bit(key: string): Mask {
    let found = this.bits.get(key);
    if (found === undefined) this.bits.set(key, (found = 2n << BigInt(this.bits.size)));
    return found;
  }

  /** Every kind of memory in a value of this type. */
  private whole(type: Type): Mask {
    let mask = this.wholes.get(type);
    if (mask === undefined) {
      mask = this.bit(representationKey(type));
      if (isArrayLike(type)) mask |= this.bit(`[]${representationKey(type.child)}`);
      const isOpen = !isObject(type) || isArrayLike(type) || this.usage.hasFieldPointers(type);
      for (const part of partsOf(type))
        if (isOpen || partsOf(part).length > 0) mask |= this.whole(part);
      this.wholes.set(type, mask);
    }
    return mask;
  }

  private storeToElements(element: Type): Mask {
    return (
      this.bit(`[]${representationKey(element)}`) |
      (partsOf(element).length > 0 ? this.whole(element) : 0n)
    );
  }

  private storeTo(place: Expression): Mask {
    const root = rootOf(place);
    if (root.kind === "local" && this.isPrivate(root.local)) return 0n;
    if (place.kind === "element") return this.storeToElements(place.type);
    if (place.kind === "dereference") return this.whole(place.type);
    const own = partsOf(place.type).length > 0 ? this.whole(place.type) : OTHER;
    const enclosing = enclosingPlace(place);
    if (enclosing === null) return own;
    return (
      own |
      (isObject(enclosing.type)
        ? this.bit(representationKey(enclosing.type))
        : this.storeTo(enclosing))
    );
  }

  /** What the node itself writes, calls aside. */
  private ownWrites(node: Expression): Mask {
    if (node.kind === "assign") return this.storeTo(node.target);
    if (node.kind === "destructure") {
      return node.targets.reduce(
        (mask, each) => (each.kind === "assign" ? mask | this.storeTo(each.place) : mask),
        0n,
      );
    }
    if (node.kind === "intrinsic" && node.name === "template") return OTHER;
    if (node.kind !== "builtin" || !WRITING_BUILTINS.has(node.name)) return 0n;
    const target = node.operands[0]!.type;
    const element = node.name.startsWith("mem") ? elementOf(target) : null;
    return element === null ? this.whole(pointerIn(target)!.child) : this.storeToElements(element);
  }

  private writesOfCallee(callee: FunctionInstance | Type): Mask {
    return (
      ("kind" in callee ? this.byPointer.get(callee) : this.byFunction.get(callee)) ?? EVERYTHING
    );
  }

  private writes(node: Expression): Mask {
    if (node.kind === "constant" || node.kind === "local") return 0n;
    let mask = this.byNode.get(node);
    if (mask === undefined) {
      let found = this.ownWrites(node);
      if (node.kind === "call")
        found |= this.writesOfCallee(directCallee(node) ?? calleeType(node.callee as Expression));
      forEachChild(node, (child) => (found |= this.writes(child)));
      this.byNode.set(node, (mask = found));
    }
    return mask;
  }

  private writesOfAll(nodes: readonly Expression[]): Mask {
    return nodes.reduce((mask, node) => mask | this.writes(node), 0n);
  }

  /** An `extern` function may write whatever its arguments point at. */
  private externWrites(instance: FunctionInstance): Mask {
    if (instance.node.kind !== "function" || instance.node.library !== "zig2ts") return EVERYTHING;
    return instance.parameters.reduce((mask, { type }) => {
      if (type.kind !== "pointer" || type.isConst || type.child.kind === "anyopaque") return mask;
      if (type.child.kind === "function") return EVERYTHING;
      return mask | this.whole(type.child) | this.storeToElements(elementOf(type) ?? type.child);
    }, OTHER);
  }

  private solve(reachable: Reachability): void {
    type Callee = FunctionInstance | Type;
    const masks = new Map<Callee, Mask>();
    const callers = new Map<Callee, Set<Callee>>();
    const link = (callee: Callee, caller: Callee): void => {
      callers.set(callee, (callers.get(callee) ?? new Set<Callee>()).add(caller));
    };
    const pointerTypes = new Set<Type>();
    for (const [instance, body] of reachable.functions) {
      let mask = body === null ? this.externWrites(instance) : 0n;
      if (body !== null) {
        forEachNode(body, (node) => {
          mask |= this.ownWrites(node);
          if (node.kind !== "call") return;
          const callee = directCallee(node) ?? calleeType(node.callee as Expression);
          if ("kind" in callee) pointerTypes.add(callee);
          link(callee, instance);
        });
      }
      masks.set(instance, mask);
    }
    // Where function pointers are cast, only the number of parameters tells them apart.
    const signatureOf = (parameters: readonly { readonly type: Type | null }[]): string =>
      parameters
        .map(({ type }) =>
          this.usage.hasFunctionCasts || type === null ? "" : representationKey(type),
        )
        .join();
    const bySignature = new Map<string, FunctionInstance[]>();
    for (const instance of reachable.pointedAt) {
      const signature = signatureOf(instance.parameters);
      bySignature.set(signature, [...(bySignature.get(signature) ?? []), instance]);
    }
    for (const type of pointerTypes) {
      masks.set(type, OTHER);
      for (const instance of bySignature.get(
        signatureOf(type.kind === "function" ? type.parameters : []),
      ) ?? [])
        link(instance, type);
    }
    const pending = [...masks.keys()];
    for (let callee = pending.pop(); callee !== undefined; callee = pending.pop()) {
      for (const caller of callers.get(callee) ?? []) {
        const merged = masks.get(caller)! | masks.get(callee)!;
        if (merged === masks.get(caller)) continue;
        masks.set(caller, merged);
        pending.push(caller);
      }
    }
    for (const [callee, mask] of masks) {
      if ("kind" in callee) this.byPointer.set(callee, mask);
      else this.byFunction.set(callee, mask);
    }
  }
}

/** The function type behind the callee of an indirect call. */
export function calleeType(callee: Expression): Type {
  return pointerIn(callee.type)?.child ?? callee.type;
}

/** Whether any of the nodes assigns to the local or to a part of it. */
export function assigns(nodes: readonly Expression[], local: Local): boolean {
  const isIn = (place: Expression): boolean => {
    const root = rootOf(place);
    return root.kind === "local" && root.local === local;
  };
  return nodes.some((node) =>
    someNode(
      node,
      (each) =>
        (each.kind === "assign" && isIn(each.target)) ||
        (each.kind === "destructure" &&
          each.targets.some((target) => target.kind === "assign" && isIn(target.place))),
    ),
  );
}

export function mentions(node: Expression, local: Local): boolean {
  return someNode(node, (each) => each.kind === "local" && each.local === local);
}
