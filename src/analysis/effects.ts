/**
 * What running a piece of code may write. A write is known by its region, from `points-to.ts`, and
 * by the type that it stores. JavaScript may write anything.
 */
import { forEachChild } from "../check/model/children.js";
import type { Expression, Local } from "../check/model/nodes.js";
import type { FunctionInstance } from "../check/model/program.js";
import type { Type } from "../check/model/types.js";
import { pointerIn } from "../ir/casts.js";
import {
  elementOf,
  hasIdentity,
  isArrayLike,
  isBoxed,
  isObject,
  partsOf,
  pointerForm,
  representationKey,
} from "../ir/forms.js";
import { functionOf, isPreludeFunction, type Reachable } from "../ir/program.js";
import { isDeferredTemplate } from "../ir/template.js";
import { Variables } from "../ir/variables.js";
import {
  assignedPlaces,
  assigns,
  calleeOf,
  enclosingPlace,
  forEachNode,
  isPlace,
  localAt,
  rootOf,
} from "../ir/walk.js";
import { CallTargets, type Targets } from "./call-targets.js";
import { Fate, PointsTo, type Region } from "./points-to.js";
import { TypeUsage } from "./type-usage.js";

/** A set of kinds of memory, one bit each. */
type Mask = bigint;

const EVERYTHING: Mask = -1n;
/** The world outside the program, and what the prelude keeps for itself. */
const OUTSIDE: Mask = 1n;

/**
 * - `value`: a whole value of some type, stored in an element or through a pointer
 * - `field`: a field of some struct or union, stored by name
 * - `bytes`: memory that pointers of several types reach, whatever the type
 * - `any`: set by every write
 */
type Kind = `${"value" | "field"} ${string}` | "bytes" | "any";

/** What runs besides some nodes: a function, or any function of a type. */
export type Callee = FunctionInstance | Type;

const WRITING_BUILTINS = new Set(["memcpy", "memmove", "memset", "atomicRmw", "cmpxchg"]);

export interface EffectSources {
  readonly variables: Variables;
  readonly types: TypeUsage;
  readonly targets: CallTargets;
  readonly pointsTo: PointsTo;
}

/** An optional pointer and a plain one are the same memory. */
function valueKind(type: Type): Kind {
  return `value ${representationKey(isBoxed(type) ? type : (pointerIn(type) ?? type))}`;
}

export class Effects {
  private readonly sources: EffectSources;
  private nextBit: Mask = 2n;
  private readonly masks = new Map<Region, Map<string, Mask>>();
  private readonly byCallee = new Map<FunctionInstance | Targets, Mask>();
  private readonly byNode = new Map<Expression, Mask>();

  private constructor(sources: EffectSources) {
    this.sources = sources;
  }

  static analyse(reachable: Reachable, sources: EffectSources): Effects {
    const effects = new Effects(sources);
    effects.solve(reachable);
    return effects;
  }

  /** Whether the nodes may write to any memory but that of a local whose address is never taken. */
  mayWrite(nodes: readonly Expression[]): boolean {
    return this.writesOfAll(nodes) !== 0n;
  }

  /** Whether the value in `place` may change while `during` runs, and then `callee`. */
  mayChange(
    place: Expression,
    during: readonly Expression[],
    callee: Callee | null = null,
  ): boolean {
    const root = rootOf(place);
    if (!isPlace(root) || (root.kind === "global" && root.global.node.isConst)) return false;
    if (root.kind === "local" && this.isPrivate(root.local))
      return !root.local.isConst && assigns(during, root.local);
    const writes = this.writesOfAll(during) | this.writesOfCallee(callee);
    return (writes & this.watched(this.sources.pointsTo.regionOf(place), place.type)) !== 0n;
  }

  /** Whether a call may change an object of this type that JavaScript holds. */
  mayChangeShared(type: Type, callee: Callee): boolean {
    const watched = this.watched(this.sources.pointsTo.sharedRegion, type);
    return (this.writesOfCallee(callee) & watched) !== 0n;
  }

  /** Nothing can change it but an assignment that names it. */
  isPrivate(local: Local): boolean {
    if (local.isConst || this.sources.variables.of(local).addresses === 0) return true;
    return (this.sources.pointsTo.fateOfAddress(local) & Fate.writtenThrough) === 0;
  }

  private remember(region: Region | null, key: string, find: (region: Region) => Mask): Mask {
    if (region === null) return EVERYTHING;
    let known = this.masks.get(region);
    if (known === undefined) this.masks.set(region, (known = new Map<string, Mask>()));
    let mask = known.get(key);
    if (mask === undefined) known.set(key, (mask = find(region)));
    return mask;
  }

  private bit(region: Region | null, kind: Kind): Mask {
    return this.remember(region, kind, () => (this.nextBit <<= 1n));
  }

  /** Every write to `type`'s memory counts as one to bytes, if another type may be there too. */
  private asBytes(region: Region | null, type: Type): Mask {
    return this.sources.types.isAliased(type) ? this.bit(region, "bytes") : 0n;
  }

  /** The writes that may change a value of this type. */
  private watched(where: Region | null, type: Type): Mask {
    // A number behind a pointer may be a field of any struct.
    if (!hasIdentity(type)) return this.bit(where, "any");
    return this.remember(where, `watched ${type.id}`, (region) => {
      let mask = this.bit(region, valueKind(type)) | this.asBytes(region, type);
      if (!isArrayLike(type)) mask |= this.bit(region, `field ${representationKey(type)}`);
      const { types } = this.sources;
      const pointed = new Set([
        ...(isArrayLike(type) ? [type.child] : []),
        ...types.pointedParts(type),
      ]);
      for (const part of pointed) {
        mask |= this.bit(region, valueKind(part)) | this.asBytes(region, part);
        for (const inner of types.pointedParts(part)) pointed.add(inner);
      }
      for (const part of partsOf(type)) if (hasIdentity(part)) mask |= this.watched(region, part);
      return mask;
    });
  }

  /** A store of a whole value, which may change each object in it where it lies. */
  private storeValue(where: Region | null, type: Type): Mask {
    return this.remember(where, `stored ${type.id}`, (region) => {
      let mask =
        this.bit(region, "any") | this.bit(region, valueKind(type)) | this.asBytes(region, type);
      for (const part of partsOf(type))
        if (hasIdentity(part) || isArrayLike(type)) mask |= this.storeValue(region, part);
      return mask;
    });
  }

  private storeTo(place: Expression): Mask {
    const region = this.sources.pointsTo.regionOf(place);
    let mask = hasIdentity(place.type) ? this.storeValue(region, place.type) : 0n;
    // A part of something that is no object, such as a packed struct, is stored with the whole.
    let stored = place;
    let holder = enclosingPlace(place);
    for (; holder !== null && !isObject(holder.type); holder = enclosingPlace(holder))
      stored = holder;
    if (holder === null || isArrayLike(holder.type))
      return mask | this.storeValue(region, stored.type);
    mask |= this.bit(region, "any") | this.asBytes(region, holder.type);
    return mask | this.bit(region, `field ${representationKey(holder.type)}`);
  }

  /** What the node itself writes, calls aside. A caller cannot see its callee's locals. */
  private ownWrites(node: Expression, isForCaller: boolean): Mask {
    if (node.kind === "intrinsic" && node.name === "template") return OUTSIDE;
    if (node.kind === "builtin" && WRITING_BUILTINS.has(node.name)) {
      const pointer = node.operands[0]!;
      const stored = elementOf(pointer.type) ?? pointerIn(pointer.type)!.child;
      return this.storeValue(this.sources.pointsTo.regionBehind(pointer), stored);
    }
    let mask = 0n;
    for (const place of assignedPlaces(node)) {
      const local = localAt(rootOf(place));
      const isHidden =
        local !== null && (isForCaller || this.sources.variables.of(local).addresses === 0);
      if (!isHidden) mask |= this.storeTo(place);
    }
    return mask;
  }

  /** What the node may call. Printing first calls the function that flushes standard error. */
  private calleeIn(node: Expression): FunctionInstance | Targets | null {
    if (node.kind === "intrinsic" && node.name === "template" && node.type.kind === "void")
      return this.sources.targets.of(node.type);
    return node.kind === "call" ? this.resolve(calleeOf(node)) : null;
  }

  private resolve(callee: FunctionInstance | Type): FunctionInstance | Targets {
    return "kind" in callee ? this.sources.targets.of(callee) : callee;
  }

  private writesOfCallee(callee: Callee | null): Mask {
    return callee === null ? 0n : (this.byCallee.get(this.resolve(callee)) ?? EVERYTHING);
  }

  private writes(node: Expression): Mask {
    if (node.kind === "constant" || node.kind === "local") return 0n;
    let mask = this.byNode.get(node);
    if (mask === undefined) {
      const callee = this.calleeIn(node);
      let found = this.ownWrites(node, false);
      if (callee !== null) found |= this.byCallee.get(callee) ?? EVERYTHING;
      forEachChild(node, (child) => (found |= this.writes(child)));
      this.byNode.set(node, (mask = found));
    }
    return mask;
  }

  private writesOfAll(nodes: readonly Expression[]): Mask {
    return nodes.reduce((mask, node) => mask | this.writes(node), 0n);
  }

  /** A function of the prelude writes through its mutable pointers. */
  private externWrites(instance: FunctionInstance): Mask {
    if (!isPreludeFunction(instance)) return EVERYTHING;
    return instance.parameters.reduce((mask, { type }) => {
      const pointer = pointerIn(type);

      if (pointer === null || pointer.isConst || pointerForm(pointer) === "opaque") return mask;
      return mask | this.storeValue(this.sources.pointsTo.sharedRegion, pointer.child);
    }, OUTSIDE);
  }

  private solve(reachable: Reachable): void {
    type Caller = FunctionInstance | Targets;
    const { byCallee } = this;
    const callers = new Map<Caller, Set<Caller>>();
    const link = (callee: Caller, caller: Caller): void => {
      if (!callers.has(callee)) callers.set(callee, new Set());
      callers.get(callee)!.add(caller);
      if (!("isForeign" in callee) || byCallee.has(callee)) return;
      byCallee.set(callee, callee.isForeign ? EVERYTHING : OUTSIDE);
      for (const instance of callee.functions) link(instance, callee);
    };
    /** The functions that templates hold, such as the `format` methods of `{f}`. */
    const formatting: Targets = { functions: [], isForeign: false };
    for (const [instance, body] of reachable.functions) {
      let mask = body === null ? this.externWrites(instance) : 0n;
      if (body !== null) {
        forEachNode(body, (node) => {
          mask |= this.ownWrites(node, true);
          const callee = this.calleeIn(node);
          if (callee !== null) link(callee, instance);
          if (node.kind === "intrinsic" && isDeferredTemplate(node))
            formatting.functions.push(
              ...node.operands.flatMap(
                (each) => (each.kind === "constant" && functionOf(each.value)) || [],
              ),
            );
        });
      }
      byCallee.set(instance, mask);
    }
    // A function of the prelude that takes a function may call it, and may write a template with it.
    for (const instance of reachable.functions.keys()) {
      for (const { type } of isPreludeFunction(instance) ? instance.parameters : []) {
        const signature = pointerIn(type)?.child;
        if (signature?.kind !== "function") continue;
        link(this.sources.targets.of(signature), instance);
        link(formatting, instance);
      }
    }
    const pending = [...byCallee.keys()];
    for (let callee = pending.pop(); callee !== undefined; callee = pending.pop()) {
      for (const caller of callers.get(callee) ?? []) {
        const merged = byCallee.get(caller)! | byCallee.get(callee)!;
        if (merged === byCallee.get(caller)) continue;
        byCallee.set(caller, merged);
        pending.push(caller);
      }
    }
  }
}
