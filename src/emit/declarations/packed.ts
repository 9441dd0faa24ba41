/** A packed struct or union is its integer. Named functions read, replace and combine its fields. */
import { bitOffsetOf, bitSizeOf } from "../../check/layout.js";
import { integerType, types } from "../../check/model/intern.js";
import type { IntegerType, StructType, UnionType } from "../../check/model/types.js";
import { integerOf } from "../../ir/forms.js";
import { range, rangeOfType } from "../../ir/intervals.js";
import * as js from "../../output/build.js";
import type { Expression, Parameter, TypeNode } from "../../output/tree.js";
import type { Emitter } from "../emitter.js";
import { capitalize, containerName, fieldKey, identifier } from "../names.js";
import { numericBinary, numericBuiltin } from "../numeric/index.js";
import { fromBits, toBits } from "../support/bit-casts.js";
import { fieldTypeOf, typeOf } from "../types.js";
import { runtimeFields } from "./classes.js";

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
  role: string,
  name: string,
  index: number | null,
  build: () => [Parameter[], TypeNode, Expression],
): Expression {
  return js.reference(
    emitter.once("packed", `${type.id} ${role}`, () => {
      const { file, span } = type.namespace!;
      const declaration = emitter.declare(name, emitter.moduleOf(file), span.start + 1, true);
      const [parameters, result, value] = build();
      declaration.statements.push({
        kind: "function",
        binding: declaration.binding,
        definition: { parameters, result, body: [js.returns(value)] },
        span: (index === null ? null : type.fields[index]!.span) ?? span,
      });
      return declaration.binding;
    }),
  );
}

/** A field's value, moved to its place in the whole. */
function placed(emitter: Emitter, type: Packed, index: number, value: Expression): Expression {
  const field = type.fields[index]!.type;
  const offset = fieldBitOffset(type, index);
  let bits = toBits(emitter, value, field, emitter.lowered.plan.widths.ofField(type, index));
  if (isBig(type) && bitSizeOf(field) <= 32) bits = js.call(js.literal("BigInt"), bits);
  return offset === 0
    ? bits
    : js.binary(bits, "<<", js.literal(`${offset}${isBig(type) ? "n" : ""}`));
}

function unsigned(type: Packed, value: Expression): Expression {
  return integerOf(type)!.bits === 32 ? js.binary(value, ">>>", js.number(0)) : value;
}

/** A cast pointer may have filled the padding above the last field, so that is masked off too. */
function extractBits(
  whole: Expression,
  backing: IntegerType,
  offset: number,
  size: number,
): Expression {
  const type = integerType(false, 8 * Math.ceil(backing.bits / 8));
  const known = { wide: false, range: null, constant: null };
  const result = { type, wide: false, safe: false };
  const amount = { kind: "integer", type: types.u16, value: BigInt(offset) } as const;
  const count = { ...known, code: js.number(offset), type: types.u16, constant: amount };
  const code =
    offset === 0 ? whole : numericBinary(">>", { ...known, code: whole, type }, count, result);
  const rest = range(0n, rangeOfType(type).maximum >> BigInt(offset));
  const field = { ...result, type: integerType(false, size) };
  return numericBuiltin("truncate", [{ ...known, code, type, range: rest }], field);
}

export function packedGetter(emitter: Emitter, type: Packed, index: number): Expression {
  const { name, type: field } = type.fields[index]!;
  return declareFunction(
    emitter,
    type,
    `get ${index}`,
    `${containerName(type)}_${identifier(name)}${name === "_" ? index : ""}`,
    index,
    () => {
      const whole = js.temporary("bits");
      const size = bitSizeOf(field);
      const bits = extractBits(
        js.reference(whole),
        integerOf(type)!,
        fieldBitOffset(type, index),
        size,
      );
      const value = fromBits(
        emitter,
        bits,
        integerType(false, size),
        field,
        emitter.lowered.plan.widths.ofField(type, index),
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
    `set ${index}`,
    `${containerName(type)}_with${capitalize(identifier(name))}`,
    index,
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
  return declareFunction(
    emitter,
    type,
    "make",
    `pack${capitalize(containerName(type))}`,
    null,
    () => {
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
    },
  );
}
