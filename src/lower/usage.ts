/**
 * What the whole program does with each variable and type, so that each low-level ability is paid
 * for only where it is used.
 */
import { hasDefinedLayout } from "../check/layout.js";
import type { Builtin, Capture, Expression, Local } from "../check/model/nodes.js";
import type { Global, Namespace } from "../check/model/program.js";
import type { PointerType, Type } from "../check/model/types.js";
import { castKind, pointerIn, signatureCasts, staysInNumbers } from "./casts.js";
import { ElementUsage } from "./element-usage.js";
import { KeyAddresses } from "./hash-maps.js";
import { isOnlyStoredThrough } from "./in-place.js";
import { functionsIn, isLooseRecord, isPun, isViewOfNumbers, Passage } from "./puns.js";
import type { Reachability, Roots } from "./reachability.js";
import {
  elementOf,
  isArrayLike,
  isBoxed,
  isExternUnion,
  isObject,
  isWrapper,
  partsOf,
  payloadOf,
  pointerForm,
  representationKey,
} from "./representation.js";
import { enclosingPlace, forEachChild, rootOf } from "./walk.js";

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

export class Usage {
  /** Some integer is turned into a pointer at run time. */
  hasPointerFromInteger = false;
  /** An opaque pointer may be used as something other than what it was made from. */
  hasLooseOpaque = false;
  /** Some opaque pointer is cast to a type that none was made from. */
  hasForeignOpaque = false;
  /** Some struct of undefined layout is used as another. */
  hasPuns = false;
  /** Some function pointer is cast. */
  hasFunctionCasts = false;
  /** The captures of `for` that are only assigned through, and so stand for their element's slot. */
  readonly slotPointers = new Set<Local>();

  private readonly elements = new ElementUsage();
  private readonly keyAddresses: KeyAddresses;
  private readonly variables = new Map<Local | Global, VariableUsage>();
  private readonly addressed = new Set<string>();
  private readonly stored = new Map<string, Type>();
  private readonly mutated = new Set<string>();
  private readonly located = new Set<string>();
  private readonly measured = new Set<string>();
  /** For each type, those that hold a value of it whose address is taken. */
  private readonly holders = new Map<string, Set<Type>>();
  private readonly reinterpreted = new Set<string>();
  /** The values that hold something to which a constant pointer is taken. */
  private readonly constantPaths: { readonly inner: Type; readonly key: string }[] = [];
  /** What pointers that had their `const` cast away point at. */
  private readonly unprotected = new Set<string>();
  private readonly punned = new Set<string>();
  private readonly withFieldPointers = new Set<string>();
  private readonly parentLinks = new Set<string>();
  private readonly opaques = new Passage();
  private readonly opaqueFunctions = new Passage();
  /** Only outside std, whose containers make new objects from integers. */
  private readonly integers = new Passage();
  private readonly allocatedInRuns = new Set<Type>();
  private readonly punnedRecords = new Set<Type>();
  private readonly adaptable = new Set<string>();
  /** Of the tree being visited. */
  private namespace: Namespace | undefined;
  private readonly copies = new Map<Type, boolean>();
  private isOpaqueLocated = false;
  private depth = 0;

  constructor(reachable: Reachability, roots: Roots) {
    this.keyAddresses = new KeyAddresses(reachable.functions.keys());
    const namespaces = new Map<Expression | null, Namespace>();
    for (const [{ namespace }, body] of reachable.functions) namespaces.set(body, namespace);
    for (const [{ namespace }, initial] of reachable.globals) namespaces.set(initial, namespace);
    for (const tree of reachable.trees()) {
      this.namespace = namespaces.get(tree);
      this.visit(tree);
    }
    for (const type of roots.types) {
      // JavaScript may change the fields of any struct that it is given.
      if ((type.kind === "struct" && !type.isTuple) || partsOf(type).some(isObject))
        this.mutated.add(representationKey(type));
    }
    for (const type of roots.visibleTypes) this.elements.keep(type);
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

  /** A pointer to or into such a value may exist, so a store must keep the object. */
  isAddressed(type: Type): boolean {
    return this.addressed.has(representationKey(type));
  }

  /** Whether a store to a place of this type changes an object that is already there. */
  storesInPlace(type: Type): boolean {
    if (isWrapper(type))
      return (isBoxed(type) && this.isAddressed(type)) || this.storesInPlace(payloadOf(type));
    return isObject(type) && this.isAddressed(type);
  }

  /** The program asks where such a value is, so a pointer to one remembers what it is part of. */
  isLocated(type: Type): boolean {
    return this.located.has(representationKey(type));
  }

  /** The program's own code may compare the address of such a value, or of a part, with its holder's. */
  isMeasured(type: Type): boolean {
    return this.measured.has(representationKey(type));
  }

  /** Such a value may be changed through a pointer of another type. */
  isReinterpreted(type: Type): boolean {
    return this.reinterpreted.has(representationKey(type));
  }

  /** Such a value may be changed through a pointer of another type while it is in use as itself. */
  isPunned(type: Type): boolean {
    return (
      this.punned.has(representationKey(type)) ||
      (this.isReinterpreted(type) && hasDefinedLayout(type))
    );
  }

  /** A pointer to such a value, or to something that holds one, is cast to another type. */
  isCastFrom(type: Type): boolean {
    return this.punned.has(representationKey(type));
  }

  /** Such a function may be called by another signature, which only run time can tell. */
  isAdaptable(signature: Type): boolean {
    return this.adaptable.has(representationKey(signature));
  }

  /** A pointer to a field of such a value, of a type that is not an object, may exist. */
  hasFieldPointers(type: Type): boolean {
    return this.withFieldPointers.has(representationKey(type));
  }

  isAllocatedInRuns(type: Type): boolean {
    return this.allocatedInRuns.has(type);
  }

  /** Whether the place is behind one of the `slotPointers`. */
  isSlot(place: Expression): boolean {
    const pointer = place.kind === "dereference" ? place.pointer : null;
    return pointer?.kind === "local" && this.slotPointers.has(pointer.local);
  }

  /** Whether an element of this type is only ever read and replaced whole. */
  isPlainElement(type: Type): boolean {
    if (!this.needsCopy(type)) return true;
    return !this.elements.isKept(type) && !this.isLocated(type) && !this.isReinterpreted(type);
  }

  hasParentLink(parent: Type, index: number): boolean {
    return this.parentLinks.has(`${parent.id}.${index}`);
  }

  /** Whether two variables that shared one object could tell. */
  needsCopy(type: Type): boolean {
    let answer = this.copies.get(type);
    if (answer === undefined) {
      const isMutable =
        (isObject(type) || isBoxed(type)) && this.mutated.has(representationKey(type));
      // A part changes only by way of the whole, unless the whole is just that part.
      answer =
        isMutable ||
        isArrayLike(type) ||
        isExternUnion(type) ||
        (isWrapper(type) && this.needsCopy(payloadOf(type)));
      this.copies.set(type, answer);
    }
    return answer;
  }

  private get isInStandardLibrary(): boolean {
    return this.namespace?.file.moduleName === "std";
  }

  private markStored(type: Type): void {
    this.stored.set(representationKey(type), type);
    if (isWrapper(type)) this.markStored(payloadOf(type));
  }

  private markLocated(type: Type): void {
    const key = representationKey(type);
    this.located.add(key);
    // An object that has an address cannot stand for two values.
    this.mutated.add(key);
    this.addressed.add(key);
  }

  private markReinterpreted(type: Type): void {
    const key = representationKey(type);
    if (this.reinterpreted.has(key)) return;
    this.reinterpreted.add(key);
    this.mutated.add(key);
    this.addressed.add(key);
    for (const part of partsOf(type)) this.markReinterpreted(part);
  }

  private markPunned(type: Type): void {
    this.markReinterpreted(type);
    if (this.punned.has(representationKey(type))) return;
    this.punned.add(representationKey(type));
    for (const part of partsOf(type)) this.markPunned(part);
  }

  private locatePointer(type: Type): void {
    const pointer = pointerIn(type);
    if (pointer === null) return;
    const form = pointerForm(pointer);
    if (form === "opaque") this.isOpaqueLocated = true;
    else if (form !== "function" && pointer.size === "one") this.markLocated(pointer.child);
  }

  /** The addresses of the pointers in a value show when its bytes do. */
  private locateContents(type: Type, seen = new Set<Type>()): void {
    if (seen.has(type)) return;
    seen.add(type);
    if (type.kind === "pointer") this.locatePointer(type);
    for (const part of partsOf(type)) this.locateContents(part, seen);
  }

  private markAdaptable(signature: Type): void {
    if (signature.kind !== "function" || this.isAdaptable(signature)) return;
    this.adaptable.add(representationKey(signature));
    this.hasFunctionCasts = true;
    for (const type of [signature.returnType, ...signature.parameters.map((each) => each.type)]) {
      if (type === null) continue;
      this.locateContents(type);
      const pointer = pointerIn(type);
      if (pointer !== null) this.markPunned(pointer.child);
      // What it is given as `*T` may be what another signature calls `*anyopaque`.
      if (pointer !== null && isLooseRecord(pointer.child)) this.opaques.enter(pointer.child);
    }
  }

  private measure(type: Type): void {
    this.locatePointer(type);
    const pointer = pointerIn(type);
    if (pointer?.size === "one" && !this.isInStandardLibrary)
      this.measured.add(representationKey(pointer.child));
  }

  private settleMeasured(): void {
    for (const key of this.measured) {
      for (const holder of this.holders.get(key) ?? []) {
        this.markLocated(holder);
        this.measured.add(representationKey(holder));
      }
    }
  }

  private settlePuns(): void {
    for (const passage of [this.opaques, this.integers]) {
      for (const to of passage.foreign()) {
        for (const from of passage.entered.values())
          if (isPun(from, to)) this.punnedRecords.add(from).add(to);
      }
    }
    this.hasPuns = this.punnedRecords.size > 0;
    for (const type of this.punnedRecords) {
      this.markPunned(type);
      this.locateContents(type);
      for (const signature of functionsIn(type)) this.markAdaptable(signature);
    }
    const foreign = this.opaqueFunctions.foreign();
    if (foreign.length === 0) return;
    for (const type of [...foreign, ...this.opaqueFunctions.entered.values()])
      this.markAdaptable(type);
  }

  /** An opaque pointer that is cast to a type that was never erased reinterprets what it holds. */
  private settleOpaquePointers(): void {
    const foreign = this.opaques.foreign();
    this.hasForeignOpaque = foreign.length > 0 || this.hasPuns;
    this.hasLooseOpaque = this.hasForeignOpaque || this.isOpaqueLocated;
    for (const type of foreign) this.markReinterpreted(type);
    for (const type of this.opaques.entered.values()) {
      if (this.hasLooseOpaque) this.markLocated(type);
      if (this.hasForeignOpaque) this.markPunned(type);
    }
  }

  private convert(from: Type, to: Type): void {
    if (isWrapper(to) && !pointerIn(to))
      return this.convert(isWrapper(from) ? payloadOf(from) : from, payloadOf(to));
    const source = pointerIn(from);
    const target = pointerIn(to);
    if (source === null || target === null) return;
    if (source.isConst && !target.isConst)
      for (const { child } of [source, target]) this.unprotected.add(representationKey(child));
    for (const [given, wanted] of signatureCasts(source, target)) this.convert(given, wanted);
    if (
      source.child !== target.child &&
      (source.child.kind === "function") !== (target.child.kind === "function")
    ) {
      this.hasFunctionCasts = true;
      if (source.child.kind === "function") this.opaqueFunctions.enter(source.child);
      else this.opaqueFunctions.leave(target.child);
    }
    switch (castKind(source, target)) {
      case "erase":
        return this.opaques.enter(source.child);
      case "restore":
        return this.opaques.leave(target.child);
      case "first":
        this.elements.keep(target.child);
        this.addressed.add(representationKey(target.child));
        return this.markPointee(target);

      case "memory":
        if (!staysInNumbers(source, target)) this.locatePointer(source);
        this.markPunned(source.child);
        this.markReinterpreted(target.child);
        this.locateContents(source.child);
        if (this.namespace && isViewOfNumbers(this.namespace, source.child, target.child))
          this.markPunned(target.child);
        if (!this.isInStandardLibrary && isPun(source.child, target.child))
          this.punnedRecords.add(source.child).add(target.child);
        return;
      default:
        return;
    }
  }

  private markPointee(pointer: PointerType): void {
    if (!pointer.isConst && isWrapper(pointer.child)) this.markStored(pointer.child);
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
