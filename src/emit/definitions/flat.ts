/** The reading and writing of structs that allocators keep as bytes. See `flatElements` in the prelude. */
import { offsetOf, sizeOf } from "../../check/layout.js";
import { types } from "../../check/model/intern.js";
import type { ArrayType, Type } from "../../check/model/types.js";
import { isWord } from "../../ir/forms.js";
import * as js from "../../output/build.js";
import type { Expression, FunctionBody, Statement, TypeNode } from "../../output/tree.js";
import { accessorOf, isRecord, isShortBytes } from "../../representation/flat.js";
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
  if (isRecord(type)) {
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
  if (!isRecord(type)) {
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

/** The `flat` of the type's shape. */
export function flatElementsOf(emitter: Emitter, type: Type): Expression {
  return emitter.once("flat elements", type, () => {
    const own = typeOf(emitter, type, false);
    const declare = (
      verb: string,
      result: TypeNode,
      build: (access: Access, value: Expression) => Statement[],
    ): Expression => {
      const [data, at, value] = [js.temporary("data"), js.temporary("at"), js.temporary("value")];
      const access: Access = (method, number, offset, ...given) =>
        js.method(
          js.reference(data),
          `${method}${accessorOf(number)}`,
          offset === 0 ? js.reference(at) : js.binary(js.reference(at), "+", js.number(offset)),
          ...given,
          ...(sizeOf(number) > 1 ? [js.TRUE] : []),
        );
      const definition: FunctionBody = {
        parameters: [
          { binding: data, type: js.keywordType("DataView") },
          { binding: at, type: js.keywordType("number") },
          ...(result === own ? [] : [{ binding: value, type: own }]),
        ],
        result,
        body: build(access, js.reference(value)),
      };
      const name = verb + capitalize(shortName(type));
      const { binding, statements } = emitter.declare(name, emitter.supportModule(type), 0, true);
      statements.push({ kind: "function", binding, definition });
      return js.reference(binding);
    };
    return js.helper(
      "flatElements",
      js.number(sizeOf(type)),
      declare("read", own, (access) => [js.returns(read(emitter, access, type, 0))]),
      declare("write", js.keywordType("void"), (access, value) =>
        write(emitter, access, type, 0, value),
      ),
    );
  });
}
