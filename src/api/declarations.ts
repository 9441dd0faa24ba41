/**
 * The declarations of the plain API. A struct with public functions is a class. Any other container
 * is a type, or an object of its public members, or both under one name.
 */
import type { Namespace } from "../check/model/program.js";
import { isFileNamespace } from "../check/model/public-names.js";
import { isObject } from "../ir/forms.js";
import * as js from "../output/build.js";
import { isIdentifierName } from "../output/print-expression.js";
import { topLevelName } from "../output/rename.js";
import type {
  Binding,
  Declaration,
  Expression,
  NamespaceEntry,
  Property,
  PropertyType,
  TypeNode,
} from "../output/tree.js";
import { decodeByteString, type Span } from "../syntax/source.js";
import type * as syntax from "../syntax/tree.js";
import { defineClass } from "./classes.js";
import { hasPlainForm, spelledOut } from "./containers.js";
import { documentation, type Context } from "./context.js";
import { wrapFunction } from "./functions.js";
import { mappingOf } from "./mappings.js";
import type { Place } from "./places.js";
import { BIGINT, NUMBER } from "./scalars.js";
import { containerName, containerOf, identifier, isMethodOf, type Member } from "./translated.js";

/** What a container is called in the plain API. */
export interface Named {
  readonly container: Namespace;
  readonly declaration: Declaration;
  /** It is a class or an object, and not only a type. */
  readonly isValue: boolean;
  /** Makes sure that the name is a type too. */
  asType(): Binding;
}

type Of<Kind> = Extract<Member, { kind: Kind }>;

/** The globals that the plain API's types mention, and that the renamer knows nothing of. */
const GLOBAL_TYPES = ["ArrayBuffer", "IterableIterator"];

export function nameOfMember({ declaration }: Member): string {
  const name = decodeByteString(declaration.name);
  // Anything with a `then` passes for a promise.
  return name === "then" ? "then_" : name;
}

/** For the source map. A file has no line that declares it. */
export function spanOf({ parent, span }: Namespace): Span | undefined {
  return parent === null ? undefined : span;
}

/** Whether the values of a container are instances of a class. */
export function isInstance(context: Context, container: Namespace): boolean {
  return context.once("is instance", container, () => {
    const { owner, span } = container;
    const { translated } = context;
    if (owner.kind !== "struct" && owner.kind !== "opaque") return false;
    const functions = translated.surface
      .membersOf(container)
      .filter((member) => member.kind === "function");
    if (functions.some(({ instance }) => isMethodOf(instance, owner)))
      return !isFileNamespace(container);
    if (owner.kind === "opaque" || !translated.isOpen(owner) || owner.fields.length === 0)
      return false;
    const written = "members" in span ? (span as syntax.Container).members : [];
    return (
      functions.length > 0 || written.some((each) => each.kind === "function" && each.isPublic)
    );
  });
}

/** A container without a name of its own goes by that of the place where it is first met. */
export function placeOf(context: Context, container: Namespace, metAt?: Place): Place {
  return context.once("place", container, () => {
    const { surface, roots } = context.translated;
    const paths = surface.paths.get(container) ?? [];
    const own = containerName(container.owner as never);
    if (paths.length === 0 && container.name === null && metAt !== undefined)
      return context.places.at([...metAt.paths, own], metAt.isBinary);
    if (!roots.includes(container)) return context.places.at([...new Set([...paths, own])]);
    return context.places.at(isFileNamespace(container) ? paths : [own, ...paths]);
  });
}

export function placeOfMember(context: Context, host: Namespace, member: Member): Place {
  return context.places.within(placeOf(context, host), decodeByteString(member.declaration.name));
}

/** A name of the root that is being written is kept. Any other yields to those. */
function declareAt(context: Context, path: string, isOfRoot: boolean): Declaration {
  const name = path.replace(/[^\w]+/g, "_").replace(/^(?=\d|$)/, "_");
  return context.declare(GLOBAL_TYPES.includes(name) ? `${name}_` : name, !isOfRoot);
}

function declareMember(context: Context, host: Namespace, member: Member): Declaration {
  const isOfRoot = host === context.root;
  const path = isOfRoot ? nameOfMember(member) : placeOfMember(context, host, member).paths[0]!;
  return declareAt(context, path, isOfRoot);
}

/** The value of a `pub const`, or the cell of a `pub var`. */
export function globalValue(
  context: Context,
  host: Namespace,
  member: Of<"value">,
): { value: Expression; type: TypeNode } {
  const { translated } = context;
  const { global } = member;
  const { type, value: known } = global;
  const wide = translated.isWideGlobal(global);
  const place = { ...placeOfMember(context, host, member), wide, written: global.node.type };
  const path = js.string(place.paths[0]!);
  if (known?.kind === "integer" && type.kind === "comptime_int") {
    const isSafe = Number.isSafeInteger(Number(known.value));
    return isSafe
      ? { value: js.number(Number(known.value)), type: NUMBER }
      : { value: js.bigint(known.value), type: BIGINT };
  }
  if (type.kind === "comptime_float")
    return { value: translated.constant(known!, false), type: NUMBER };
  const mapping = mappingOf(context, type, place);
  const stored = js.arrow([], translated.global(global));
  if (global.node.isConst)
    return {
      value: js.helper("plainConstant", path, mapping.converter(), stored),
      type: mapping.output(),
    };
  const isWatched = isObject(type) || translated.isStoredInPlace(type);
  const store = isWatched ? [translated.storeOver(type, wide)] : [];
  return {
    value: js.helper("plainVariable", path, mapping.converter(), stored, ...store),
    type: js.recordType([{ key: "value", type: mapping.output() }]),
  };
}

/** A top-level function or constant for a member. */
function memberBinding(
  context: Context,
  host: Namespace,
  member: Of<"function" | "value">,
): Binding {
  const declaration = declareMember(context, host, member);
  const { binding, statements, comments } = declaration;
  context.add(member.kind === "function" ? "interface" : "constants", declaration);
  context.later(() => {
    if (member.kind === "function") {
      const wrapper = wrapFunction(
        context,
        member.instance,
        placeOfMember(context, host, member),
        null,
      );
      statements.push({
        kind: "function",
        binding,
        definition: wrapper.definition,
        span: member.instance.node,
      });
      comments.push(...wrapper.comments);
    } else {
      const { value, type } = globalValue(context, host, member);
      statements.push({ ...js.variable("const", binding, value, type), span: member.global.node });
      comments.push(...documentation(context.translated.documentationAt(member.global.node)));
    }
  });
  return binding;
}

/** The alias for a public name of a type that is no container, or is only a handle. */
function aliasBinding(context: Context, host: Namespace, member: Of<"type">): Binding {
  return context.once("alias", member, () => {
    const declaration = declareMember(context, host, member);
    const { binding, statements, comments } = declaration;
    context.add("interface", declaration);
    context.later(() => {
      const type = mappingOf(context, member.type, placeOfMember(context, host, member)).output();
      statements.push({ kind: "alias", binding, type, span: member.global.node });
      comments.push(...documentation(context.translated.documentationAt(member.global.node)));
    });
    return binding;
  });
}

function hasValues(
  context: Context,
  container: Namespace,
  within: readonly Namespace[] = [],
): boolean {
  if (isInstance(context, container) || isFileNamespace(container)) return true;
  return context.translated.surface.membersOf(container).some((member) => {
    const inner = member.kind === "type" ? containerOf(member.type) : null;
    if (inner === null) return member.kind !== "type";
    const outer = [...within, container];
    return !outer.includes(inner) && hasValues(context, inner, outer);
  });
}

/** What a member is at the top level. `isValue` is false for one that is only a type. */
export function bindingOfMember(
  context: Context,
  host: Namespace,
  member: Member,
): { binding: Binding; isValue: boolean } {
  if (member.kind !== "type")
    return {
      binding: context.once("member", member, () => memberBinding(context, host, member)),
      isValue: true,
    };
  const inner = containerOf(member.type);
  if (inner === null || !(hasValues(context, inner) || hasPlainForm(context, member.type)))
    return { binding: aliasBinding(context, host, member), isValue: false };
  const named = declarationOf(context, inner);
  if (isType(member)) named.asType();
  return { binding: named.declaration.binding, isValue: named.isValue };
}

/** Whether the member can stand where a type is expected, as against being only a namespace. */
function isType(member: Member): boolean {
  if (member.kind !== "type") return false;
  const inner = containerOf(member.type);
  return inner === null || !isFileNamespace(inner);
}

/** The types within a container. Those within an inner one are listed only along its first path. */
function typeEntries(context: Context, container: Namespace): NamespaceEntry[] {
  const { surface } = context.translated;
  const pathOf = (each: Namespace): string | undefined => surface.paths.get(each)?.[0];
  return surface.membersOf(container).flatMap((member) => {
    const key = nameOfMember(member);
    if (member.kind !== "type" || !isIdentifierName(key) || topLevelName(key) !== key) return [];
    const inner = containerOf(member.type);
    const isOwn = inner !== null && pathOf(inner) === `${pathOf(container)}.${key}`;
    const types = isOwn ? typeEntries(context, inner) : [];
    const target = isType(member) ? bindingOfMember(context, container, member).binding : null;
    return target === null && types.length === 0 ? [] : [{ key, target, types }];
  });
}

/** Gives `Outer.Inner` its meaning as a type. */
function addTypeMembers(context: Context, { container, declaration }: Named): void {
  const { binding, statements } = declaration;
  const types = typeEntries(context, container);
  if (types.length > 0) statements.push({ kind: "namespace", binding, types });
}

/** An object holds only what exists already, so it leaves out a member that leads back to itself. */
function defineObject(context: Context, { container, declaration }: Named): void {
  const { roots, surface } = context.translated;
  context.unfinished.add(container);
  const properties = surface.membersOf(container).flatMap((member): (Property & PropertyType)[] => {
    const inner = member.kind === "type" ? containerOf(member.type) : null;
    if (
      inner !== null &&
      (context.unfinished.has(inner) || (roots.includes(inner) && isFileNamespace(inner)))
    )
      return [];
    const { binding, isValue } = bindingOfMember(context, container, member);
    const type = { kind: "typeof", binding } as const;
    const key = nameOfMember(member);
    return isValue ? [{ key, value: js.reference(binding), type, isReadonly: true }] : [];
  });
  context.unfinished.delete(container);
  const object = js.variable(
    "const",
    declaration.binding,
    js.object(properties),
    js.recordType(properties),
  );
  declaration.statements.push({ ...object, span: spanOf(container) });
  context.add("namespaces", declaration);
}

function nameOfContainer(
  context: Context,
  container: Namespace,
): [name: string, isOfRoot: boolean] {
  const own = context.translated.surface
    .membersOf(context.root)
    .find((member) => member.kind === "type" && member.type === container.owner);
  if (own !== undefined) return [identifier(own.declaration.name), true];
  return [placeOf(context, container).paths.find((path) => path !== "")!, false];
}

export function declarationOf(context: Context, container: Namespace): Named {
  let isNew = false;
  const named = context.once("named", container, (): Named => {
    isNew = true;
    const declaration = declareAt(context, ...nameOfContainer(context, container));
    const { binding, statements } = declaration;
    const { owner } = container;
    const defineType = (): void => {
      const type = hasPlainForm(context, owner)
        ? spelledOut(context, owner, "output")
        : mappingOf(context, owner, placeOf(context, container)).output();
      statements.unshift({ kind: "alias", binding, type, span: spanOf(container) });
    };
    const asType = (): Binding => {
      if (!isInstance(context, container))
        context.once("type", container, () => context.later(defineType));
      return binding;
    };
    declaration.exported = true;
    declaration.comments.push(...documentation(context.translated.documentationOf(container)));
    return { container, declaration, isValue: hasValues(context, container), asType };
  });
  if (!isNew) return named;
  if (named.isValue && !isInstance(context, container)) defineObject(context, named);
  else context.add("interface", named.declaration);
  context.later(() => {
    if (isInstance(context, container)) defineClass(context, named);
    addTypeMembers(context, named);
  });
  // A later root may need the type, and cannot add to this module.
  if (!isFileNamespace(container)) named.asType();
  return named;
}
