/** What a program's pointer casts and addresses mean for the types that pass through them. */
import type { Namespace } from "../check/model/program.js";
import { isComptimeOnly } from "../check/model/queries.js";
import type { Type } from "../check/model/types.js";
import {
  castKind,
  isViewOfNumbers,
  pointerIn,
  signatureCasts,
  staysInNumbers,
} from "../ir/casts.js";
import {
  isArrayLike,
  isWrapper,
  partsOf,
  payloadOf,
  pointerForm,
  representationKey,
  storageOf,
} from "../ir/forms.js";
import { functionsIn, isLooseRecord, isPun, Passage } from "./puns.js";
import { TypeUsage } from "./type-usage.js";

export class CastUsage extends TypeUsage {
  /** For each type, those that hold a value of it whose address is taken. */
  protected readonly holders = new Map<string, Set<Type>>();
  /** What pointers that had their `const` cast away point at. */
  protected readonly unprotected = new Set<string>();
  private readonly opaques = new Passage();
  private readonly opaqueFunctions = new Passage();
  /** Only outside std, whose containers make new objects from integers. */
  protected readonly integers = new Passage();
  private readonly punnedRecords = new Set<Type>();

  /** Of the tree being visited. */
  protected namespace: Namespace | undefined;
  private readonly numberedTypes: Type[] = [];
  private isOpaqueLocated = false;

  protected get isInStandardLibrary(): boolean {
    return this.namespace?.file.moduleName === "std";
  }

  protected locatePointer(type: Type): void {
    const pointer = pointerIn(type);
    if (pointer === null) return;
    const form = pointerForm(pointer);
    if (form === "opaque") this.isOpaqueLocated = true;
    else if (form !== "function" && pointer.size === "one") this.markLocated(pointer.child);
  }

  /** The addresses of the pointers in a value show when its bytes do. */
  protected locateContents(type: Type, seen = new Set<Type>()): void {
    if (seen.has(type)) return;
    seen.add(type);
    if (type.kind === "pointer") this.locatePointer(type);
    for (const part of partsOf(type)) this.locateContents(part, seen);
  }

  /** The pointers in such a value are stored as addresses, so what they point at must have one. */
  protected markByteBacked(type: Type): void {
    if (storageOf(type) !== null || isComptimeOnly(type) || this.isByteBacked(type)) return;
    this.byteBacked.add(representationKey(type));
    this.markPunned(type);
    this.locateContents(type);
    if (isArrayLike(type)) this.markByteBacked(type.child);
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

  private markNumbered(type: Type): void {
    if (this.numbered.has(representationKey(type))) return;
    this.numbered.add(representationKey(type));
    this.numberedTypes.push(type);
    for (const part of partsOf(type)) this.markNumbered(part);
  }

  /** What a pointer made from an integer may write is changed in place, even if it was constant. */
  protected settleNumbered(): void {
    for (const type of this.hasPointerFromInteger ? this.numberedTypes : []) {
      this.unprotected.add(representationKey(type));
      this.mutated.add(representationKey(type));
    }
  }

  protected measure(type: Type): void {
    this.locatePointer(type);
    const pointer = pointerIn(type);
    if (pointer !== null) this.markNumbered(pointer.child);
    if (pointer?.size === "one" && !this.isInStandardLibrary)
      this.measured.add(representationKey(pointer.child));
  }

  protected settleMeasured(): void {
    for (const key of this.measured) {
      for (const holder of this.holders.get(key) ?? []) {
        this.markLocated(holder);
        this.measured.add(representationKey(holder));
      }
    }
  }

  protected settlePuns(): void {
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
  protected settleOpaquePointers(): void {
    const foreign = this.opaques.foreign();
    this.hasForeignOpaque = foreign.length > 0 || this.hasPuns;
    this.hasLooseOpaque = this.hasForeignOpaque || this.isOpaqueLocated;
    for (const type of foreign) this.markReinterpreted(type);
    for (const type of this.opaques.entered.values()) {
      if (this.hasLooseOpaque) this.markLocated(type);
      if (this.hasForeignOpaque) this.markPunned(type);
    }
  }

  protected convert(from: Type, to: Type): void {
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
}
