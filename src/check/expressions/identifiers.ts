/** Finds what a name means: a primitive, a local, or a declaration of an enclosing container. */
import { ownPlace } from "../declarations/threads.js";
import type { ByteString, Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { fail } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { constant, localNode } from "../core/nodes.js";
import { Scope } from "../core/scope.js";
import { NULL, boolValue, typeValue, undefinedValue } from "../core/values.js";
import { DeclaredGlobal } from "../declarations/global.js";
import type { Member } from "../declarations/namespace.js";
import { constantTarget } from "../memory/allocations.js";
import { integerType, types } from "../model/intern.js";
import type { Expression } from "../model/nodes.js";
import { typeName } from "../model/type-name.js";
import type { Value } from "../model/values.js";
import { Place, load, valuePlace } from "./places.js";

const PRIMITIVES = new Map<ByteString, Value>([
  ["true", boolValue(true)],
  ["false", boolValue(false)],
  ["null", NULL],
  ["undefined", undefinedValue(types.undefined)],
  ...Object.values(types).map((type): [string, Value] => [typeName(type), typeValue(type)]),
]);

export function primitiveNamed(node: syntax.Identifier): Value | null {
  if (node.quoted) return null;
  const { name } = node;
  const known = PRIMITIVES.get(name);
  if (known !== undefined) return known;
  const digit = name.charCodeAt(1);
  if (!(digit >= 48 && digit <= 57) || !/^[iu]\d+$/.test(name)) return null;
  const value = typeValue(integerType(name.startsWith("i"), Number(name.slice(1))));
  PRIMITIVES.set(name, value);
  return value;
}

export function memberPlace(member: Member, span: Span): Place {
  const target = member.targetAt(span);
  if (!(member instanceof DeclaredGlobal)) return new Place(target.type, span, true, target);
  const place = new Place(target.type, span, member.node.isConst, target);
  place.origin = member;
  const { session } = member.namespace;
  // A variable's initial value is checked even if the code that names it is folded away.
  if (!member.node.isConst) session.reference(session.current, member.unit, span);
  if (member.node.alignment !== null) place.attributes = { alignment: member.alignment };
  return place;
}

/** A local's scope, or a declaration. `isOuter` is set for a local from outside the container. */
function resolve(
  frame: Frame,
  node: syntax.Identifier,
): { found: Scope | Member; isOuter: boolean } {
  const { name } = node;
  let isOuter = false;
  for (let scope: Scope | null = frame.scope; scope !== null; scope = scope.parent) {
    scope = Scope.find(scope, name);
    if (scope.name !== null) return { found: scope, isOuter };
    const member = scope.namespace.member(name);
    if (member !== null) return { found: member, isOuter };
    isOuter = true;
  }
  const mixedIn = frame.session.options.dialect?.undeclared(frame, node);
  if (mixedIn) return { found: mixedIn, isOuter };
  return fail(node, `use of undeclared identifier '${name}'`);
}

function placeOf(
  frame: Frame,
  found: Scope | Member,
  isOuter: boolean,
  node: syntax.Identifier,
): Place {
  if ("node" in found) return ownPlace(frame, found, node);
  const { value, local, alignment } = found;
  let place: Place;
  if (value !== null) {
    place = new Place(value.type, node, true, (found.target ??= constantTarget(value)));
    place.origin = isOuter ? null : local;
  } else if (local === null) place = new Place(found.target!.type, node, false, found.target!);
  else {
    if (isOuter && !frame.isInTypeOf) {
      const where = frame.function === null ? "outside function scope" : "from inner function";
      const notes =
        frame.function === null
          ? []
          : [{ span: local.span, message: "declared runtime-known here" }];
      fail(node, `'${node.name}' not accessible ${where}`, notes);
    }
    place = new Place(local.type, node, local.isConst, localNode(local, node));
  }
  if (alignment !== null) place.attributes = { alignment };
  return place;
}

export function identifierPlace(frame: Frame, node: syntax.Identifier): Place {
  const primitive = primitiveNamed(node);
  if (primitive !== null) return valuePlace(constant(primitive, node));
  const { found, isOuter } = resolve(frame, node);
  return placeOf(frame, found, isOuter, node);
}

export function checkIdentifier(frame: Frame, node: syntax.Identifier): Expression {
  const primitive = primitiveNamed(node);
  if (primitive !== null) return constant(primitive, node);
  const { found, isOuter } = resolve(frame, node);
  if (!("node" in found) && found.value !== null) {
    return constant(found.value, node, isOuter ? null : found.local);
  }
  return load(frame, placeOf(frame, found, isOuter, node));
}
