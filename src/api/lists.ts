/** The mappings of slices, arrays, vectors and many-pointers. */
import { types } from "../check/model/intern.js";
import type { Type } from "../check/model/types.js";
import type { Value } from "../check/model/values.js";
import { isWord, storageOf } from "../ir/forms.js";
import * as js from "../output/build.js";
import type { Expression, Property, TypeNode } from "../output/tree.js";
import type { Context, Mapping } from "./context.js";
import type { Place } from "./places.js";
import { converterOf, labelOf } from "./scalars.js";

/** What sets one kind of list apart from the others. */
export interface List {
  readonly type: Type;
  readonly element: Type;
  readonly sentinel: Value | null;
  readonly length?: number;
  /** An array or a vector itself, as against a pointer or a slice. */
  readonly isValue?: boolean;
  readonly isMutable?: boolean;
  /** It has no length, and ends at its sentinel. */
  readonly isUnbounded?: boolean;
}

/** The properties of a converter's form. A flag that is false is left out. */
export function formOf(
  entries: Record<string, Expression | boolean | null | undefined>,
): Expression {
  const properties = Object.entries(entries).flatMap(([key, value]): Property[] =>
    value ? [{ key, value: value === true ? js.TRUE : value }] : [],
  );
  return js.object(properties);
}

function ownedArray(name: string): TypeNode {
  return js.keywordType(`${name}<ArrayBuffer>`);
}

/** A slice of `u8` is text. An array of them is not, unless it is a string literal. */
export function isText({ element, length, isValue, isMutable, sentinel }: List): boolean {
  const isLiteral = isValue !== true && isMutable !== true && sentinel !== null;
  return element === types.u8 && (length === undefined || isLiteral);
}

export function textMapping(context: Context, list: List, { isBinary }: Place): Mapping {
  const { type, isMutable, isUnbounded, length } = list;
  const sentinel = list.sentinel?.kind === "integer" && js.number(Number(list.sentinel.value));
  const form = {
    isBinary,
    isMutable,
    sentinel,
    isUnbounded,
    length: length !== undefined && js.number(length),
  };
  const name = isBinary ? "Binary" : "Text";
  return {
    input: () => js.preludeType("TextOrBytes"),
    output: () => (isBinary ? ownedArray("Uint8Array") : js.keywordType("string")),
    converter: () =>
      context.converter(`${type.id} ${JSON.stringify(form)}`, name, () =>
        js.helper("plainText", labelOf(type), formOf(form)),
      ),
  };
}

/** The typed array that a list of such elements comes out as, if there is one. */
function typedArrayFor(element: Type): string | null {
  if (element.kind === "float") return element.bits <= 32 ? "Float32Array" : "Float64Array";
  if (element.kind !== "integer") return null;
  return isWord(element) ? "Float64Array" : (storageOf(element)?.array ?? null);
}

export function listMapping(
  context: Context,
  list: List,
  element: Mapping,
  { wide }: Place,
): Mapping {
  const { type, length, sentinel, isValue, isMutable, isUnbounded } = list;
  const { translated } = context;
  const array = typedArrayFor(list.element);
  const isStored = array !== null && array === storageOf(list.element)?.array;
  const bits = list.element.kind === "integer" ? list.element.bits : 64;
  const make = (inner: Expression): Expression =>
    js.helper(
      "plainList",
      labelOf(type),
      formOf({
        element: inner,
        make: translated.listMaker(list.element, wide),
        array: array !== null && js.literal(array),
        isStored,
        isNarrower: isStored && ![8, 16, 32, 64].includes(bits),
        length: length !== undefined && js.number(length),
        isValue,
        isMutable,
        sentinel: sentinel && translated.constant(sentinel, wide),
        isUnbounded,
      }),
    );
  return {
    input: () =>
      js.unionType(...(array === null ? [] : [js.keywordType(array)]), {
        kind: "list",
        element: element.input(),
        isReadonly: isMutable !== true,
      }),
    output: () =>
      array === null ? { kind: "list", element: element.output() } : ownedArray(array),
    converter() {
      const inner = element.converter();
      return converterOf(context, type, [context.identityOf(inner), isUnbounded], () =>
        make(inner),
      );
    },
  };
}
