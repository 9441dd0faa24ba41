/** What is known of each type's values, and what follows for copies and stores. `Usage` fills it in. */
import type { PointerType, Type } from "../check/model/types.js";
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
import type { Span } from "../syntax/source.js";
import { ElementUsage } from "./element-usage.js";

/** A set of types, which remembers for each the code that first put it there. */
class Marks {
  private readonly causes = new Map<string, Span | null>();
  private readonly owner: { readonly site: Span | null };

  constructor(owner: { readonly site: Span | null }) {
    this.owner = owner;
  }

  add(key: string): void {
    if (!this.causes.has(key)) this.causes.set(key, this.owner.site);
  }

  has(key: string): boolean {
    return this.causes.has(key);
  }

  /** Null if it is not marked, or was marked only because JavaScript can reach it. */
  causeOf(type: Type): Span | null {
    return this.causes.get(representationKey(type)) ?? null;
  }
}

export class TypeUsage {
  /** The code being visited. */
  site: Span | null = null;
  /** The types whose values JavaScript may come to hold. */
  visible: ReadonlySet<Type> = new Set();
  /** Of those, the ones that it may make and change. */
  exposed: ReadonlySet<Type> = new Set();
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
  readonly addressed = new Marks(this);
  readonly mutated = new Marks(this);
  readonly located = new Marks(this);
  readonly reinterpreted = new Marks(this);
  /** Values of these lie in bytes wherever they are allocated or cast. See `byte-backed.ts`. */
  readonly byteBacked = new Marks(this);
  /** The program's own code looks at some address, or asks for more alignment than small allocations have. */
  showsAddresses = false;
  /** An element of such a type is changed or pointed at where it lies, so it must stay one object. */
  readonly keptElements = new Marks(this);
  protected readonly elements = new ElementUsage(this.keptElements);
  protected readonly stored = new Map<string, Type>();
  protected readonly measured = new Set<string>();
  /** Pointers to these, or to something that holds them, are turned into integers. */
  protected readonly numbered = new Set<string>();
  protected readonly parentLinks = new Set<string>();
  protected readonly allocatedInRuns = new Set<Type>();
  protected readonly adaptable = new Set<string>();
  private readonly punned = new Set<string>();
  private readonly partsPointedAt = new Map<string, Set<Type>>();

  /** Such a function may be called by another signature, which only run time can tell. */
  isAdaptable(signature: Type): boolean {
    return this.adaptable.has(representationKey(signature));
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

  isByteBacked(type: Type): boolean {
    return this.byteBacked.has(representationKey(type));
  }

  /** A pointer of another type may reach such a value, by a cast or by way of an integer. */
  isAliased(type: Type): boolean {
    return (
      this.isReinterpreted(type) ||
      (this.hasPointerFromInteger && this.numbered.has(representationKey(type)))
    );
  }

  /** A pointer to such a value, or to something that holds one, is cast to another type. */
  isCastFrom(type: Type): boolean {
    return this.punned.has(representationKey(type));
  }

  /** The types of the parts of such a value, at any depth, that may be written through a pointer. */
  pointedParts(type: Type): Iterable<Type> {
    return this.partsPointedAt.get(representationKey(type)) ?? [];
  }

  isAllocatedInRuns(type: Type): boolean {
    return this.allocatedInRuns.has(type);
  }

  /** Whether an element of this type is only ever read and replaced whole. */
  isPlainElement(type: Type): boolean {
    if (!this.isMutable(type)) return true;
    return !this.elements.isKept(type) && !this.isLocated(type) && !this.isReinterpreted(type);
  }

  hasParentLink(parent: Type, index: number): boolean {
    return this.parentLinks.has(`${parent.id}.${index}`);
  }

  /** Whether two variables that shared one object could tell. */
  isMutable(type: Type): boolean {
    if (isArrayLike(type) || isExternUnion(type)) return true;
    // A part changes only by way of the whole, unless the whole is just that part.
    if (isWrapper(type) && this.isMutable(payloadOf(type))) return true;
    return (isObject(type) || isBoxed(type)) && this.mutated.has(representationKey(type));
  }

  protected markPointedPart(whole: Type, part: Type): void {
    const key = representationKey(whole);
    this.mutated.add(key);
    this.partsPointedAt.set(key, (this.partsPointedAt.get(key) ?? new Set<Type>()).add(part));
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
