/** A packed struct or union is its integer. Named functions read, replace and combine its fields. */
import { bitOffsetOf, bitSizeOf } from "../../check/layout.js";
import { integerType } from "../../check/model/intern.js";
import type { StructType, UnionType } from "../../check/model/types.js";
import { integerOf } from "../../lower/representation.js";
import { fromBits, toBits } from "../body/bit-casts.js";
import type { Emitter } from "../emitter.js";
import { capitalize, containerName, fieldKey, identifier } from "../names.js";
import * as js from "../output/build.js";
import type { Expression, Parameter, TypeNode } from "../output/tree.js";
import { fieldTypeOf, runtimeFields, typeOf } from "../types.js";

export type Packed = StructType | UnionType;

export function fieldBitOffset(type: Packed, index: number): number {
  return type.kind === "struct" ? bitOffsetOf(type, index) : 0;
}

function isBig(type: Packed): boolean {
  return integerOf(type)!.bits > 32;
}

function mask(value: bigint, big: boolean): Expression {
  return js.literal(`${value > 9n ? `0x${value.toString(16)}` : value}${big ? "n" : ""}`);
}

function declareFunction(
  emitter: Emitter,
  type: Packed,
  name: string,
  build: () => [Parameter[], TypeNode, Expression],
): Expression {
  return js.reference(
    emitter.once("packed", `${type.id} ${name}`, () => {
      const { file, span } = type.namespace!;
      const declaration = emitter.declare(name, emitter.moduleOf(file), span.start + 1, true);
      const [parameters, result, value] = build();
      declaration.statements.push({
        kind: "function",
        binding: declaration.binding,
        definition: { parameters, result, body: [js.returns(value)] },
      });
      return declaration.binding;
    }),
  );
}

/** A field's value, moved to its place in the whole. */
function placed(emitter: Emitter, type: Packed, index: number, value: Expression): Expression {
  const field = type.fields[index]!.type;
  const offset = fieldBitOffset(type, index);
  let bits = toBits(emitter, value, field, emitter.lowered.widths.ofField(type, index));
  if (isBig(type) && bitSizeOf(field) <= 32) bits = js.call(js.literal("BigInt"), bits);
  return offset === 0
    ? bits
    : js.binary(bits, "<<", js.literal(`${offset}${isBig(type) ? "n" : ""}`));
}

function unsigned(type: Packed, value: Expression): Expression {
  return integerOf(type)!.bits === 32 ? js.binary(value, ">>>", js.number(0)) : value;
}

export function packedGetter(emitter: Emitter, type: Packed, index: number): Expression {
  const { name, type: field } = type.fields[index]!;
  return declareFunction(
    emitter,
    type,
    `${containerName(type)}_${identifier(name)}${name === "_" ? index : ""}`,
    () => {
      const whole = js.temporary("bits");
      const big = isBig(type);
      const offset = fieldBitOffset(type, index);
      const size = bitSizeOf(field);
      let bits = js.reference(whole);
      if (offset > 0)
        bits = js.binary(bits, big ? ">>" : ">>>", js.literal(`${offset}${big ? "n" : ""}`));
      if (offset + size < integerOf(type)!.bits || size === 0)
        bits = js.binary(bits, "&", mask((1n << BigInt(size)) - 1n, big));
      if (big && size <= 32) bits = js.call(js.literal("Number"), bits);
      const value = fromBits(
        emitter,
        bits,
        integerType(false, size),
        field,
        emitter.lowered.widths.ofField(type, index),
      );
      return [
        [{ binding: whole, type: typeOf(emitter, type, false) }],
        fieldTypeOf(emitter, type, index),
        value,
      ];
    },
  );
}

export function packedSetter(emitter: Emitter, type: Packed, index: number): Expression {
  const { name, type: field } = type.fields[index]!;
  return declareFunction(
    emitter,
    type,
    `${containerName(type)}_with${capitalize(identifier(name))}`,
    () => {
      const [whole, value] = [js.temporary("bits"), js.temporary("value")];
      const own = ((1n << BigInt(bitSizeOf(field))) - 1n) << BigInt(fieldBitOffset(type, index));
      const kept = js.binary(js.reference(whole), "&", js.unary("~", mask(own, isBig(type))));
      const result = typeOf(emitter, type, false);
      const parameters = [
        { binding: whole, type: result },
        { binding: value, type: fieldTypeOf(emitter, type, index) },
      ];
      return [
        parameters,
        result,
        unsigned(type, js.binary(kept, "|", placed(emitter, type, index, js.reference(value)))),
      ];
    },
  );
}

/** The function that makes a packed struct from all its fields. */
export function packedMaker(emitter: Emitter, type: StructType): Expression {
  return declareFunction(emitter, type, `pack${capitalize(containerName(type))}`, () => {
    const fields = js.temporary("fields");
    const indexes = runtimeFields(emitter, type);
    const properties = indexes.map((index) => ({
      key: fieldKey(type, index),
      type: fieldTypeOf(emitter, type, index),
    }));
    const parts = indexes.map((index) =>
      placed(emitter, type, index, js.member(js.reference(fields), fieldKey(type, index))),
    );
    const joined =
      parts.length === 0
        ? js.number(0)
        : parts.reduce((left, right) => js.binary(left, "|", right));
    return [
      [{ binding: fields, type: js.recordType(properties) }],
      typeOf(emitter, type, false),
      unsigned(type, joined),
    ];
  });
}
