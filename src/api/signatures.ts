/** Which of a function's parameters its callers pass, and the mapping of function pointers. */
import { isComptimeOnly } from "../check/model/queries.js";
import type { FunctionType, PointerType, Type } from "../check/model/types.js";
import { isWord } from "../ir/forms.js";
import * as js from "../output/build.js";
import { isReserved } from "../output/rename.js";
import type { Expression, TypeNode } from "../output/tree.js";
import type * as syntax from "../syntax/tree.js";
import type { Context, Mapping } from "./context.js";
import { formOf } from "./lists.js";
import { mappingOf, nullable, resultMapping, sliceMapping } from "./mappings.js";
import type { Place } from "./places.js";
import { converterOf, labelOf } from "./scalars.js";
import { identifier } from "./translated.js";

export interface ZigParameter {
  /** Null where the Zig gives it none. */
  readonly name: string | null;
  readonly type: Type;
  readonly wide: boolean;
  readonly written: syntax.Node | null;
}

export interface PlainParameter {
  readonly name: string;
  readonly mapping: Mapping;
  /** A `length` is that of the many-pointer before it. */
  readonly role: "passed" | "supplied" | "length";
}

const LIKE_A_LENGTH = /len|size|count|num|cap|amount|bytes$|^n([_A-Z]|$)|^nb?[a-z]+s$/i;
const LIKE_A_POSITION =
  /^(i|j|at|from|to|start|end|begin|first|last|stride|step|seed|value)$|index|idx|offset|pos/i;

/** Nothing but its name tells a length from any other integer. A `usize` gets the benefit of the doubt. */
function isLengthOf(pointer: PointerType, { name, type }: ZigParameter): boolean {
  if (type.kind !== "integer" || LIKE_A_POSITION.test(name ?? "")) return false;
  return LIKE_A_LENGTH.test(name ?? "") || (isWord(type) && pointer.sentinel === null);
}

function manyPointerIn(type: Type | undefined): PointerType | null {
  const present = type?.kind === "optional" ? type.child : type;
  if (present?.kind !== "pointer" || present.size === "one" || present.size === "slice")
    return null;
  return present === type || present.size === "many" ? present : null;
}

export function plainParameters(
  context: Context,
  parameters: readonly ZigParameter[],
  owner: Place,
): PlainParameter[] {
  const isLength = parameters.map((parameter, index) => {
    const pointer = manyPointerIn(parameters[index - 1]?.type);
    return pointer !== null && pointer.child.kind !== "anyopaque" && isLengthOf(pointer, parameter);
  });
  return parameters.map(({ name: given, type, wide, written }, index): PlainParameter => {
    const name = given === null || given === "_" ? `argument${index + 1}` : identifier(given);
    const place = context.places.within(owner, name, wide, written);
    if (isLength[index + 1] === true) {
      const pointer = manyPointerIn(type)!;
      const slice = sliceMapping(context, pointer, place);
      const mayBeNull = pointer !== type || pointer.size === "c";
      return { name, mapping: mayBeNull ? nullable(context, type, slice) : slice, role: "passed" };
    }
    const mapping = mappingOf(context, type, place);
    const role = isLength[index] ? "length" : mapping.supply === undefined ? "passed" : "supplied";
    return { name, mapping, role };
  });
}

/** The function type in `?*const fn (name: T) R`, if it is written out. */
function writtenSignature(node: syntax.Node | null): syntax.FunctionNode | null {
  if (node?.kind === "pointer_type" || node?.kind === "optional_type")
    return writtenSignature(node.child);
  return node?.kind === "function" ? node : null;
}

/** Null for a function that JavaScript can neither call nor be. */
export function functionMapping(
  context: Context,
  pointer: PointerType,
  type: FunctionType,
  place: Place,
): Mapping | null {
  const { returnType } = type;
  const isRuntime = (each: Type | null): each is Type => each !== null && !isComptimeOnly(each);
  if (!isRuntime(returnType) || type.isVariadic || pointer.size !== "one") return null;
  if (!type.parameters.every((each) => isRuntime(each.type) && !each.isComptime)) return null;
  const { translated } = context;
  const declared = writtenSignature(place.written)?.parameters;
  const parameters = plainParameters(
    context,
    type.parameters.map((parameter, index) => ({
      name: declared?.[index]?.name?.text ?? null,
      type: parameter.type!,
      wide: translated.isWideInSignature(type, index),
      written: declared?.[index]?.type ?? null,
    })),
    place,
  );
  const resultPlace = { ...place, wide: translated.isWideInSignature(type, -1), written: null };
  const result = mappingOf(context, returnType, resultPlace);
  // A callback fails by throwing, so the error is not in the type of its result.
  const success = resultMapping(
    context,
    returnType.kind === "error_union" ? returnType.payload : returnType,
    resultPlace,
  );
  const passed = parameters.filter(({ role }) => role === "passed");
  const callable = (typeOf: (mapping: Mapping) => TypeNode, gives: TypeNode): TypeNode => ({
    kind: "callable",
    parameters: passed.map(({ mapping }) => typeOf(mapping)),
    names: passed.map(({ name }) => (isReserved(name) ? `${name}_` : name)),
    result: gives,
  });
  return {
    input: () => callable((mapping) => mapping.lent?.() ?? mapping.output(), success.input()),
    output: () => callable((mapping) => mapping.input(), result.output()),
    converter(): Expression {
      const inner = [...parameters.map(({ mapping }) => mapping.converter()), result.converter()];
      const forms = parameters.map(({ name, role }, index) =>
        formOf({ name: js.string(name), as: inner[index]!, isLength: role === "length" }),
      );
      const variant = [
        inner.map((each) => context.identityOf(each)),
        parameters.map(({ name }) => name),
      ];
      return converterOf(context, type, variant, () =>
        js.helper("plainFunction", labelOf(pointer), js.array(forms), inner.at(-1)!),
      );
    },
  };
}
