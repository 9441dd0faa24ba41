/** The names by which a library's users know its declarations, as the settings spell them. */
import { decodeByteString } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import type { CheckedProgram, FunctionDeclaration, Namespace } from "./program.js";
import { isComptimeOnly } from "./queries.js";

/** Whether a name is the one that a setting means. `*` stands for any text. */
export function matchesPattern(pattern: string, name: string): boolean {
  const [first, ...others] = pattern.split("*");
  const last = others.pop();
  if (last === undefined) return name === pattern;
  let from = name.startsWith(first!) ? first!.length : -1;
  for (const piece of others) {
    const found = from === -1 ? -1 : name.indexOf(piece, from);
    from = found === -1 ? -1 : found + piece.length;
  }
  return from !== -1 && name.slice(from).endsWith(last);
}

/** A file without fields, which is a module and not a type. */
export function isFileNamespace({ parent, file }: Namespace): boolean {
  return parent === null && file.tree.root.members.every(({ kind }) => kind !== "container_field");
}

/** Whether the container is an instance of a generic type, or is declared in one. */
export function isWithinGeneric({ typeArguments, parent }: Namespace): boolean {
  return typeArguments.length > 0 || (parent !== null && isWithinGeneric(parent));
}

/** The parameters that an entry of the `instances` setting has an argument for. */
export function instanceParameters({ node, type }: FunctionDeclaration): syntax.Parameter[] {
  return node.parameters.filter((parameter, index) => {
    const known = type.parameters[index]!.type;
    return (
      parameter.isComptime || parameter.type === null || (known !== null && isComptimeOnly(known))
    );
  });
}

export function joinPath(outer: string, name: string): string {
  return outer === "" ? name : `${outer}.${name}`;
}

/**
 * The dotted paths from a root to each container that has one, shortest first. A root's is empty.
 * Only the first path of a container is followed further, since names may lead round in a circle.
 */
export function publicPaths(program: CheckedProgram): Map<Namespace, string[]> {
  const children = new Map<Namespace, [name: string | null, inner: Namespace][]>();
  const add = (outer: Namespace, name: string | null, inner: Namespace): void => {
    if (!children.has(outer)) children.set(outer, []);
    children.get(outer)!.push([name, inner]);
  };
  for (const { name, namespace, mixedInto, item } of program.publicDeclarations) {
    for (const host of mixedInto) add(host, null, namespace);
    const value = item.kind === "global" ? item.global.value : null;
    const inner = value?.kind === "type" && "namespace" in value.value && value.value.namespace;
    if (inner) add(namespace, decodeByteString(name), inner);
  }
  const paths = new Map(program.roots.map((root) => [root, [""]]));
  for (const [outer, [path]] of paths) {
    for (const [name, inner] of children.get(outer) ?? []) {
      const longer = name === null ? path! : joinPath(path!, name);
      paths.set(inner, [...new Set([...(paths.get(inner) ?? []), longer])]);
    }
  }
  return paths;
}
