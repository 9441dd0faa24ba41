/** The builtins that have work to do at run time. */
import { types } from "../../check/model/intern.js";
import type { Builtin } from "../../check/model/nodes.js";
import type { EnumType, Type } from "../../check/model/types.js";
import { stringOf } from "../../ir/constants.js";
import { integerOf } from "../../ir/forms.js";
import * as js from "../../output/build.js";
import { decodeByteString } from "../../syntax/source.js";
import { enumObject } from "../declarations/aliases.js";
import { errorNumbers } from "../declarations/error-sets.js";
import { numericBuiltin } from "../numeric/index.js";
import { blankArray } from "../support/arrays.js";
import { emitAll, operandOf, resultOf } from "./arithmetic.js";
import { bitCast } from "../support/bit-casts.js";
import type { Body, Code } from "./body.js";
import { taggedUnionIn } from "./comparisons.js";
import { convert, convertForm, type Emitted } from "./convert.js";
import { eachLane, holdLanes, splat } from "./lanes.js";
import { emitAtomic, emitBulk, emitJoin } from "./memory.js";
import { castPointer, emitFieldParent, intFromPointer, pointerFromInt } from "./pointer-casts.js";
import { emitValue } from "./values.js";
import { emitReduce, emitSelect, emitShuffle } from "./vectors.js";

function enumFromInt(body: Body, operand: Emitted, type: EnumType, node: Builtin): Code {
  const tag = integerOf(type)!;
  const isNamedOnly = type.isExhaustive && type.fields.length > 0;
  // A value that does not fit the tag is no valid value of the enum either.
  const isSameForm =
    operand.type.kind === "integer" && operand.type.bits <= 32 === tag.bits <= 32 && !operand.wide;
  const value =
    isNamedOnly && isSameForm
      ? operand.code
      : numericBuiltin("intCast", [operandOf(body, operand)], resultOf(body, tag, false));
  if (!isNamedOnly) return value;
  if (!body.safe) return js.cast(value, body.typeOf(node));
  const isDense =
    tag.bits <= 32 && type.fields.every((field, index) => field.value === BigInt(index));
  if (!isDense) return js.helper("enumFromInt", enumObject(body.emitter, type), value);
  return js.cast(js.helper("checkTag", value, js.number(type.fields.length)), body.typeOf(node));
}

function errorCast(body: Body, operand: Emitted, node: Builtin): Code {
  const { type } = node;
  const set = type.kind === "error_union" ? type.errorSet : type;
  const names = set.kind === "error_set" ? set.names : null;
  const value =
    operand.type.kind === "error_union" && type.kind === "error_union"
      ? convert(body, operand, type, body.isWide(node))
      : operand.code;
  const checked =
    body.safe && names !== null
      ? js.helper(
          "restrictError",
          value,
          js.array(names.map((name) => js.string(decodeByteString(name)))),
        )
      : value;
  return js.cast(js.cast(checked, js.keywordType("unknown")), body.typeOf(node));
}

function withOverflow(body: Body, node: Builtin, operands: readonly Emitted[]): Code {
  const pair = node.type as Type & { kind: "struct" };
  const [value, flag] = pair.fields.map((field) => field.type) as [Type, Type];
  const wide = body.lowered.plan.widths.ofField(pair, 0);
  const operate = (scalars: readonly Emitted[], type: Type): Code =>
    numericBuiltin(
      node.name,
      scalars.map((each) => operandOf(body, each)),
      resultOf(body, type, wide),
    );
  if (value.kind !== "vector" || flag.kind !== "vector") return operate(operands, value);
  const lanesAt = holdLanes(body, operands);
  return js.array(
    [value, flag].map((vector, position) =>
      js.helper(
        "lanes",
        blankArray(body.emitter, vector, wide),
        js.lambda(["lane"], (index) =>
          js.index(operate(lanesAt(index), value.child), js.number(position)),
        ),
      ),
    ),
  );
}

function emitPanic(body: Body, node: Builtin): Code {
  const message = node.operands[0]!;
  const text = message.kind === "constant" ? stringOf(message.value) : null;
  return js.helper(
    "panic",
    text === null
      ? js.method(emitValue(body, message), "toString")
      : js.string(decodeByteString(text)),
  );
}

function emitTagName(body: Body, node: Builtin): Code {
  const operand = node.operands[0]!;
  const union = taggedUnionIn(operand) ?? taggedUnionIn(node);
  const name =
    union !== null
      ? js.member(emitValue(body, union), "tag")
      : js.helper(
          "tagName",
          enumObject(body.emitter, operand.type as EnumType),
          emitValue(body, operand),
        );
  return js.helper("literal", name);
}

function emitConversion(body: Body, node: Builtin, operands: readonly Emitted[]): Code {
  const { emitter } = body;
  const { type, name } = node;
  const wide = body.isWide(node);
  const first = operands[0]!;
  switch (name) {
    case "intFromEnum": {
      const tag = first.type.kind === "union" ? first.type.tagType! : first.type;
      return convert(
        body,
        { code: convert(body, first, tag, false), type: integerOf(tag)!, wide: false, node: null },
        type,
        wide,
      );
    }
    case "enumFromInt":
      return enumFromInt(body, first, type as EnumType, node);
    case "intFromError":
      return js.helper("intFromError", first.code, errorNumbers(emitter));
    case "errorFromInt":
      return js.helper("errorFromInt", first.code, errorNumbers(emitter));
    case "errorCast":
      return errorCast(body, first, node);
    case "errorName":
      return js.helper("literal", js.member(first.code, "name"));
    case "bitCast":
      return bitCast(emitter, first.code, first.type, first.wide, type, wide);
    case "ptrCast":
      return castPointer(body, first.code, first.type, type, wide, true);
    case "intFromPtr":
      return eachLane(body, operands, node, wide, ([pointer]) =>
        convertForm(
          body,
          intFromPointer(body, pointer!.code, pointer!.type),
          types.usize,
          true,
          wide,
        ),
      );
    case "ptrFromInt":
      return eachLane(body, operands, node, wide, ([address], lane) =>
        pointerFromInt(body, address!.code, lane, wide, node.operands[0]!.kind !== "constant"),
      );
    case "splat":
      return splat(body, convertForm(body, first.code, first.type, first.wide, wide), node, wide);
    case "reduce":
      return emitReduce(body, node, first);
    case "select":
      return emitSelect(body, node, operands);
    case "addWithOverflow":
    case "subWithOverflow":
    case "mulWithOverflow":
    case "shlWithOverflow":
      return withOverflow(body, node, operands);
    default:
      return eachLane(body, operands, node, wide, (scalars, lane) =>
        numericBuiltin(
          name,
          scalars.map((each) => operandOf(body, each)),
          resultOf(body, lane, wide),
        ),
      );
  }
}

export function emitBuiltin(body: Body, node: Builtin): Code {
  switch (node.name) {
    case "panic":
      return emitPanic(body, node);
    case "trap":
      return js.helper("panic", js.string("reached @trap"));
    case "breakpoint":
      return js.UNDEFINED;
    case "returnAddress":
    case "frameAddress":
      return js.number(0);
    case "errorReturnTrace":
      return js.NULL;
    case "tagName":
      return emitTagName(body, node);
    case "fieldParentPtr":
      return emitFieldParent(body, node);
    case "memcpy":
    case "memmove":
    case "memset":
      return emitBulk(body, node);
    case "atomicRmw":
    case "cmpxchg":
      return emitAtomic(body, node);
    case "concatenate":
    case "repeat":
      return emitJoin(body, node);
    case "shuffle":
      return emitShuffle(body, node);
    default:
      return emitConversion(body, node, emitAll(body, node.operands));
  }
}
