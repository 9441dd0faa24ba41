/** The builtins that work on whole runs of memory, and atomics, which one thread makes plain. */
import { types } from "../../check/model/intern.js";
import type { Builtin } from "../../check/model/nodes.js";
import type { ArrayType, PointerType } from "../../check/model/types.js";
import { pointerIn } from "../../ir/casts.js";
import { isUndefined } from "../../ir/build.js";
import { elementOf, fixedLength, isCPointer, isSlice, pointerForm } from "../../ir/forms.js";
import { numericBinary, numericBuiltin, numericUnary } from "../numeric/index.js";
import * as js from "../../output/build.js";
import { blankArray } from "../support/arrays.js";
import { wrapPayload } from "../support/operations.js";
import { emitAll, operandOf, resultOf } from "./arithmetic.js";
import { variablePlace, type Body, type Code } from "./body.js";
import { equality } from "./comparisons.js";
import { convert, convertForm, type Emitted } from "./convert.js";
import { castPointer } from "./pointer-casts.js";
import { emitValue, isHeldAlike } from "./values.js";

function hasLength({ type }: Emitted): boolean {
  return isSlice(type) || fixedLength(type) !== null;
}

function present({ code, type }: Emitted): Code {
  return isCPointer(type) ? js.present(code) : code;
}

export function emitBulk(body: Body, node: Builtin): Code {
  const element = elementOf(node.operands[0]!.type)!;
  if (node.name === "memset" && isUndefined(node.operands[1]!)) {
    const target = emitValue(body, node.operands[0]!);
    return element === types.u8 ? js.helper("invalidate", target) : js.unary("void", target);
  }
  const [target, given] = emitAll(body, node.operands) as [Emitted, Emitted];
  if (node.name === "memset")
    return js.helper(
      "fill",
      target.code,
      convertForm(body, given.code, given.type, given.wide, target.wide),
    );
  let source = given;
  if (!isHeldAlike(elementOf(given.type)!, element)) {
    const type: PointerType = {
      ...pointerIn(given.type)!,
      size: hasLength(given) ? "slice" : "many",
      child: element,
    };
    source = {
      ...given,
      type,
      code: castPointer(body, given.code, given.type, type, target.wide, false),
    };
  }
  const name = body.safe && node.name === "memcpy" ? "memcpy" : "copyElements";
  if (hasLength(target) && hasLength(source))
    return js.helper(
      body.safe && node.name === "memmove" ? "memmove" : name,
      target.code,
      source.code,
    );
  const [first, second] = [
    body.reuse(present(target), "target"),
    body.reuse(present(source), "source"),
  ];
  return js.helper(name, first, second, js.member(hasLength(target) ? first : second, "length"));
}

/** `++` and `**`. A result that is a pointer to an array is that array. */
export function emitJoin(body: Body, node: Builtin): Code {
  const array = (node.type.kind === "pointer" ? node.type.child : node.type) as ArrayType;
  const wide = body.isWide(node);
  const parts = emitAll(
    body,
    node.operands.filter(
      (each) => each.type.kind !== "integer" && each.type.kind !== "comptime_int",
    ),
  ).map((part) => {
    const own = part.type.kind === "pointer" ? part.type.child : part.type;
    if (own.kind !== "array" || isHeldAlike(own.child, array.child)) return part.code;
    return convert(
      body,
      { ...part, type: own, node: null },
      { ...own, child: array.child, sentinel: null },
      wide,
    );
  });
  return js.helper("join", blankArray(body.emitter, array, wide), ...parts);
}

function combined(body: Body, operation: string, old: Emitted, operand: Emitted): Code {
  const { type, wide } = old;
  if (operation === "Xchg") return operand.code;
  const [left, right] = [operandOf(body, old), operandOf(body, operand)];
  const result = resultOf(body, type, wide);
  if (operation === "Min" || operation === "Max")
    return numericBuiltin(operation === "Min" ? "min" : "max", [left, right], result);
  const isFloat = type.kind === "float";
  const operators = {
    Add: isFloat ? "+" : "+%",
    Sub: isFloat ? "-" : "-%",
    And: "&",
    Or: "|",
    Xor: "^",
    Nand: "&",
  } as const;
  const code = numericBinary(operators[operation as keyof typeof operators], left, right, result);
  if (operation !== "Nand") return code;
  return type.kind === "bool" ? js.not(code) : numericUnary("~", { ...left, code }, result);
}

export function emitAtomic(body: Body, node: Builtin): Code {
  const [pointer, first, second] = emitAll(body, node.operands).map((each, index) => ({
    ...each,
    code:
      index > 0 && each.code.kind === "reference"
        ? each.code
        : body.hold(each.code, ["cell", "operand", "replacement"][index]!, each.node),
  })) as [Emitted, Emitted, Emitted | undefined];
  const target = pointerIn(pointer.type)!;
  const place = variablePlace(
    js.member(
      pointerForm(target) === "cell"
        ? pointer.code
        : js.helper("elementPointer", present(pointer), js.number(0)),
      "value",
    ),
  );
  const old: Emitted = {
    code: body.hold(place.read(), "previous"),
    type: target.child,
    wide: pointer.wide,
    node: null,
  };
  const stored = (value: Emitted): Emitted => ({
    ...value,
    code: convertForm(body, value.code, value.type, value.wide, pointer.wide),
  });
  const result = convertForm(body, old.code, old.type, old.wide, body.isWide(node));
  if (second === undefined) {
    body.push(js.run(place.write(combined(body, node.detail!, old, stored(first)))));
    return result;
  }
  const matches = body.hold(equality(body, old, first), "matches");
  body.push(js.when(matches, [js.run(place.write(stored(second).code))]));
  return js.conditional(matches, js.NULL, wrapPayload(result, node.type));
}
