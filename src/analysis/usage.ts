/**
 * What the whole program does with each variable and type, so that each low-level ability is paid
 * for only where it is used.
 */
import type { Builtin, Capture, Expression, Local } from "../check/model/nodes.js";
import type { Global, Namespace } from "../check/model/program.js";
import type { Type } from "../check/model/types.js";
import { CastUsage } from "./cast-usage.js";
import { pointerIn } from "../ir/casts.js";
import { KeyAddresses } from "./hash-maps.js";
import { isOnlyStoredThrough } from "../passes/required/build-in-place.js";
import type { Reachability, Roots } from "./reachability.js";
import {
  elementOf,
  isArrayLike,
  isBoxed,
  isObject,
  partsOf,
  representationKey,
} from "../ir/forms.js";
import { visibleToExterns } from "../ir/visible.js";
import { enclosingPlace, forEachChild, rootOf } from "../ir/walk.js";

export interface VariableUsage {
  /** How many times its address, or that of a part of it, is taken. */
  addresses: number;
  /** The pointer must be to the variable's own cell, so the variable is boxed. */
  needsCell: boolean;
  /** It is assigned as a whole. */
  isAssigned: boolean;
  /** It or a part of it is assigned. */
  isChanged: boolean;
  uses: number;
  /** The uses that only dereference it. */
  dereferences: number;
  /** Some use is in a loop or a `defer` that its declaration is not in. */
  isUsedRepeatedly: boolean;
  depth: number;
}

export class Usage extends CastUsage {
  /** The captures of `for` that are only assigned through, and so stand for their element's slot. */
  readonly slotPointers = new Set<Local>();
  /** The types whose values JavaScript may come to hold. */
  readonly visible: ReadonlySet<Type>;
  private readonly keyAddresses: KeyAddresses;
  private readonly variables = new Map<Local | Global, VariableUsage>();
  /** The values that hold something to which a constant pointer is taken. */
  private readonly constantPaths: { readonly inner: Type; readonly key: string }[] = [];
  private depth = 0;

  constructor(reachable: Reachability, roots: Roots) {
    super();
    this.keyAddresses = new KeyAddresses(reachable.functions.keys());
    const namespaces = new Map<Expression | null, Namespace>();
    for (const [{ namespace }, body] of reachable.functions) namespaces.set(body, namespace);
    for (const [{ namespace }, initial] of reachable.globals) namespaces.set(initial, namespace);
    for (const tree of reachable.trees()) {
      this.namespace = namespaces.get(tree);
      this.visit(tree);
    }
    const lent = visibleToExterns(reachable.functions.keys());
    this.visible = new Set([...roots.visibleTypes, ...lent]);
    for (const type of [...roots.types, ...lent]) {
      // JavaScript may change the fields of any struct that it is given.
      if ((type.kind === "struct" && !type.isTuple) || partsOf(type).some(isObject))
        this.mutated.add(representationKey(type));
    }
    for (const type of this.visible) this.elements.keep(type);
    this.settleMeasured();
    this.settlePuns();
    this.settleOpaquePointers();
    for (const { inner, key } of this.constantPaths) {
      const pointees = isArrayLike(inner) ? [inner, inner.child] : [inner];
      if (!pointees.some((each) => this.unprotected.has(representationKey(each)))) continue;
      this.mutated.add(key);
      this.withFieldPointers.add(key);
    }
    for (const type of this.stored.values()) {
      if (!this.isAddressed(type)) continue;
      this.mutated.add(representationKey(type));
      for (const part of partsOf(type)) this.markStored(part);
    }
  }

  of(variable: Local | Global): VariableUsage {
    let found = this.variables.get(variable);
    if (found === undefined) {
      found = {
        addresses: 0,
        needsCell: false,
        isAssigned: false,
        isChanged: false,
        uses: 0,
        dereferences: 0,
        isUsedRepeatedly: false,
        depth: 0,
      };
      this.variables.set(variable, found);
    }
    return found;
  }

  /** Whether the place is behind one of the `slotPointers`. */
  isSlot(place: Expression): boolean {
    const pointer = place.kind === "dereference" ? place.pointer : null;
    return pointer?.kind === "local" && this.slotPointers.has(pointer.local);
  }

  private variableAt(place: Expression): VariableUsage | null {
    const root = rootOf(place);
    if (root.kind === "local") return this.of(root.local);
    return root.kind === "global" ? this.of(root.global) : null;
  }

  private takeAddress(place: Expression, isMutable: boolean): void {
    if (this.keyAddresses.has(place, this.namespace)) return this.elements.noteKey(place.type);
    this.elements.noteAddress(place, isMutable);
    let isCell = !isObject(place.type);
    const isScalar = isCell;
    const root = rootOf(place);
    // Nothing is ever stored over a constant, so a pointer into one has nothing to watch.
    const isConstant =
      (root.kind === "local" && root.local.isConst) ||
      (root.kind === "global" && root.global.node.isConst);
    for (let each: Expression | null = place; each !== null; each = enclosingPlace(each)) {
      const key = representationKey(each.type);
      if (!isConstant) this.addressed.add(key);
      if (each === place) continue;
      const inner = representationKey(place.type);
      if (!isConstant && !this.isInStandardLibrary)
        this.holders.set(inner, (this.holders.get(inner) ?? new Set<Type>()).add(each.type));
      if (isObject(each.type) || isBoxed(each.type)) isCell = false;
      if (isMutable) this.mutated.add(key);
      else this.constantPaths.push({ inner: place.type, key });
      if (isScalar && isMutable) this.withFieldPointers.add(key);
    }
    // `&pointer.*` needs the pointer itself.
    if (root.kind === "dereference" && root.pointer.kind === "local")
      this.of(root.pointer.local).dereferences--;
    const variable = this.variableAt(place);
    if (variable === null) return;
    variable.addresses++;
    variable.needsCell ||= isCell;
  }

  private store(place: Expression): void {
    this.markStored(place.type);
    // A global object is never replaced, since other modules cannot assign to it.
    const isSlot = this.isSlot(place);
    if (
      (place.kind === "dereference" && !isSlot) ||
      (place.kind === "global" && isObject(place.type))
    )
      this.addressed.add(representationKey(place.type));
    if (!isSlot) this.elements.noteStore(place);
    let isWhole = true;
    for (let each = enclosingPlace(place); each !== null; each = enclosingPlace(each)) {
      this.mutated.add(representationKey(each.type));
      if (isObject(each.type) || isBoxed(each.type)) isWhole = false;
    }
    const variable = this.variableAt(place);
    if (variable === null) return;
    variable.isChanged = true;
    variable.isAssigned ||= isWhole;
  }

  private declare(local: Local | null | undefined): void {
    if (local) this.of(local).depth = this.depth;
  }

  /** A pointer capture takes the address of the payload in `operand`. */
  private capture(capture: Capture | null, operand: Expression): void {
    this.declare(capture?.local);
    const pointer = capture?.byPointer ? pointerIn(capture.local.type) : null;
    if (pointer === null) return;
    this.takeAddress(
      { kind: "unwrap", type: pointer.child, span: operand.span, base: operand },
      !pointer.isConst,
    );
  }

  private builtin(node: Builtin): void {
    const first = node.operands[0]?.type;
    if (first === undefined) return;
    switch (node.name) {
      case "ptrCast": {
        const source = pointerIn(first)?.child;
        // A function that never returns, as std's vtables hold for what is refused, writes nothing that matters.
        this.hasFunctionCasts ||=
          source?.kind === "function" &&
          source.returnType?.kind !== "noreturn" &&
          source !== pointerIn(node.type)?.child;
        return this.convert(first, node.type);
      }
      case "intFromPtr":
        if (!this.isInStandardLibrary) this.integers.enter(pointerIn(first)?.child ?? first);
        return this.measure(first);
      case "ptrFromInt": {
        this.hasPointerFromInteger ||= node.operands[0]!.kind !== "constant";
        const pointer = pointerIn(node.type);
        if (pointer === null || node.operands[0]!.kind === "constant") return;
        this.markReinterpreted(pointer.child);
        if (!this.isInStandardLibrary) this.integers.leave(pointer.child);
        return;
      }
      case "fieldParentPtr": {
        const parent = pointerIn(node.type)!.child;
        if (parent.kind !== "struct" && parent.kind !== "union") return;
        const index = parent.fields.findIndex((field) => field.name === node.detail);
        this.parentLinks.add(`${parent.id}.${index}`);
        for (const type of [parent, parent.fields[index]!.type]) {
          this.mutated.add(representationKey(type));
          this.addressed.add(representationKey(type));
        }
        return;
      }
      case "memcpy":
      case "memmove":
      case "memset":
        return this.markStored(elementOf(first) ?? first);
      case "atomicRmw":
      case "cmpxchg":
        return this.markStored(pointerIn(first)!.child);
      default:
        return;
    }
  }

  private visit(node: Expression): void {
    const outerDepth = this.depth;
    switch (node.kind) {
      case "local": {
        const usage = this.of(node.local);
        usage.uses++;
        usage.isUsedRepeatedly ||= this.depth > usage.depth;
        return;
      }
      case "dereference":
        if (node.pointer.kind === "local") this.of(node.pointer.local).dereferences++;
        break;
      case "address":
        this.takeAddress(node.place, node.type.kind === "pointer" && !node.type.isConst);
        break;
      case "slice":
        if (node.base.type.kind === "pointer" && elementOf(node.base.type) === null)
          this.convert(node.base.type, node.type);
        break;
      case "assign":
        // Storing `undefined` does nothing.
        if (node.value.kind !== "constant" || node.value.value.kind !== "undefined")
          this.store(node.target);
        break;
      case "declare":
        this.declare(node.local);
        break;
      case "destructure":
        for (const target of node.targets) {
          if (target.kind === "assign") this.store(target.place);
          else if (target.kind === "declare") this.declare(target.local);
        }
        break;
      case "coerce":
        this.convert(node.operand.type, node.type);
        break;
      case "builtin":
        this.builtin(node);
        break;
      case "intrinsic":
        if (node.name === "adoptMany" || node.name === "adoptSlots")
          this.allocatedInRuns.add(pointerIn(node.type)!.child);
        if (node.name === "encode") this.locateContents(node.operands[0]!.type);
        if (node.name === "offset") {
          this.locatePointer(node.operands[0]!.type);
          for (const type of [node.type, node.operands[0]!.type])
            this.markPunned(pointerIn(type)!.child);
        }
        break;
      case "comparison": {
        // Objects that are compared by identity cannot be shared.
        const pointer = pointerIn(node.left.type);
        if (pointer?.size !== "one" || node.right.kind === "constant") break;
        this.mutated.add(representationKey(pointer.child));
        this.elements.keep(pointer.child);
        break;
      }
      case "binary":
        if (node.right.type.kind === "pointer")
          for (const side of [node.left, node.right]) this.measure(side.type);
        break;
      case "if":
        this.capture(node.condition.capture, node.condition.operand);
        break;
      case "while":
        this.depth++;
        this.capture(node.condition.capture, node.condition.operand);
        break;
      case "for":
        this.depth++;
        for (const input of node.inputs) {
          this.declare(input.capture?.local);
          const pointer = input.capture?.byPointer ? pointerIn(input.capture.local.type) : null;
          if (pointer === null) continue;
          if (isOnlyStoredThrough(input.capture!.local, node.body))
            this.slotPointers.add(input.capture!.local);
          else {
            this.addressed.add(representationKey(pointer.child));
            this.elements.keep(pointer.child);
          }
        }
        break;
      case "switch":
        if (node.label !== null) this.depth++;
        for (const prong of node.prongs) this.capture(prong.capture, node.operand);
        break;
      case "defer":
        this.depth++;
        break;
      default:
        break;
    }
    forEachChild(node, (child) => this.visit(child));
    this.depth = outerDepth;
  }
}
