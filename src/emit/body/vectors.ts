/** The builtins that move values between the lanes of vectors. */
import type { Builtin, Constant } from "../../check/model/nodes.js";
import type { VectorType } from "../../check/model/types.js";
import { elementValue } from "../../ir/constants.js";
import { numericBinary, numericBuiltin } from "../numeric/index.js";
import * as js from "../../output/build.js";
import { arrayFrom } from "../support/arrays.js";
import { blankOf } from "../support/operations.js";
import { emitAll, operandOf, resultOf } from "./arithmetic.js";
import { eachLane, holdLanes } from "./lanes.js";
import type { Body, Code } from "./body.js";
import { convertForm, type Emitted } from "./convert.js";

const LONGEST_UNROLLED = 4;

export function emitReduce(body: Body, node: Builtin, vector: Emitted): Code {
  const { type, detail } = node;
  const result = resultOf(body, type, vector.wide);
  const combine = (...codes: Code[]): Code => {
    const [left, right] = codes.map((code) =>
      operandOf(body, { code, type, wide: vector.wide, node: null }),
    );
    if (detail === "Min" || detail === "Max")
      return numericBuiltin(detail === "Min" ? "min" : "max", [left!, right!], result);
    const isFloat = type.kind === "float";
    const operators = {
      And: "&",
      Or: "|",
      Xor: "^",
      Add: isFloat ? "+" : "+%",
      Mul: isFloat ? "*" : "*%",
    } as const;
    return numericBinary(operators[detail as keyof typeof operators], left!, right!, result);
  };
  const { length } = vector.type as VectorType;
  const lanesAt = length <= LONGEST_UNROLLED && length > 0 ? holdLanes(body, [vector]) : null;
  const code = lanesAt
    ? Array.from({ length }, (_, index) => lanesAt(js.number(index))[0]!.code).reduce(
        (left, right) => combine(left, right),
      )
    : js.helper("reduceLanes", vector.code, js.lambda(["left", "right"], combine));
  return convertForm(body, code, type, vector.wide, body.isWide(node));
}

export function emitSelect(body: Body, node: Builtin, operands: readonly Emitted[]): Code {
  return eachLane(
    body,
    operands,
    node,
    body.isWide(node),
    ([test, then, otherwise]) => js.conditional(test!.code, then!.code, otherwise!.code),
    false,
  );
}

export function emitShuffle(body: Body, node: Builtin): Code {
  const type = node.type as VectorType;
  const wide = body.isWide(node);
  const mask = (node.operands[2] as Constant).value;
  const [first, second] = emitAll(body, node.operands.slice(0, 2)).map(({ code }) =>
    body.hold(code, "vector"),
  );
  const lanes = Array.from({ length: type.length }, (_, index) => {
    const choice = elementValue(mask, index, type.child);
    if (choice.kind !== "integer") return blankOf(body.emitter, type.child, wide);
    return choice.value >= 0n
      ? js.method(first!, "get", js.number(Number(choice.value)))
      : js.method(second!, "get", js.number(Number(~choice.value)));
  });
  return arrayFrom(body.emitter, type, lanes, wide);
}
