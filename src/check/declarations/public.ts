/** What a library offers: the root file's public declarations, and those of the types they reach. */
import { Unit } from "../core/unit.js";
import type { PublicDeclaration } from "../model/program.js";
import type { Type } from "../model/types.js";
import type { Session } from "../session.js";
import { DeclaredFunction } from "./function.js";
import { type ContainerNamespace, type Member, namespaceOf } from "./namespace.js";

export function collectPublicDeclarations(
  session: Session,
  root: ContainerNamespace,
): PublicDeclaration[] {
  const found: PublicDeclaration[] = [];
  const namespaces = new Set([root]);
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
    if (value?.kind === "function") {
      const { instance } = value.declaration as DeclaredFunction;
      if (instance !== null) session.reference(unit, instance.unit, null);
      return { kind: "function", declaration: value.declaration };
    }
    if (member instanceof DeclaredFunction) return { kind: "function", declaration: member };
    session.reference(unit, member.unit, null);
    return { kind: "global", global: member };
  };

  for (const namespace of namespaces) {
    for (const [name, node] of namespace.declarations) {
      if (!node.isPublic && !(namespace === root && node.modifier === "export")) continue;
      // A declaration that exists only to refuse its users is not part of the library.
      const written = node.kind === "variable" ? node.value : null;
      if (written?.kind === "builtin" && written.name === "compileError") continue;
      const unit = new Unit("");
      const item = session.attempt(unit, () => resolve(unit, namespace.member(name)!));
      if (item !== null) found.push({ name, namespace, span: node, item });
    }
    session.drain();
  }
  return found;
}
