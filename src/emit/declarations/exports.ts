/** What the root module offers to the code that imports it. */
import type { PublicDeclaration } from "../../check/model/program.js";
import type { Type } from "../../check/model/types.js";
import { isPacked } from "../../ir/forms.js";
import { publicFunction } from "../../ir/roots.js";
import { findUntranslatable } from "../../analysis/untranslatable.js";
import { decodeByteString } from "../../syntax/source.js";
import type { Emitter } from "../emitter.js";
import { capitalize, identifier } from "../names.js";
import * as js from "../../output/build.js";
import { topLevelName } from "../../output/rename.js";
import type { Binding, Declaration, Module } from "../../output/tree.js";
import { typeOf } from "../types.js";
import { aliasOf, enumObject, typeDeclaration } from "./aliases.js";
import { classOf, cloneKey, isClass, requireConstructor } from "./classes.js";
import { errorSetDeclaration } from "./error-sets.js";
import { callableOf, functionValue, isSupplied } from "./functions.js";
import { globalOf } from "./globals.js";
import { forwardMixedIn } from "./mixins.js";
import { packedGetter, packedMaker, packedSetter } from "./packed.js";

function genericNote(name: string): string {
  const example = /^[A-Z]/.test(name)
    ? `pub const My${name} = ${name}(…);`
    : `pub fn my${capitalize(name)}(…) … { return ${name}(…); }`;
  return `\`${name}\` is generic. To export an instance, add to the Zig: ${example}`;
}

class Exporter {
  private readonly emitter: Emitter;
  private readonly root: Module;
  private readonly taken = new Set<string>();
  private readonly offered = new Set<Binding>();

  constructor(emitter: Emitter) {
    this.emitter = emitter;
    this.root = emitter.moduleOf(emitter.lowered.checked.root.file);
  }

  offer(binding: Binding, wanted: string, typeOnly = false): void {
    // A module that exports `then` passes for a promise.
    const name = wanted === "then" ? "then_" : wanted;
    if (this.taken.has(name)) return;
    this.taken.add(name);
    this.offered.add(binding);
    const own =
      binding.module === this.root
        ? this.root.declarations.find((each) => each.binding === binding)
        : undefined;
    if (own !== undefined && topLevelName(binding.name) === name) own.exported = true;
    else this.root.reexports.push({ binding, name, typeOnly });
  }

  /** Makes all that JavaScript needs to build and read values of the type. */
  complete(type: Type): { declaration: Declaration; typeOnly: boolean } | null {
    const { emitter } = this;
    if (isClass(type)) {
      if (emitter.lowered.roots.types.includes(type)) {
        requireConstructor(emitter, type);
        if (type.fields.length > 0) cloneKey(emitter, type);
      }
      return { declaration: classOf(emitter, type).declaration, typeOnly: false };
    }
    if (
      type.kind !== "enum" &&
      type.kind !== "union" &&
      !(type.kind === "struct" && isPacked(type))
    )
      return null;
    aliasOf(emitter, type);
    if (type.kind === "enum") enumObject(emitter, type);
    else if (isPacked(type)) {
      const accessors = type.fields.flatMap((field, index) =>
        field.name.startsWith("_")
          ? []
          : [packedGetter(emitter, type, index), packedSetter(emitter, type, index)],
      );
      for (const code of type.kind === "struct"
        ? [packedMaker(emitter, type), ...accessors]
        : accessors) {
        if (code.kind === "reference") this.offer(code.binding, code.binding.name);
      }
    }
    return { declaration: typeDeclaration(emitter, type), typeOnly: type.kind !== "enum" };
  }

  /** `export const name = value`, for something that has no top-level binding of its own. */
  private offerValue(name: string, value: ReturnType<typeof js.reference>, order: number): void {
    const declaration = this.emitter.declare(name, this.root, order, false);
    declaration.statements.push(js.variable("const", declaration.binding, value));
    this.offer(declaration.binding, name);
  }

  /** Leaves a comment in the root module in place of an export. */
  note({ name, namespace, span }: PublicDeclaration, text: string): void {
    const order =
      namespace.file === this.emitter.lowered.checked.root.file
        ? span.start
        : Number.MAX_SAFE_INTEGER;
    const made = this.emitter.declare(`${identifier(name)}Note`, this.root, order, true);
    made.exported = true;
    made.comments.push({ kind: "comment", style: "line", lines: [` ${text}`] });
  }

  add(declaration: PublicDeclaration): void {
    const { emitter } = this;
    const { item, namespace, span } = declaration;
    const isTop = namespace === emitter.lowered.checked.root;
    const name = identifier(declaration.name);
    const instance = publicFunction(declaration);
    const offer = (binding: Binding): void => {
      if (binding.owner === null) this.offer(binding, isTop ? name : binding.name);
      else if (isTop && namespace.owner.kind === "struct" && namespace.owner.fields.length === 0)
        this.offerValue(name, js.reference(binding), span.start);
      else if (isTop) this.offer(binding.owner, binding.owner.name);
    };
    if (instance !== null && emitter.lowered.reachable.functions.has(instance)) {
      if (instance.node.kind === "function" && instance.node.body === null) return;
      const callable = callableOf(emitter, instance, span);
      for (const host of declaration.mixedInto)
        forwardMixedIn(emitter, host, declaration.name, instance);
      const code =
        callable.kind === "method" && isTop && instance.namespace !== namespace
          ? functionValue(emitter, instance, span)
          : null;
      if (callable.kind === "function") offer(callable.binding);
      else if (code?.kind === "reference") offer(code.binding);
    } else if (item.kind === "function" || item.global.value?.kind === "function") {
      if (isTop) this.note(declaration, genericNote(decodeByteString(declaration.name)));
    } else if (item.global.value?.kind === "type") {
      const type = item.global.value.value;
      const isFile =
        type.kind === "struct" && type.namespace?.parent === null && type.fields.length === 0;
      if (isFile) return;
      if (type.kind === "error_set") {
        const { binding } = errorSetDeclaration(emitter, item.global);
        return this.offer(binding, isTop ? name : binding.name, true);
      }
      const completed = this.complete(type);
      if (completed !== null)
        this.offer(
          completed.declaration.binding,
          isTop ? name : completed.declaration.binding.name,
          completed.typeOnly,
        );
      else if (isTop) {
        const alias = emitter.declare(name, this.root, span.start, false);
        alias.statements.push({
          kind: "alias",
          binding: alias.binding,
          type: typeOf(emitter, type, false),
        });
        this.offer(alias.binding, name, true);
      }
    } else if (emitter.lowered.roots.globals.includes(item.global) && item.global.value !== null) {
      offer(globalOf(emitter, item.global, span).binding);
    }
  }

  /** The types that the public declarations reach, under their own names. */
  addReachedTypes(): void {
    for (const type of this.emitter.lowered.roots.types) {
      if (type.kind === "struct" && type.namespace?.parent === null && type.fields.length === 0)
        continue;
      const completed = this.complete(type);
      if (completed === null || this.offered.has(completed.declaration.binding)) continue;
      this.offer(
        completed.declaration.binding,
        completed.declaration.binding.name,
        completed.typeOnly,
      );
    }
  }
}

export function emitExports(emitter: Emitter): void {
  const exporter = new Exporter(emitter);
  const { roots, checked } = emitter.lowered;
  // The root's own names are served first.
  for (const declaration of roots.exported)
    if (declaration.namespace === checked.root) exporter.add(declaration);
  // A library may hold code for other systems, which its users here would never call.
  const refused = findUntranslatable(emitter.lowered.reachable, (instance) =>
    isSupplied(emitter, instance),
  );
  for (const declaration of roots.exported) {
    if (declaration.namespace === checked.root) continue;
    const instance = publicFunction(declaration);
    if (instance === null || !refused.has(instance)) exporter.add(declaration);
    else
      exporter.note(
        declaration,
        `\`${decodeByteString(declaration.namespace.qualifiedName)}.${decodeByteString(declaration.name)}\` is left out: it needs assembly or native code.`,
      );
  }
  exporter.addReachedTypes();
  for (const [type, functions] of roots.streams) {
    for (const instance of functions) callableOf(emitter, instance, instance.node);
    const { binding } = exporter.complete(type)!.declaration;
    // The second name is there for a library that has a `Writer` or `Reader` of its own.
    exporter.offer(binding, binding.name);
    exporter.offer(binding, `Io${binding.name}`);
  }
}
