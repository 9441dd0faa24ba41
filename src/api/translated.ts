/**
 * All that the plain API needs to know about the translated modules. No other file of this folder
 * uses the emitter, so this one says what a change of representation must keep.
 */
import type { FunctionInstance, Global, Namespace } from "../check/model/program.js";
import type { EnumType, FunctionType, StructType, Type } from "../check/model/types.js";
import type { Value } from "../check/model/values.js";
import { emitConstantValue } from "../emit/body/constants.js";
import { commentsOf } from "../emit/comments.js";
import { enumObject } from "../emit/declarations/aliases.js";
import {
  containerComments,
  defaultOf,
  requireConstructor,
  runtimeFields,
} from "../emit/declarations/classes.js";
import { callableOf, functionValue } from "../emit/declarations/functions.js";
import { globalOf } from "../emit/declarations/globals.js";
import { packedGetter, packedSetter } from "../emit/declarations/packed.js";
import type { Emitter } from "../emit/emitter.js";
import { callOf } from "../emit/exports/members.js";
import type { Surface } from "../emit/exports/surface.js";
import { fieldKey } from "../emit/names.js";
import { isRow, runFrom } from "../emit/support/arrays.js";
import { layoutOf } from "../emit/support/layouts.js";
import { copyOf, storeOver } from "../emit/support/operations.js";
import { typeOf } from "../emit/types.js";
import { integerOf, isClass, isObject, isPacked } from "../ir/forms.js";
import type { Adapter } from "../ir/streams.js";
import * as js from "../output/build.js";
import type { Expression, Statement, TypeNode } from "../output/tree.js";
import type { Span } from "../syntax/source.js";

export { isMethodOf } from "../emit/exports/members.js";
export { containerOf, type Member, type Surface } from "../emit/exports/surface.js";
export { capitalize, containerName, identifier, isSpecialKey, shortName } from "../emit/names.js";
export type { Emitter } from "../emit/emitter.js";

export interface TranslatedField {
  readonly index: number;
  readonly key: string;
  readonly hasDefault: boolean;
}

function onlyDocumentation(comments: readonly Statement[]): string[] {
  return comments.flatMap((each) =>
    each.kind === "comment" && each.style === "doc" ? each.lines : [],
  );
}

/** `wide` is always the form of the `usize` in a type, if it has one. */
export class Translated {
  readonly surface: Surface;
  readonly roots: readonly Namespace[];
  /** A root has a `main`. */
  readonly isProgram: boolean;
  private readonly emitter: Emitter;
  private readonly constructible: ReadonlySet<Type>;

  constructor(emitter: Emitter, surface: Surface) {
    const { checked, roots } = emitter.lowered;
    this.emitter = emitter;
    this.surface = surface;
    this.roots = checked.roots;
    this.isProgram = roots.hooks.size > 0;
    this.constructible = new Set(roots.types);
  }

  /** Whether JavaScript may make values of a struct or a union, and change them. */
  isOpen(type: Type): boolean {
    return this.constructible.has(type);
  }

  isWideParameter(instance: FunctionInstance, index: number): boolean {
    return this.emitter.lowered.plan.widths.ofLocal(instance.parameters[index]!);
  }

  isWideResult(instance: FunctionInstance): boolean {
    return this.emitter.lowered.plan.widths.ofResult(instance);
  }

  isWideField(type: Type, index: number): boolean {
    return this.emitter.lowered.plan.widths.ofField(type, index);
  }

  /** Index -1 is the result. */
  isWideInSignature(type: FunctionType, index: number): boolean {
    return this.emitter.lowered.plan.widths.ofSignature(type, index);
  }

  isWideGlobal(global: Global): boolean {
    return this.emitter.lowered.plan.widths.ofGlobal(global);
  }

  typeOf(type: Type, wide: boolean): TypeNode {
    return typeOf(this.emitter, type, wide);
  }

  /** Whether the function was translated as a method of its first argument. */
  isMethod(instance: FunctionInstance): boolean {
    return callableOf(this.emitter, instance, instance.node).kind === "method";
  }

  call(instance: FunctionInstance, values: readonly Expression[]): Expression {
    return callOf(this.emitter, instance, values);
  }

  hasAdapter(name: Adapter): boolean {
    const instance = this.emitter.lowered.roots.adapters.get(name);
    return instance !== undefined && !this.surface.obstacles.has(instance);
  }

  adapter(name: Adapter): Expression {
    const instance = this.emitter.lowered.roots.adapters.get(name)!;
    return functionValue(this.emitter, instance, instance.node);
  }

  /** A constant's value, or something with a `value` for a variable. */
  global(global: Global): Expression {
    const stored = js.reference(globalOf(this.emitter, global, global.node).binding);
    const needsCell = !global.node.isConst && isObject(global.type);
    return needsCell ? js.object([{ key: "value", value: stored }]) : stored;
  }

  constant(value: Value, wide: boolean): Expression {
    return emitConstantValue(this.emitter, value, wide);
  }

  /** From each name to its integer. */
  enumTable(type: EnumType): Expression {
    return enumObject(this.emitter, type);
  }

  fieldsOf(type: StructType): TranslatedField[] {
    return runtimeFields(this.emitter, type).map((index) => ({
      index,
      key: fieldKey(type, index),
      hasDefault: isPacked(type)
        ? type.fields[index]!.defaultValue !== null
        : defaultOf(this.emitter, type, index) !== null,
    }));
  }

  /** The class that takes an object of fields. Null unless the struct is open. */
  classOf(type: StructType): Expression | null {
    return isClass(type) && this.isOpen(type) ? requireConstructor(this.emitter, type) : null;
  }

  packedAccessors(type: StructType, index: number): { get: Expression; set: Expression } {
    const { emitter } = this;
    return { get: packedGetter(emitter, type, index), set: packedSetter(emitter, type, index) };
  }

  /** A packed struct whose fields have their defaults, and otherwise zero. */
  packedDefaults(type: StructType): Expression {
    let bits = integerOf(type)!.bits > 32 ? js.bigint(0n) : js.number(0);
    for (const { index } of this.fieldsOf(type)) {
      const { defaultValue } = type.fields[index]!;
      if (defaultValue === null || defaultValue.kind === "undefined") continue;
      const value = this.constant(defaultValue, this.isWideField(type, index));
      if (value.kind !== "literal" || !/^(0n?|false)$/.test(value.text))
        bits = js.call(packedSetter(this.emitter, type, index), bits, value);
    }
    return bits;
  }

  /** Gives `value` itself where no copy is needed. */
  copy(value: Expression, type: Type): Expression {
    return copyOf(this.emitter, value, type, false, !this.isOpen(type));
  }

  /** A function that stores one value over another, which stays the same object. */
  storeOver(type: Type, wide: boolean): Expression {
    return js.lambda(["target", "value"], (target, value) =>
      storeOver(this.emitter, target, value, type, wide),
    );
  }

  /** Whether a pointer may be watching a value of the type, so that it must not be replaced. */
  isStoredInPlace(type: Type): boolean {
    return this.emitter.lowered.plan.types.storesInPlace(type);
  }

  /** A function that makes a slice or an array from a JavaScript array of its elements. */
  listMaker(element: Type, wide: boolean): Expression {
    return js.lambda(["elements"], (elements) =>
      isRow(element)
        ? js.helper("rows", elements, layoutOf(this.emitter, element, true))
        : runFrom(this.emitter, elements, element, wide),
    );
  }

  documentationAt(span: Span | null): string[] {
    return onlyDocumentation(commentsOf(span));
  }

  documentationOf(container: Namespace): string[] {
    return onlyDocumentation(containerComments(this.emitter, container));
  }
}
