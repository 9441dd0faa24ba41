/**
 * What the whole program does with each type, so that each low-level ability is paid for only where
 * it is used.
 */
import type { Builtin, Expression } from "../check/model/nodes.js";
import type { Namespace } from "../check/model/program.js";
import type { Type } from "../check/model/types.js";
import { isUndefined } from "../ir/build.js";
import { pointerIn } from "../ir/casts.js";
import {
  elementOf,
  isArrayLike,
  isObject,
  partsOf,
  pointerForm,
  preludeStructName,
  representationKey,
} from "../ir/forms.js";
import { isForeignFunction, isPreludeFunction, type Reachable, type Roots } from "../ir/program.js";
import { Variables } from "../ir/variables.js";
import { addVisible, exposedBy, signatureTypes } from "../ir/visible.js";
import { assignedPlaces, enclosingPlace, forEachAddress, forEachNode, rootOf } from "../ir/walk.js";
import type { Span } from "../syntax/source.js";
import { findByteBacked } from "./byte-backed.js";
import { CastUsage } from "./cast-usage.js";
import { KeyAddresses } from "./hash-maps.js";
import { TypeUsage } from "./type-usage.js";

export function findTypeUsage(reachable: Reachable, roots: Roots, variables: Variables): TypeUsage {
  return new Usage(reachable, variables).analyse(reachable, roots);
}

class Usage extends CastUsage {
  private readonly variables: Variables;
  private readonly keyAddresses: KeyAddresses;
  /** The values that hold something to which a constant pointer is taken. */
  private readonly constantPaths: { whole: Type; part: Type; site: Span | null }[] = [];

  constructor(reachable: Reachable, variables: Variables) {
    super();
    this.variables = variables;
    this.keyAddresses = new KeyAddresses(reachable.functions.keys());
  }

  analyse(reachable: Reachable, roots: Roots): this {
    const namespaces = new Map<Expression | null, Namespace>();
    for (const [{ namespace }, body] of reachable.functions) namespaces.set(body, namespace);
    for (const [{ namespace }, initial] of reachable.globals) namespaces.set(initial, namespace);
    for (const tree of reachable.trees()) {
      this.namespace = namespaces.get(tree);
      forEachNode(tree, (node) => this.visit(node));
    }
    this.site = null;
    this.addOutside(reachable, roots);
    for (const [type, cause] of findByteBacked(reachable, this.variables, this)) {
      this.site = cause;
      this.markByteBacked(type);
    }
    this.settleMeasured();
    this.settleNumbered();
    this.settlePuns();
    this.settleOpaquePointers();
    for (const { whole, part, site } of this.constantPaths) {
      const pointees = isArrayLike(part) ? [part, part.child] : [part];
      this.site = site;
      if (pointees.some((each) => this.unprotected.has(representationKey(each))))
        this.markPointedPart(whole, part);
    }
    for (const type of this.stored.values()) {
      if (!this.isAddressed(type)) continue;
      this.site = this.addressed.causeOf(type);
      this.mutated.add(representationKey(type));
      for (const part of partsOf(type)) this.markStored(part);
    }
    return this;
  }

  /** JavaScript may change any object that it holds, and the prelude any that it is pointed at. */
  private addOutside({ functions }: Reachable, roots: Roots): void {
    const crossing = [...roots.functions, ...[...functions.keys()].filter(isForeignFunction)];
    this.exposed = exposedBy([
      ...roots.types,
      ...signatureTypes(crossing),
      ...roots.globals.map(({ type }) => type),
    ]);
    const visible = new Set(roots.visibleTypes);
    for (const type of this.exposed) {
      addVisible(type, visible);
      // The prelude declares its own structs as read-only.
      if (preludeStructName(type) === null) this.mutated.add(representationKey(type));
    }
    this.visible = visible;
    for (const type of visible) this.elements.keep(type);
    for (const instance of functions.keys()) {
      for (const { type } of isPreludeFunction(instance) ? instance.parameters : [])
        if (type.kind === "pointer" && !type.isConst)
          this.mutated.add(representationKey(type.child));
    }
  }

  private readonly takeAddress = (place: Expression, isMutable: boolean): void => {
    if (this.keyAddresses.has(place, this.namespace)) return this.elements.noteKey(place.type);
    this.elements.noteAddress(place, isMutable);
    const root = rootOf(place);
    // Nothing is ever stored over a constant, so a pointer into one has nothing to watch.
    const isConstant =
      (root.kind === "local" && root.local.isConst) ||
      (root.kind === "global" && root.global.node.isConst);
    const inner = representationKey(place.type);
    if (!isConstant) this.addressed.add(inner);
    for (let each = enclosingPlace(place); each !== null; each = enclosingPlace(each)) {
      if (!isConstant) this.addressed.add(representationKey(each.type));
      if (!isConstant && !this.isInStandardLibrary)
        this.holders.set(inner, (this.holders.get(inner) ?? new Set<Type>()).add(each.type));
      if (isMutable) this.markPointedPart(each.type, place.type);
      else this.constantPaths.push({ whole: each.type, part: place.type, site: this.site });
    }
  };

  private store(place: Expression): void {
    this.markStored(place.type);
    const isAlias = this.variables.isAliasedElement(place);
    // A global object is never replaced, since other modules cannot assign to it.
    if (
      (place.kind === "dereference" && !isAlias) ||
      (place.kind === "global" && isObject(place.type))
    )
      this.addressed.add(representationKey(place.type));
    if (!isAlias) this.elements.noteStore(place);
    for (let each = enclosingPlace(place); each !== null; each = enclosingPlace(each))
      this.mutated.add(representationKey(each.type));
  }

  private builtin(node: Builtin): void {
    const first = node.operands[0]?.type;
    if (first === undefined) return;
    switch (node.name) {
      case "ptrCast": {
        this.showsAddresses ||=
          !this.isInStandardLibrary && (pointerIn(node.type)?.alignment ?? 0) > 16;
        const source = pointerIn(first)?.child;
        // A function that never returns, as std's vtables hold for what is refused, writes nothing that matters.
        this.hasFunctionCasts ||=
          source?.kind === "function" &&
          source.returnType?.kind !== "noreturn" &&
          source !== pointerIn(node.type)?.child;
        return this.convert(first, node.type);
      }
      case "intFromPtr":
        this.showsAddresses ||= !this.isInStandardLibrary;
        if (!this.isInStandardLibrary) this.integers.enter(pointerIn(first)?.child ?? first);
        return this.measure(first);
      case "ptrFromInt": {
        this.hasPointerFromInteger ||= node.operands[0]!.kind !== "constant";
        const pointer = pointerIn(node.type);
        // Nothing lies at a constant address, but an object that stands for one is a view.
        if (
          pointer === null ||
          (node.operands[0]!.kind === "constant" && pointerForm(pointer) !== "object")
        )
          return;
        this.markReinterpreted(pointer.child);
        if (!this.isInStandardLibrary) this.integers.leave(pointer.child);
        return;
      }
      case "fieldParentPtr": {
        const parent = pointerIn(node.type)!.child;
        if (parent.kind !== "struct" && parent.kind !== "union") return;
        const index = parent.fields.findIndex((field) => field.name === node.detail);
        this.parentLinks.add(`${parent.id}.${index}`);
        // A slice of an array is another object, so it finds the parent by its address.
        const field = parent.fields[index]!.type;
        if (isArrayLike(field)) {
          this.measured.add(representationKey(field));
          for (const type of [parent, field]) this.markLocated(type);
        }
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
    this.site = node.span;
    switch (node.kind) {
      case "address":
      case "if":
      case "while":
      case "switch":
        return forEachAddress(node, this.takeAddress);
      case "slice":
        if (node.base.type.kind === "pointer" && elementOf(node.base.type) === null)
          this.convert(node.base.type, node.type);
        break;
      case "assign":
        // Storing `undefined` does nothing.
        if (!isUndefined(node.value)) this.store(node.target);
        break;
      case "destructure":
        for (const place of assignedPlaces(node)) this.store(place);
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
      case "for":
        for (const { capture } of node.inputs) {
          const pointer = capture?.byPointer ? pointerIn(capture.local.type) : null;
          if (pointer === null || this.variables.isElementAlias(capture!.local)) continue;
          this.addressed.add(representationKey(pointer.child));
          this.elements.keep(pointer.child);
        }
        break;
      default:
        break;
    }
  }
}
