/**
 * What a root's module exports. The declarations of every file and type are exported side by side,
 * under their own names where those are free, and otherwise after their container's.
 */
import type { Namespace } from "../../check/model/program.js";
import { isFileNamespace } from "../../check/model/public-names.js";
import type { Type } from "../../check/model/types.js";
import { isClass, isPacked } from "../../ir/forms.js";
import * as js from "../../output/build.js";
import { topLevelName } from "../../output/rename.js";
import type { Binding, Declaration, Module } from "../../output/tree.js";
import { aliasOf, enumObject, typeDeclaration } from "../declarations/aliases.js";
import { classOf, cloneKey, requireConstructor } from "../declarations/classes.js";
import { errorSetDeclaration } from "../declarations/error-sets.js";
import { callableOf, functionValue } from "../declarations/functions.js";
import { globalOf } from "../declarations/globals.js";
import { packedGetter, packedMaker, packedSetter } from "../declarations/packed.js";
import type { Emitter } from "../emitter.js";
import { identifier, namespaceName } from "../names.js";
import { typeOf } from "../types.js";
import type { Members } from "./members.js";
import { containerOf, type Member, type Surface } from "./surface.js";

interface Offer {
  readonly binding: Binding;
  readonly name: string;
  /** Its name goes before `name` if that is taken. */
  readonly container: Namespace | null;
  readonly typeOnly?: boolean;
}

export class RootExporter {
  private readonly emitter: Emitter;
  private readonly surface: Surface;
  private readonly members: Members;
  private readonly root: Namespace;
  private readonly module: Module;
  private readonly constructible: ReadonlySet<Type>;
  private readonly taken = new Map<string, Binding>();
  private readonly offered = new Set<Binding>();
  /** Those whose names were taken. They get others once every first choice has been served. */
  private readonly displaced: Offer[] = [];

  constructor(emitter: Emitter, surface: Surface, members: Members, root: Namespace) {
    this.emitter = emitter;
    this.surface = surface;
    this.members = members;
    this.root = root;
    this.module = emitter.moduleOf(root.file);
    this.constructible = new Set(emitter.lowered.roots.types);
  }

  /** The order decides who gets a contested name, and released modules depend on it. */
  exportAll(): void {
    const { surface, root } = this;
    const { roots, checked } = this.emitter.lowered;
    const reached = checked.roots.length === 1 ? null : surface.reachedFrom(root);
    const isReached = (type: Type): boolean => reached?.has(type) ?? true;
    const isLate = (type: Type): boolean => checked.openedTypes.has(type);
    const isOwn = ({ declaration }: Member): boolean => declaration.namespace === root;
    const others = surface.members.filter((member) => {
      const { namespace, mixedInto } = member.declaration;
      return !isOwn(member) && [namespace, ...mixedInto].some(({ owner }) => isReached(owner));
    });
    const types = roots.types.filter(isReached);
    const add = (late: boolean): void => {
      for (const member of others)
        if (isLate(member.declaration.namespace.owner) === late) this.addMember(member, false);
      for (const type of types) if (isLate(type) === late) this.addReachedType(type);
    };
    for (const member of surface.members.filter(isOwn)) this.addMember(member, true);
    add(false);
    for (const type of roots.streams.keys()) if (isReached(type)) this.addStream(type);
    // Files have the last claim on a name, since a member of one may go by that name already.
    for (const member of surface.membersOf(root)) this.addFile(member);
    add(true);
    for (const offer of this.displaced.splice(0)) this.offerUnderAnyName(offer);
    for (const { declaration } of [...surface.members.filter(isOwn), ...others])
      for (const host of [declaration.namespace, ...declaration.mixedInto])
        this.members.completeClass(host);
    for (const type of types) if (isClass(type)) this.members.completeClass(type.namespace);
  }

  private offer(offer: Offer): void {
    const { binding, typeOnly = false } = offer;
    // A module that exports `then` passes for a promise.
    const name = offer.name === "then" ? "then_" : offer.name;
    if (this.taken.has(name)) {
      if (this.taken.get(name) !== binding) this.displaced.push(offer);
      return;
    }
    this.taken.set(name, binding);
    this.offered.add(binding);
    const own =
      binding.module === this.module
        ? this.module.declarations.find((each) => each.binding === binding)
        : undefined;
    if (own !== undefined && topLevelName(binding.name) === name) own.exported = true;
    else this.module.reexports.push({ binding, name, typeOnly });
  }

  private offerUnderAnyName(offer: Offer): void {
    const { binding, name, container } = offer;
    if (this.offered.has(binding)) return;
    const base = container === null ? `${name}_` : `${namespaceName(container)}_${name}`;
    let free = base;
    for (let count = 2; this.taken.has(free); count++) free = `${base}${count}`;
    this.offer({ ...offer, name: free });
  }

  /** Makes all that JavaScript needs to build and read values of the type. */
  private complete(type: Type): { declaration: Declaration; typeOnly: boolean } | null {
    const { emitter } = this;
    if (isClass(type)) {
      if (this.constructible.has(type)) {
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
      const makers = type.kind === "struct" ? [packedMaker(emitter, type)] : [];
      for (const code of [...makers, ...accessors]) {
        if (code.kind !== "reference") continue;
        const { binding } = code;
        this.offer({ binding, name: binding.name, container: type.namespace!.parent });
      }
    }
    return { declaration: typeDeclaration(emitter, type), typeOnly: type.kind !== "enum" };
  }

  /** `export const name = Owner.member` */
  private offerValue(name: string, member: Binding, order: number): void {
    const { binding, statements } = this.emitter.declare(name, this.module, order, false);
    statements.push(
      js.variable("const", binding, js.reference(member), { kind: "typeof", binding: member }),
    );
    this.offer({ binding, name, container: null });
  }

  private addMember(member: Member, isTop: boolean): void {
    const { emitter } = this;
    const { namespace, span } = member.declaration;
    const name = identifier(member.declaration.name);
    const container = isTop ? null : namespace;
    const offer = (binding: Binding, typeOnly = false): void => {
      const { owner } = binding;
      if (owner === null)
        this.offer({ binding, name: isTop ? name : binding.name, container, typeOnly });
      else if (isTop && isFileNamespace(namespace)) this.offerValue(name, binding, span.start);
      else if (isTop) this.offer({ binding: owner, name: owner.name, container });
    };
    if (member.kind === "function") {
      const { instance } = member;
      const callable = callableOf(emitter, instance, span);
      if (callable.kind === "function") return offer(callable.binding);
      const code =
        isTop && instance.namespace !== namespace ? functionValue(emitter, instance, span) : null;
      if (code?.kind === "reference") offer(code.binding);
    } else if (member.kind === "value") offer(globalOf(emitter, member.global, span).binding);
    else if (member.type.kind === "error_set")
      offer(errorSetDeclaration(emitter, member.global).binding, true);
    else if (!isFile(member.type)) {
      const completed = this.complete(member.type);
      if (completed !== null) return offer(completed.declaration.binding, completed.typeOnly);
      if (!isTop) return;
      const { binding, statements } = emitter.declare(name, this.module, span.start, false);
      statements.push({ kind: "alias", binding, type: typeOf(emitter, member.type, false) });
      offer(binding, true);
    }
  }

  private addFile(member: Member): void {
    if (member.kind !== "type" || !isFile(member.type)) return;
    const binding = this.members.objectOf(containerOf(member.type)!);
    if (binding !== null)
      this.offer({ binding, name: identifier(member.declaration.name), container: null });
  }

  private addReachedType(type: Type): void {
    const completed = isFile(type) ? null : this.complete(type);
    if (completed === null || this.offered.has(completed.declaration.binding)) return;
    const { declaration, typeOnly } = completed;
    const { binding } = declaration;
    this.offer({ binding, name: binding.name, container: containerOf(type)!.parent, typeOnly });
  }

  private addStream(type: Type): void {
    const { emitter } = this;
    for (const instance of emitter.lowered.roots.streams.get(type)!)
      callableOf(emitter, instance, instance.node);
    const { binding } = this.complete(type)!.declaration;
    // The second name is there for a library that has a `Writer` or `Reader` of its own.
    for (const name of [binding.name, `Io${binding.name}`])
      this.offer({ binding, name, container: null });
  }
}

function isFile(type: Type): boolean {
  const container = containerOf(type);
  return container !== null && isFileNamespace(container);
}
