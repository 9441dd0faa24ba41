/** Arithmetic builtins. */
import type * as syntax from "../../syntax/tree.js";
import { coerce } from "../coercion/coerce.js";
import { resolvePeers } from "../coercion/peers.js";
import { fail, failExpected, quoted } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { builtinNode, constant } from "../core/nodes.js";
import { integerValue, undefinedValue } from "../core/values.js";
import { check, checkAs, evaluateType } from "../evaluate.js";
import { type Operation, arithmetic } from "../expressions/arithmetic.js";
import { mapLanes, rejectMixedShapes } from "../expressions/lanes.js";
import { type Shift, checkShift, checkShiftAmount } from "../expressions/shifts.js";
import { integerType, tupleType, types } from "../model/intern.js";
import type { BuiltinName, Expression } from "../model/nodes.js";
import type { IntegerType, Type } from "../model/types.js";
import type { FloatValue, IntegerValue, Value } from "../model/values.js";
import {
  type FloatFunction,
  bitsNeeded,
  countLeadingZeros,
  countOnes,
  countTrailingZeros,
  fitsInteger,
  floatBitsOf,
  floatFunction,
  floatMulAdd,
  reverseBits,
  swapBytes,
  wrapInteger,
} from "../numeric/index.js";
import {
  inShapeOf,
  innermostPayload,
  isFloat,
  isInteger,
  isNumber,
  scalarOf,
} from "../types/properties.js";
import { integerFromFloatNode } from "./casts.js";
import { type Handler, type Handlers, argumentOf, unaryBuiltin } from "./shared.js";
import { callRuntimeLibrary } from "./transcendental.js";
import { callLibrary, libraryFunction } from "./library-calls.js";

function applyFloat(name: FloatFunction, value: Value): Value {
  const { type } = value;
  return {
    kind: "float",
    type,
    value: floatFunction(floatBitsOf(type), name, (value as FloatValue).value),
  };
}

/** The rounding builtins also convert, when an integer is wanted. */
const checkFloatFunction: Handler = (frame, node, expected) => {
  const name = node.name as FloatFunction & BuiltinName;
  const wanted = expected && innermostPayload(expected);
  const written = argumentOf(node, 0);
  let operand = check(frame, written, wanted && isFloat(scalarOf(wanted)) ? wanted : null);
  const rounds = ["floor", "ceil", "trunc", "round"].includes(name);
  if (operand.type.kind === "comptime_int" && wanted !== null)
    operand = coerce(frame, operand, types.comptimeFloat);
  const { type } = operand;
  if (!isFloat(scalarOf(type))) failExpected(written, "vector of floats or float type", type);
  const result =
    callRuntimeLibrary(frame, name, operand, node) ??
    unaryBuiltin(name, type, node, operand, (value) => applyFloat(name, value));
  if (!rounds || wanted === null || !isInteger(scalarOf(wanted))) return result;
  return integerFromFloatNode(wanted, name === "trunc" ? operand : result, node);
};

function checkIntegerOperand(frame: Frame, node: syntax.BuiltinCall): [Expression, IntegerType] {
  const operand = check(frame, argumentOf(node, 0));
  const scalar = scalarOf(operand.type);
  if (scalar.kind !== "integer")
    failExpected(argumentOf(node, 0), "integer or vector", operand.type);
  return [operand, scalar];
}

function counting(count: (type: IntegerType, value: bigint) => number): Handler {
  return (frame, node) => {
    const [operand, scalar] = checkIntegerOperand(frame, node);
    const result = integerType(false, bitsNeeded(false, BigInt(scalar.bits)));
    return unaryBuiltin(
      node.name as BuiltinName,
      inShapeOf(operand.type, result),
      node,
      operand,
      (value) => integerValue(result, BigInt(count(scalar, (value as IntegerValue).value))),
    );
  };
}

function reordering(reorder: (type: IntegerType, value: bigint) => bigint): Handler {
  return (frame, node) => {
    const [operand, scalar] = checkIntegerOperand(frame, node);
    if (node.name === "byteSwap" && scalar.bits % 8 !== 0) {
      const requirement = "@byteSwap requires the number of bits to be evenly divisible by 8";
      fail(
        argumentOf(node, 0),
        `${requirement}, but ${quoted(scalar).slice(1, -1)} has ${scalar.bits} bits`,
      );
    }
    return unaryBuiltin(node.name as BuiltinName, operand.type, node, operand, (value) =>
      integerValue(scalar, reorder(scalar, (value as IntegerValue).value)),
    );
  };
}

const checkDivision: Handler = (frame, node) => {
  const [left, right] = [check(frame, argumentOf(node, 0)), check(frame, argumentOf(node, 1))];
  return arithmetic(frame, node.name as Operation, left, right, node);
};

const checkExactShift: Handler = (frame, node) =>
  checkShift(
    frame,
    node.name as Shift,
    check(frame, argumentOf(node, 0)),
    argumentOf(node, 1),
    node,
  );

function overflowing(exact: (left: bigint, right: bigint) => bigint): Handler {
  return (frame, node) => {
    let left = check(frame, argumentOf(node, 0));
    let right: Expression;
    if (node.name === "shlWithOverflow")
      right = checkShiftAmount(frame, "<<", left, argumentOf(node, 1), node);
    else {
      right = check(frame, argumentOf(node, 1));
      rejectMixedShapes(left, right, node);
      const peer = resolvePeers([left, right], node);
      [left, right] = [coerce(frame, left, peer), coerce(frame, right, peer)];
    }
    const { type } = left;
    const scalar = scalarOf(type);
    if (!isInteger(scalar)) failExpected(node, "vector of integers or integer tag type", type);
    const flagType = inShapeOf(type, types.u1);
    const pair = tupleType([type, flagType].map((each: Type) => ({ type: each, value: null })));
    if (left.kind !== "constant" || right.kind !== "constant") {
      return builtinNode(node.name as BuiltinName, pair, node, [left, right]);
    }
    const operands = [left.value, right.value];
    const part = (partType: Type, pick: (result: bigint, fits: boolean) => bigint): Value =>
      mapLanes(partType, operands, ([one, other]) => {
        if (one?.kind !== "integer" || other?.kind !== "integer")
          return undefinedValue(scalarOf(partType));
        const result = exact(one.value, other.value);
        return integerValue(
          scalarOf(partType),
          pick(result, scalar.kind !== "integer" || fitsInteger(scalar, result)),
        );
      });
    const elements = [
      part(type, (result, fits) => (fits ? result : wrapInteger(scalar as IntegerType, result))),
      part(flagType, (_, fits) => (fits ? 0n : 1n)),
    ];
    return constant({ kind: "aggregate", type: pair, elements }, node);
  };
}

function unsignedOf({ name, bits }: IntegerType): Type {
  const wanted = name === "isize" ? "usize" : name?.replace("c_", "c_u");
  const named = Object.values(types).find((type) => "name" in type && type.name === wanted);
  return named ?? integerType(false, bits);
}

const FLOAT_FUNCTIONS = "sqrt sin cos tan exp exp2 log log2 log10 floor ceil trunc round".split(
  " ",
);

export const mathBuiltins: Handlers = {
  ...Object.fromEntries(FLOAT_FUNCTIONS.map((name) => [name, checkFloatFunction])),
  clz: counting(countLeadingZeros),
  ctz: counting(countTrailingZeros),
  popCount: counting(countOnes),
  byteSwap: reordering(swapBytes),
  bitReverse: reordering(reverseBits),
  divTrunc: checkDivision,
  divFloor: checkDivision,
  divCeil(frame, node) {
    const written = node.arguments.map((each) => check(frame, each));
    rejectMixedShapes(written[0]!, written[1]!, node);
    const type = resolvePeers(written, node);
    if (!isNumber(scalarOf(type))) failExpected(node, "integer, float or vector type", type);
    const operands = written.map((each) => coerce(frame, each, type));
    return callLibrary(
      frame,
      libraryFunction(frame, "lang/builtins.zig divideUp", node),
      operands,
      node,
    );
  },
  divExact: checkDivision,
  mod: checkDivision,
  rem: checkDivision,
  shlExact: checkExactShift,
  shrExact: checkExactShift,
  addWithOverflow: overflowing((left, right) => left + right),
  subWithOverflow: overflowing((left, right) => left - right),
  mulWithOverflow: overflowing((left, right) => left * right),
  shlWithOverflow: overflowing((left, right) => left << right),

  abs(frame, node) {
    const operand = check(frame, argumentOf(node, 0));
    const scalar = scalarOf(operand.type);
    if (!isInteger(scalar) && !isFloat(scalar)) {
      failExpected(
        argumentOf(node, 0),
        "integer, float, or vector of either integers or floats",
        operand.type,
      );
    }
    if (scalar.kind === "integer" && !scalar.signed) return operand;
    const unsigned = scalar.kind === "integer" ? unsignedOf(scalar) : scalar;
    return unaryBuiltin("abs", inShapeOf(operand.type, unsigned), node, operand, (value) => {
      if (value.kind !== "integer") return applyFloat("abs", value);
      return integerValue(unsigned, value.value < 0n ? -value.value : value.value);
    });
  },

  mulAdd(frame, node) {
    const type = evaluateType(frame, argumentOf(node, 0));
    const operands = node.arguments.slice(1).map((written) => checkAs(frame, written, type));
    const scalar = scalarOf(type);
    if (!isFloat(scalar)) failExpected(node, "vector of floats or float type", type);
    if (!operands.every((operand) => operand.kind === "constant"))
      return builtinNode("mulAdd", type, node, operands);
    const value = mapLanes(
      type,
      operands.map((operand) => operand.value),
      (lanes) => {
        if (!lanes.every((lane) => lane.kind === "float")) return undefinedValue(scalar);
        const [first, second, third] = lanes.map((lane) => lane.value);
        return {
          kind: "float",
          type: scalar,
          value: floatMulAdd(floatBitsOf(scalar), first!, second!, third!),
        };
      },
    );
    return constant(value, node);
  },
};
