/** The mappings of numbers, bools and errors. */
import { typeName } from "../check/model/type-name.js";
import type { ErrorSetType, FloatType, IntegerType, Type } from "../check/model/types.js";
import { isWord } from "../ir/forms.js";
import { rangeOfType } from "../ir/intervals.js";
import * as js from "../output/build.js";
import type { Expression, TypeNode } from "../output/tree.js";
import { decodeByteString } from "../syntax/source.js";
import type { Context, Mapping } from "./context.js";
import { capitalize, shortName } from "./translated.js";

export const NUMBER = js.keywordType("number");
export const BIGINT = js.keywordType("bigint");

const LONGEST_TYPE_NAME = 120;

/** The Zig type, as messages give it. */
export function nameOf(type: Type): string {
  const name = decodeByteString(typeName(type));
  return name.length > LONGEST_TYPE_NAME ? `${name.slice(0, LONGEST_TYPE_NAME)}…` : name;
}

export function labelOf(type: Type): Expression {
  return js.string(nameOf(type));
}

/** The converter of a type. `variant` tells apart the converters of one type. */
export function converterOf(
  context: Context,
  type: Type,
  variant: unknown,
  make: () => Expression,
): Expression {
  return context.converter(
    `${type.id} ${JSON.stringify(variant)}`,
    capitalize(shortName(type)),
    make,
  );
}

export function symmetric(type: TypeNode, converter: () => Expression): Mapping {
  return { input: () => type, output: () => type, converter, isSymmetric: true };
}

export function integerMapping(context: Context, type: IntegerType, wide: boolean): Mapping {
  const { minimum, maximum } = rangeOfType(type);
  const label = labelOf(type);
  const isNumber = type.bits <= 32 || (isWord(type) && !wide);
  const safe = BigInt(Number.MAX_SAFE_INTEGER);
  const bounds = isNumber
    ? [minimum < -safe ? -safe : minimum, maximum > safe ? safe : maximum].map((each) =>
        js.number(Number(each)),
      )
    : [minimum, maximum].map(js.bigint);
  const kind = isNumber ? "Integer" : isWord(type) ? "WideWord" : "BigInteger";
  const mapping: Mapping = {
    ...symmetric(NUMBER, () =>
      converterOf(context, type, kind, () => js.helper(`plain${kind}`, label, ...bounds)),
    ),
    isUnchanged: true,
    check: (value, place) => js.helper(`check${kind}`, value, ...bounds, label, place),
  };
  if (kind !== "BigInteger") return mapping;
  return {
    ...mapping,
    input: () => js.unionType(BIGINT, NUMBER),
    output: () => BIGINT,
    isSymmetric: false,
  };
}

export function floatMapping(context: Context, type: FloatType): Mapping {
  const { bits } = type;
  const label = labelOf(type);
  const make = (): Expression =>
    bits === 80 || bits === 128
      ? js.helper("plainLongFloat", label, js.prelude(`f${bits}`))
      : js.helper("plainFloat", label, js.number(bits));
  const mapping = symmetric(NUMBER, () => converterOf(context, type, null, make));
  if (bits === 80 || bits === 128) return mapping;
  return {
    ...mapping,
    isUnchanged: true,
    check(value, place) {
      const checked = js.helper("checkFloat", value, label, place);
      return bits === 64 ? checked : js.helper(`f${bits}`, checked);
    },
  };
}

export function boolMapping(context: Context): Mapping {
  const converter = (): Expression =>
    context.converter("bool", "Bool", () => js.helper("plainBool"));
  return {
    ...symmetric(js.keywordType("boolean"), converter),
    isUnchanged: true,
    check: (value, place) => js.helper("checkBool", value, place),
  };
}

export function voidMapping(context: Context, keyword: "void" | "never"): Mapping {
  const converter = (): Expression =>
    context.converter("void", "Void", () => js.helper("plainVoid"));
  return { ...symmetric(js.keywordType(keyword), converter), isUnchanged: true };
}

export function namesType(names: readonly string[]): TypeNode {
  return js.unionType(...names.map((name) => js.keywordType(js.quote(name))));
}

/** Null for `anyerror`. */
export function errorNamesOf({ names }: ErrorSetType): string[] | null {
  return names?.map(decodeByteString).sort() ?? null;
}

export function errorSetMapping(context: Context, type: ErrorSetType): Mapping {
  const names = errorNamesOf(type);
  const known = names === null ? [] : [js.array(names.map(js.string))];
  return symmetric(names === null ? js.keywordType("string") : namesType(names), () =>
    converterOf(context, type, null, () => js.helper("plainErrorSet", labelOf(type), ...known)),
  );
}
