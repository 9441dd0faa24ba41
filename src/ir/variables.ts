/** What the text of a program does with each variable: all that is known of one, in one record. */
import { forEachChild } from "../check/model/children.js";
import type { Expression, Local } from "../check/model/nodes.js";
import type { Global } from "../check/model/program.js";
import { isUndefined } from "./build.js";
import { isArrayLike, isBoxed, isObject } from "./forms.js";
import { capturesOf, enclosingPlace, forEachAddress, localAt, rootOf } from "./walk.js";

export interface VariableFacts {
  /** How many times it is named. */
  uses: number;
  /** How many times its address, or that of a part of it, is taken. */
  addresses: number;
  /** A pointer must be to the variable's own cell, so the variable is boxed. */
  needsCell: boolean;
  /** It is assigned as a whole. */
  isAssigned: boolean;
  /** It or a part of it is assigned. */
  isChanged: boolean;
  /** The uses that only read or write through it: `pointer.*`. */
  dereferences: number;
  /** Of those, the ones that replace the whole of what it points at: `pointer.* = …`. */
  storesThrough: number;
  /** The uses that only reach its elements: `array[i]`, and `for (array)`. */
  indexes: number;
  /** Of those, the ones with a constant index. */
  constantIndexes: number;
  /** The uses that count both as an index and as an address: `&array[i]`. */
  addressedElements: number;
  /** Some use is in a loop or a `defer` that its declaration is not in. */
  isUsedRepeatedly: boolean;
}

export class Variables {
  private readonly facts = new Map<Local | Global, VariableFacts>();
  /** How many loops and `defer`s enclose each declaration, and the node being visited. */
  private readonly depths = new Map<Local, number>();
  private depth = 0;
  /** The captures by pointer of `for` loops. */
  private readonly loopPointers = new Set<Local>();

  static of(trees: Iterable<Expression>): Variables {
    const variables = new Variables();
    for (const tree of trees) variables.visit(tree);
    return variables;
  }

  of(variable: Local | Global): VariableFacts {
    let found = this.facts.get(variable);
    if (found === undefined) {
      found = {
        uses: 0,
        addresses: 0,
        needsCell: false,
        isAssigned: false,
        isChanged: false,
        dereferences: 0,
        storesThrough: 0,
        indexes: 0,
        constantIndexes: 0,
        addressedElements: 0,
        isUsedRepeatedly: false,
      };
      this.facts.set(variable, found);
    }
    return found;
  }

  /** Whether the array is ever read or replaced as one value. */
  isUsedWhole(local: Local): boolean {
    const { uses, indexes, addresses, addressedElements } = this.of(local);
    return uses > indexes + addresses - addressedElements;
  }

  /** Whether the local is a `for`'s `|*item|` whose every use is `item.* = …`. */
  isElementAlias(local: Local | null): boolean {
    if (local === null || !this.loopPointers.has(local)) return false;
    const { uses, storesThrough } = this.of(local);
    return uses === storesThrough;
  }

  /** Whether the place is the `item.*` of such a capture. */
  isAliasedElement(place: Expression): boolean {
    return place.kind === "dereference" && this.isElementAlias(localAt(place.pointer));
  }

  private holding(place: Expression): VariableFacts | null {
    const root = rootOf(place);
    if (root.kind === "local") return this.of(root.local);
    return root.kind === "global" ? this.of(root.global) : null;
  }

  private readonly noteAddress = (place: Expression): void => {
    const root = rootOf(place);
    // `&pointer.*` needs the pointer itself.
    if (root.kind === "dereference" && root.pointer.kind === "local")
      this.of(root.pointer.local).dereferences--;
    const variable = this.holding(place);
    if (variable === null) return;
    variable.addresses++;
    if (root !== place && isArrayLike(root.type)) variable.addressedElements++;
    variable.needsCell ||= !isObject(place.type) && !isInsideObject(place);
  };

  private noteStore(place: Expression): void {
    const variable = this.holding(place);
    if (variable === null) return;
    variable.isChanged = true;
    variable.isAssigned ||= !isInsideObject(place);
  }

  private note(node: Expression): void {
    switch (node.kind) {
      case "local": {
        const facts = this.of(node.local);
        facts.uses++;
        facts.isUsedRepeatedly ||= this.depth > (this.depths.get(node.local) ?? 0);
        return;
      }
      case "dereference":
        if (node.pointer.kind === "local") this.of(node.pointer.local).dereferences++;
        return;
      case "element":
        if (node.base.kind !== "local") return;
        this.of(node.base.local).indexes++;
        if (node.index.kind === "constant") this.of(node.base.local).constantIndexes++;
        return;
      case "assign": {
        const { target, value, operator } = node;
        const pointer = target.kind === "dereference" ? localAt(target.pointer) : null;
        if (pointer !== null && operator === null) this.of(pointer).storesThrough++;
        // Storing `undefined` does nothing.
        if (!isUndefined(value)) this.noteStore(target);
        return;
      }
      case "declare":
        return void this.depths.set(node.local, this.depth);
      case "destructure":
        for (const target of node.targets) {
          if (target.kind === "assign") this.noteStore(target.place);
          else if (target.kind === "declare") this.depths.set(target.local, this.depth);
        }
        return;
      case "for":
        for (const input of node.inputs) {
          const { capture } = input;
          if (input.kind === "elements" && input.operand.kind === "local")
            this.of(input.operand.local).indexes++;
          if (capture !== null) this.depths.set(capture.local, this.depth);
          if (capture?.byPointer) this.loopPointers.add(capture.local);
        }
        return;
      case "if":
      case "while":
      case "switch":
        for (const { local } of capturesOf(node)) this.depths.set(local, this.depth);
        return forEachAddress(node, this.noteAddress);
      case "address":
        return forEachAddress(node, this.noteAddress);
    }
  }

  private readonly visit = (node: Expression): void => {
    const { kind } = node;
    const repeats =
      kind === "while" ||
      kind === "for" ||
      kind === "defer" ||
      (kind === "switch" && node.label !== null);
    if (repeats) this.depth++;
    this.note(node);
    forEachChild(node, this.visit);
    if (repeats) this.depth--;
  };
}

/** Whether the place is a part of some JavaScript object, and not just of its variable's value. */
function isInsideObject(place: Expression): boolean {
  for (let each = enclosingPlace(place); each !== null; each = enclosingPlace(each))
    if (isObject(each.type) || isBoxed(each.type)) return true;
  return false;
}
