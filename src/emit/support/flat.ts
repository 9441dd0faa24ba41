/** The reading and writing of structs that allocators keep as bytes. See `flatElements` in the prelude. */
import { offsetOf, sizeOf } from "../../check/layout.js";
import { types } from "../../check/model/intern.js";
import type { ArrayType, Type } from "../../check/model/types.js";
import { integerOf, isObject, isWord } from "../../ir/forms.js";
import * as js from "../../output/build.js";
import type { Expression, FunctionBody, Statement } from "../../output/tree.js";
import { accessorOf, isShortBytes } from "../../representation/flat.js";
import { instantiate, runtimeFields } from "../declarations/classes.js";
import type { Emitter } from "../emitter.js";
import { capitalize, fieldKey, shortName } from "../names.js";
import { typeOf } from "../types.js";

/** Where each word of such an array begins, and the numbers that make it up, lowest first. */
function wordsOf({ length }: ArrayType): { at: number; pieces: Type[] }[] {
  const piecesOf = [[types.u8], [types.u16], [types.u16, types.u8]];
  return Array.from({ length: Math.ceil(length / 4) }, (_, index) => ({
    at: 4 * index,
    pieces: piecesOf[length - 4 * index - 1] ?? [types.i32],
  }));
}

/** Calls one of the view's methods, for the number that lies `offset` bytes into the element. */
type Access = (
  verb: "get" | "set",
  type: Type,
  offset: number,
  ...value: Expression[]
) => Expression;

function read(emitter: Emitter, access: Access, type: Type, offset: number): Expression {
  if (type.kind === "struct" && isObject(type)) {
    const properties = runtimeFields(emitter, type).map((index) => ({
      key: fieldKey(type, index),
      value: read(emitter, access, type.fields[index]!.type, offset + offsetOf(type, index)),
    }));
    return instantiate(emitter, type, properties);
  }
  if (isShortBytes(type)) {
    const words = wordsOf(type).map(({ at, pieces: [low, high] }) => {
      const word = access("get", low!, offset + at);
      return high === undefined
        ? word
        : js.binary(
            word,
            "|",
            js.binary(access("get", high, offset + at + 2), "<<", js.number(16)),
          );
    });
    return js.construct(js.prelude("ShortBytes"), js.number(type.length), ...words);
  }
  const number = access("get", type, offset);
  if (type.kind === "bool") return js.binary(number, "!==", js.number(0));
  if (isWord(type)) return js.helper("compact", number);
  return type.kind === "enum" ? js.cast(number, typeOf(emitter, type, false)) : number;
}

function write(
  emitter: Emitter,
  access: Access,
  type: Type,
  offset: number,
  value: Expression,
): Statement[] {
  if (isShortBytes(type)) {
    return wordsOf(type).flatMap(({ at, pieces }) => {
      // An engine forgets that `data` is a view if a branch comes between it and its arguments.
      const word = js.temporary("word");
      return [
        js.variable("const", word, js.helper("wordOfBytes", value, js.number(at))),
        ...pieces.map((piece, index) =>
          js.run(
            access(
              "set",
              piece,
              offset + at + 2 * index,
              index === 0 ? js.reference(word) : js.binary(js.reference(word), ">>", js.number(16)),
            ),
          ),
        ),
      ];
    });
  }
  if (type.kind !== "struct" || !isObject(type)) {
    const number = type.kind === "bool" ? js.unary("+", value) : value;
    return [js.run(access("set", type, offset, number))];
  }
  return runtimeFields(emitter, type).flatMap((index) =>
    write(
      emitter,
      access,
      type.fields[index]!.type,
      offset + offsetOf(type, index),
      js.member(value, fieldKey(type, index)),
    ),
  );
}

type Verb = "read" | "write";

/** The function that reads such a struct from a `DataView`, or writes one there. */
export function codecOf(emitter: Emitter, type: Type, verb: Verb): Expression {
  return emitter.once(`codec to ${verb}`, type, () => {
    const own = typeOf(emitter, type, false);
    const [data, at, value] = [js.temporary("data"), js.temporary("at"), js.temporary("value")];
    const access: Access = (method, number, offset, ...given) =>
      js.method(
        js.reference(data),
        `${method}${accessorOf(number)}`,
        offset === 0 ? js.reference(at) : js.binary(js.reference(at), "+", js.number(offset)),
        ...given,
        ...(sizeOf(number) > 1 ? [js.TRUE] : []),
      );
    const parameters = [
      { binding: data, type: js.keywordType("DataView") },
      { binding: at, type: js.keywordType("number") },
    ];
    const definition: FunctionBody =
      verb === "read"
        ? { parameters, result: own, body: [js.returns(read(emitter, access, type, 0))] }
        : {
            parameters: [...parameters, { binding: value, type: own }],
            result: js.keywordType("void"),
            body: write(emitter, access, type, 0, js.reference(value)),
          };
    const name = verb + capitalize(shortName(type));
    const { binding, statements } = emitter.declare(name, emitter.supportModule(type), 0, true);
    statements.push({ kind: "function", binding, definition });
    return js.reference(binding);
  });
}

/** The `flat` of the type's shape. */
export function flatElementsOf(emitter: Emitter, type: Type): Expression {
  const codecs = [codecOf(emitter, type, "read"), codecOf(emitter, type, "write")];
  return js.helper("flatElements", js.number(sizeOf(type)), ...codecs);
}

/** Whether those functions give the very bytes that Zig has for the type. An `f32` could lose a NaN's. */
export function hasExactCodec(type: Type): boolean {
  if (type.kind !== "struct" || type.layout !== "extern" || type.fields.length === 0) return false;
  const isExact = (part: Type): boolean =>
    part.kind === "float"
      ? part.bits === 64
      : !isWord(part) && accessorOf(part) !== null && integerOf(part)?.bits === 8 * sizeOf(part);
  return type.fields.every((field) => isExact(field.type) || hasExactCodec(field.type));
}
