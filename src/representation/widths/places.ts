/** The slot of each place in the program, and what it means for a value to go from one to another. */
import type { Local } from "../../check/model/nodes.js";
import type { FunctionInstance, Global } from "../../check/model/program.js";
import type { FunctionType, Type } from "../../check/model/types.js";
import {
  carriesWord,
  isArrayLike,
  isPacked,
  isWord,
  isWrapper,
  payloadOf,
  representationKey,
} from "../../ir/forms.js";
import { Graph, HUGE, Slot, type SlotKind } from "./slots.js";

/** What lies at the end of a type's chain of optionals, error unions, pointers and arrays. */
export function innermost(type: Type): Type {
  if (isWrapper(type)) return innermost(payloadOf(type));
  return type.kind === "pointer" || isArrayLike(type) ? innermost(type.child) : type;
}

/** Whether a copy of the value has a `usize` of its own, which may then change its form. */
function isHeldByValue(type: Type): boolean {
  return isWrapper(type) ? isHeldByValue(payloadOf(type)) : isWord(type);
}

/** Blind to what pointers point at, since function pointers are cast in just that way. */
function signatureKey(types: readonly (Type | null)[]): string {
  const keyOf = (type: Type | null): string => {
    if (type === null) return "";
    if (isWrapper(type)) return keyOf(payloadOf(type));
    return type.kind === "pointer" ? "*" : representationKey(type);
  };
  return types.map(keyOf).join(",");
}

export class Places {
  readonly graph = new Graph();
  private readonly slots = new Map<object | string, Slot>();
  private readonly raisedTypes = new Map<Type, number>();

  /** Null, here and below, when the type carries no `usize`. */
  variable(variable: Local | Global): Slot | null {
    if (!carriesWord(variable.type)) return null;
    return this.named(variable, "namespace" in variable ? "memory" : "value");
  }

  result(instance: FunctionInstance): Slot | null {
    return carriesWord(instance.returnType) ? this.named(instance, "result") : null;
  }

  field(type: Type, index: number): Slot | null {
    const field = type.kind === "struct" || type.kind === "union" ? type.fields[index] : undefined;
    if (!field || !carriesWord(field.type)) return null;
    // Tuples of one shape are one type, however unrelated their uses.
    const slot = this.named(field, type.kind === "struct" && type.isTuple ? "boundary" : "memory");
    const isOverlaid = isPacked(type) || (type.kind === "union" && type.layout === "extern");
    if (isOverlaid) slot.raise(HUGE).blame(field.span);
    return slot;
  }

  /** Index -1 is the result. */
  signature(type: FunctionType, index: number): Slot | null {
    const parameters = type.parameters.map((parameter) => parameter.type);
    return this.signatureSlot([type.returnType, ...parameters], index);
  }

  /** Gives a function that is used as a value the forms that every caller through a pointer expects. */
  joinSignature(instance: FunctionInstance): void {
    const types = [instance.returnType, ...instance.parameters.map((local) => local.type)];
    join(this.signatureSlot(types, -1), this.result(instance));
    instance.parameters.forEach((local, index) => {
      join(this.signatureSlot(types, index), this.variable(local));
    });
  }

  named(key: object | string, kind: SlotKind): Slot {
    let slot = this.slots.get(key);
    if (!slot) this.slots.set(key, (slot = new Slot(kind)));
    return slot;
  }

  /** A value of this type goes from one slot to the other. */
  pass(type: Type, source: Slot | null, target: Slot | null): void {
    if (source && target && isHeldByValue(type)) this.graph.flow(source, target);
    else join(source, target);
  }

  /** Raises every `usize` field that can be reached from the type. */
  raiseFields(outer: Type, size: number): void {
    const type = innermost(outer);
    if (type.kind !== "struct" && type.kind !== "union") return;
    if ((this.raisedTypes.get(type) ?? 0) >= size) return;
    this.raisedTypes.set(type, size);
    type.fields.forEach((field, index) => {
      if (field.isComptime) return;
      this.field(type, index)?.raise(size).blame(this.graph.site);
      if (field.type.kind !== "pointer") this.raiseFields(field.type, size);
    });
  }

  private signatureSlot(types: readonly (Type | null)[], index: number): Slot | null {
    const type = types[index + 1];
    if (!type || !carriesWord(type)) return null;
    return this.named(`${signatureKey(types)} ${index}`, index < 0 ? "result" : "boundary");
  }
}

export function join(first: Slot | null, second: Slot | null): void {
  if (first && second) first.join(second);
}
