/** What is known of each type's values, and what follows for copies and stores. `Usage` fills it in. */
import { hasDefinedLayout } from "../check/layout.js";
import type { PointerType, Type } from "../check/model/types.js";
import { ElementUsage } from "./element-usage.js";
import {
  isArrayLike,
  isBoxed,
  isExternUnion,
  isObject,
  isWrapper,
  partsOf,
  payloadOf,
  representationKey,
} from "../ir/forms.js";

export class TypeUsage {
  protected readonly elements = new ElementUsage();
  protected readonly addressed = new Set<string>();
  protected readonly stored = new Map<string, Type>();
  protected readonly mutated = new Set<string>();
  private readonly located = new Set<string>();
  protected readonly measured = new Set<string>();
  private readonly reinterpreted = new Set<string>();
  private readonly punned = new Set<string>();
  protected readonly withFieldPointers = new Set<string>();
  protected readonly parentLinks = new Set<string>();
  protected readonly allocatedInRuns = new Set<Type>();
  private readonly copies = new Map<Type, boolean>();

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

  /** A pointer to a field of such a value, of a type that is not an object, may exist. */
  hasFieldPointers(type: Type): boolean {
    return this.withFieldPointers.has(representationKey(type));
  }

  isAllocatedInRuns(type: Type): boolean {
    return this.allocatedInRuns.has(type);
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

  protected markStored(type: Type): void {
    this.stored.set(representationKey(type), type);
    if (isWrapper(type)) this.markStored(payloadOf(type));
  }

  protected markLocated(type: Type): void {
    const key = representationKey(type);
    this.located.add(key);
    // An object that has an address cannot stand for two values.
    this.mutated.add(key);
    this.addressed.add(key);
  }

  protected markReinterpreted(type: Type): void {
    const key = representationKey(type);
    if (this.reinterpreted.has(key)) return;
    this.reinterpreted.add(key);
    this.mutated.add(key);
    this.addressed.add(key);
    for (const part of partsOf(type)) this.markReinterpreted(part);
  }

  protected markPunned(type: Type): void {
    this.markReinterpreted(type);
    if (this.punned.has(representationKey(type))) return;
    this.punned.add(representationKey(type));
    for (const part of partsOf(type)) this.markPunned(part);
  }

  protected markPointee(pointer: PointerType): void {
    if (!pointer.isConst && isWrapper(pointer.child)) this.markStored(pointer.child);
  }
}
