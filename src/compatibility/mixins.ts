/** `usingnamespace`: the declarations that a container takes from others. */
import { fail, note, quoted } from "../check/core/errors.js";
import {
  type ContainerNamespace,
  type Member,
  namespaceOf,
} from "../check/declarations/namespace.js";
import type { ByteString, Span } from "../syntax/source.js";
import { publicMixins } from "./syntax/rewrite.js";
import { MIXIN_PREFIX } from "./syntax/tokens.js";

/** An operand may name the container's other members while it is being evaluated. */
const underWay = new WeakSet<Member>();
const mixinNames = new WeakMap<object, ByteString[]>();

function directMixins(owner: ContainerNamespace, from: Span | null): ContainerNamespace[] {
  let names = mixinNames.get(owner.declarations);
  if (names === undefined) {
    names = [...owner.declarations.keys()].filter((name) => name.startsWith(MIXIN_PREFIX));
    mixinNames.set(owner.declarations, names);
  }
  return names.flatMap((name) => {
    const member = owner.member(name)!;
    const isVisible = publicMixins.has(member.node) || member.node.file === from?.file;
    if (!isVisible || underWay.has(member)) return [];
    underWay.add(member);
    try {
      const value = member.value!;
      if (value.kind !== "type")
        fail(member.node, `expected type 'type', found ${quoted(value.type)}`);
      return (
        namespaceOf(value.value) ??
        fail(member.node, `type ${quoted(value.value)} has no namespace`)
      );
    } finally {
      underWay.delete(member);
    }
  });
}

/** Every container mixed into `owner`, however indirectly, as the code at `from` sees them. */
export function mixinsOf(owner: ContainerNamespace, from: Span | null): ContainerNamespace[] {
  const reached = new Set([owner]);
  for (const each of reached) for (const mixin of directMixins(each, from)) reached.add(mixin);
  return [...reached].slice(1);
}

export function mixedMember(
  owner: ContainerNamespace,
  span: Span,
  memberOf: (namespace: ContainerNamespace) => Member | null,
): Member | null {
  const found = mixinsOf(owner, span)
    .map(memberOf)
    .filter((member) => member !== null)
    .filter(({ node }) => node.isPublic || node.file === span.file);
  if (found.length > 1) {
    fail(
      span,
      "ambiguous reference",
      found.map(({ node }) => note(node, "declared here")),
    );
  }
  return found[0] ?? null;
}
