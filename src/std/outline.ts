/** Finds declarations in a file's syntax by the names that the checker would give their containers. */
import type * as syntax from "../syntax/tree.js";
import { forEachChild } from "../syntax/walk.js";

export type NamedMember = syntax.Variable | syntax.FunctionNode | syntax.ContainerField;

export function namedMembers(container: syntax.Container): [name: string, member: NamedMember][] {
  return container.members.flatMap((member): [string, NamedMember][] =>
    member.kind === "comptime" || member.kind === "test" || member.name === null
      ? []
      : [[member.name.text, member]],
  );
}

/** The containers that are named after the member: a constant's value, or what a function may return. */
export function containersOf(member: NamedMember): syntax.Container[] {
  const found: syntax.Container[] = [];
  const visit = (node: syntax.Node): void => {
    if (node.kind === "container") found.push(node);
    // One that a local constant holds is named after that.
    else if (node.kind !== "variable") forEachChild(node, visit);
  };
  const start =
    member.kind === "function" ? member.body : member.kind === "variable" ? member.value : null;
  if (start !== null) visit(start);
  return found;
}

export interface Found {
  readonly container: syntax.Container;
  readonly member: NamedMember;
}

/** There can be several, as where a function returns one of two structs. */
export function findMembers(
  container: syntax.Container,
  [first, ...rest]: readonly string[],
): Found[] {
  const members = namedMembers(container).flatMap(([name, member]) =>
    name === first ? [member] : [],
  );
  return rest.length === 0
    ? members.map((member) => ({ container, member }))
    : members.flatMap(containersOf).flatMap((inner) => findMembers(inner, rest));
}
