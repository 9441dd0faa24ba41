/** What a library offers: the root file's public declarations, and those of the types they reach. */
import type { Diagnostic } from "../../syntax/diagnostic.js";
import { Unit } from "../core/unit.js";
import type { Omission, PublicDeclaration } from "../model/program.js";
import { isComptimeOnly } from "../model/queries.js";
import type { Type } from "../model/types.js";
import type { Session } from "../session.js";
import { DeclaredFunction } from "./function.js";
import { type ContainerNamespace, type Member, namespaceOf } from "./namespace.js";

export interface Library {
  readonly declarations: PublicDeclaration[];
  readonly omissions: Omission[];
}

export function collectPublicDeclarations(session: Session, root: ContainerNamespace): Library {
  const found = new Map<Unit, PublicDeclaration>();
  /** The containers that a chain of public names leads to. The others are met only in types. */
  const named = new Set([root]);
  const incidental = new Map<Unit, [ContainerNamespace, string]>();
  const namespaces = new Set([root]);
  const hosts = new Map<ContainerNamespace, ContainerNamespace[]>();
  const hostsOf = (mixin: ContainerNamespace): ContainerNamespace[] =>
    hosts.get(mixin) ?? hosts.set(mixin, []).get(mixin)!;
  const seen = new Set<Type>();

  const reach = (type: Type | null): void => {
    if (type === null || seen.has(type)) return;
    seen.add(type);
    if ("child" in type) reach(type.child);
    if (type.kind === "error_union") reach(type.payload);
    if (type.kind === "function") {
      for (const parameter of type.parameters) reach(parameter.type);
      reach(type.returnType);
    }
    const namespace = namespaceOf(type);
    // Following std's own methods would check most of std for every library.
    if (namespace?.file.moduleName === "std" && root.file.moduleName !== "std") {
      for (const argument of namespace.typeArguments) {
        if (argument.kind === "type") reach(argument.value);
      }
      return;
    }
    if (namespace !== null && namespace.file.moduleName !== "builtin") namespaces.add(namespace);
    if (type.kind === "struct" || type.kind === "union") {
      for (const field of type.fields) reach(field.type);
    }
  };

  const resolve = (unit: Unit, member: Member): PublicDeclaration["item"] => {
    const { value } = member;
    reach(value?.kind === "type" ? value.value : member.type);
    const inner = value?.kind === "type" ? namespaceOf(value.value) : null;
    if (inner !== null && named.has(incidental.get(unit)![0])) named.add(inner);
    if (value?.kind === "function") {
      const { instance } = value.declaration as DeclaredFunction;
      // A function that gives a comptime-only value has no run-time form to check.
      if (instance !== null && !isComptimeOnly(instance.returnType))
        session.reference(unit, instance.unit, null);
      return { kind: "function", declaration: value.declaration };
    }
    if (member instanceof DeclaredFunction) return { kind: "function", declaration: member };
    session.reference(unit, member.unit, null);
    return { kind: "global", global: member };
  };

  for (const namespace of namespaces) {
    const mixins = session.attempt(new Unit(""), () => session.options.dialect?.mixins(namespace));
    for (const mixin of mixins ?? []) {
      reach(mixin.owner);
      hostsOf(mixin).push(namespace);
      if (named.has(namespace)) named.add(mixin);
    }
    for (const [name, node] of namespace.declarations) {
      if (!node.isPublic && !(namespace === root && node.modifier === "export")) continue;
      // A declaration that exists only to refuse its users is not part of the library.
      const written = node.kind === "variable" ? node.value : null;
      if (written?.kind === "builtin" && written.name === "compileError") continue;
      const unit = new Unit("");
      incidental.set(unit, [namespace, name]);
      const item = session.attempt(unit, () => resolve(unit, namespace.member(name)!));
      if (item !== null)
        found.set(unit, { name, namespace, span: node, mixedInto: hostsOf(namespace), item });
    }
    session.drain();
  }
  for (const [unit, [namespace]] of incidental) {
    // A generic type often has functions that suit only some of its instances.
    if (namespace.typeArguments.length > 0 || session.options.omitsAnyFaulty) continue;
    if (named.has(namespace) || namespace.file === root.file) incidental.delete(unit);
  }
  const omissions = findOmissions(session, incidental);
  for (const unit of omissions.keys()) found.delete(unit);
  return { declarations: [...found.values()], omissions: [...omissions.values()] };
}

/** Zig never checks an unused function, so real libraries have some that do not compile. */
function findOmissions(
  session: Session,
  incidental: ReadonlyMap<Unit, [ContainerNamespace, string]>,
): Map<Unit, Omission> {
  const omissions = new Map<Unit, Omission>();
  const needed = new Set<Diagnostic>();
  for (const failed of session.failedUnits) {
    const diagnostic = session.diagnosticOf(failed.failure!);
    const users = new Set([failed]);
    for (const each of users) for (const user of each.users) users.add(user);
    for (const user of users) {
      const [namespace, name] = incidental.get(user) ?? [];
      if (namespace === undefined) {
        if (user.users.size === 0) needed.add(diagnostic);
        continue;
      }
      const diagnostics = [...(omissions.get(user)?.diagnostics ?? []), diagnostic];
      omissions.set(user, { name: `${namespace.qualifiedName}.${name}`, diagnostics });
    }
  }
  for (const [unit, { diagnostics }] of omissions) {
    if (diagnostics.some((diagnostic) => needed.has(diagnostic))) omissions.delete(unit);
  }
  return omissions;
}
