import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { integerType, types } from "../../src/check/model/intern.js";
import * as exact from "../../src/check/numeric/integers.js";
import * as emit from "../../src/emit/numeric/index.js";
import { literal } from "../../src/output/build.js";
import { evaluate, show } from "./evaluate.js";
import { runsOf } from "./runs.js";

const NARROW_LIMIT = 2n ** 52n;
const isWord = (type) => type === types.usize || type === types.isize;
const abs = (value) => (value < 0n ? -value : value);

const widths = [0, 1, 5, 8, 16, 24, 31, 32, 33, 53, 63, 64, 65, 128, 200];
const anyType = fc.oneof(
  fc.constantFrom(types.usize, types.isize),
  fc.constantFrom(types.u32, types.u64, integerType(true, 32), integerType(true, 64)),
  fc.tuple(fc.boolean(), fc.constantFrom(...widths)).map(([sign, bits]) => integerType(sign, bits)),
);

/** Mostly next to a power of two, where the faults are. */
function valueOf(type) {
  const nearPower = fc
    .tuple(fc.constantFrom(0, 1, 7, 8, 16, 31, 32, 52, 53, 63, 64), fc.integer({ min: -2, max: 2 }))
    .map(([power, step]) => 2n ** BigInt(power) + BigInt(step));
  const ofAnySize = fc.nat(type.bits).chain((bits) => fc.bigInt(0n, 2n ** BigInt(bits)));
  return fc
    .tuple(fc.oneof(nearPower, ofAnySize), fc.boolean())
    .map(([value, negate]) => exact.wrapInteger(type, negate && type.signed ? -value : value));
}

function held(type, value) {
  const isNumber = isWord(type) ? abs(value) <= Number.MAX_SAFE_INTEGER : type.bits <= 32;
  return isNumber ? Number(value) : value;
}

/** A value, and one of the ways in which the emitter may come to know it. */
function operandOf(type, name) {
  const knowledge = fc.constantFrom("type", "type", "range", "constant");
  return fc
    .tuple(valueOf(type), valueOf(type), valueOf(type), knowledge, fc.boolean())
    .map(([value, other, another, known, prefersWide]) => {
      const sorted = [value, other, another].sort((x, y) => (x < y ? -1 : 1));
      const constant = known === "constant" ? { kind: "integer", type, value } : null;
      return {
        value,
        held: held(type, value),
        type,
        constant,
        code: constant ? emit.numericLiteral(constant, null) : literal(name),
        wide: isWord(type) && (prefersWide || abs(value) > NARROW_LIMIT),
        range: known === "range" ? { minimum: sorted[0], maximum: sorted[2] } : null,
      };
    });
}

const amountType = (type) => integerType(false, Math.ceil(Math.log2(Math.max(type.bits, 1))));
const overflow = (type, value) => (exact.fitsInteger(type, value) ? value : "integer overflow");
const dividing = (divide) => (type, a, b) => (b === 0n ? "division by zero" : divide(type, a, b));
const shifting = (shift) => (type, a, b) =>
  b >= Math.max(type.bits, 1) ? "shift amount is greater than the type size" : shift(type, a, b);
const paired = (type, value) => [
  exact.wrapInteger(type, value),
  exact.fitsInteger(type, value) ? 0 : 1,
];

const binary = {
  "+": (type, a, b) => overflow(type, a + b),
  "-": (type, a, b) => overflow(type, a - b),
  "*": (type, a, b) => overflow(type, a * b),
  "+%": (type, a, b) => exact.wrapInteger(type, a + b),
  "-%": (type, a, b) => exact.wrapInteger(type, a - b),
  "*%": (type, a, b) => exact.wrapInteger(type, a * b),
  "+|": (type, a, b) => exact.saturateInteger(type, a + b),
  "-|": (type, a, b) => exact.saturateInteger(type, a - b),
  "*|": (type, a, b) => exact.saturateInteger(type, a * b),
  "/": dividing((type, a, b) => overflow(type, a / b)),
  "%": dividing((_, a, b) => a % b),
  "&": (_, a, b) => a & b,
  "|": (_, a, b) => a | b,
  "^": (_, a, b) => a ^ b,
  "<<": shifting((type, a, b) => exact.wrapInteger(type, a << b)),
  "<<|": exact.shiftLeftSaturating,
  ">>": shifting((_, a, b) => a >> b),
  divFloor: dividing((type, a, b) => overflow(type, exact.divideFloor(a, b))),
  divExact: dividing((type, a, b) =>
    a % b === 0n ? overflow(type, a / b) : "exact division produced remainder",
  ),
  mod: dividing((_, a, b) => exact.modulo(a, b)),
  min: (_, a, b) => (a < b ? a : b),
  max: (_, a, b) => (a > b ? a : b),
  shlExact: shifting((type, a, b) =>
    exact.fitsInteger(type, a << b) ? a << b : "left shift overflowed bits",
  ),
  shrExact: shifting((_, a, b) => ((a >> b) << b === a ? a >> b : "right shift overflowed bits")),
  addWithOverflow: (type, a, b) => paired(type, a + b),
  subWithOverflow: (type, a, b) => paired(type, a - b),
  mulWithOverflow: (type, a, b) => paired(type, a * b),
  shlWithOverflow: (type, a, b) => paired(type, a << b),
};

const unary = {
  "-": (type, a) => overflow(type, -a),
  "-%": (type, a) => exact.wrapInteger(type, -a),
  "~": (type, a) => exact.wrapInteger(type, ~a),
  clz: (type, a) => BigInt(exact.countLeadingZeros(type, a)),
  ctz: (type, a) => BigInt(exact.countTrailingZeros(type, a)),
  popCount: (type, a) => BigInt(exact.countOnes(type, a)),
  byteSwap: exact.swapBytes,
  bitReverse: exact.reverseBits,
  abs: (_, a) => abs(a),
};

const anyMode = fc.record({ safe: fc.boolean(), wide: fc.boolean() });
const runs = runsOf(400);

/** A narrow result may refuse a big value, but must never get one wrong. */
function expectResult(code, operands, result, expected) {
  if (typeof expected === "string" && !result.safe) return;
  const actual = evaluate(code, ...operands.map((operand) => operand.held));
  const [value, bit] = Array.isArray(expected) ? expected : [expected];
  if (/--wide-usize/.test(actual) && isWord(result.type) && !result.wide) {
    return expect(typeof value === "string" || abs(value) > NARROW_LIMIT, show(code)).toBe(true);
  }
  const wanted = typeof value === "string" ? value : held(result.type, value);
  expect(actual, show(code)).toStrictEqual(bit === undefined ? wanted : [wanted, bit]);
}

describe("two operands", () => {
  test.each(Object.keys(binary))("%s", (name) => {
    const operands = anyType.chain((type) => {
      const right = name === "<<|" ? (type.signed ? types.u64 : type) : type;
      const isShift = /^(<<$|>>|sh)/.test(name);
      return fc.tuple(operandOf(type, "a"), operandOf(isShift ? amountType(type) : right, "b"));
    });
    const holds = ([a, b], mode) => {
      const result = { ...mode, type: a.type };
      const code = /^[a-z]/.test(name)
        ? emit.numericBuiltin(name, [a, b], result)
        : emit.numericBinary(name, a, b, result);
      expectResult(code, [a, b], result, binary[name](a.type, a.value, b.value));
    };
    fc.assert(fc.property(operands, anyMode, holds), runs);
  });
});

describe("one operand", () => {
  test.each(Object.keys(unary))("%s", (name) => {
    const operand = anyType
      .filter((type) => name !== "byteSwap" || type.bits % 8 === 0)
      .filter((type) => name !== "-" || type.signed)
      .chain((type) => operandOf(type, "a"));
    const holds = (a, mode) => {
      const unsigned = isWord(a.type) ? types.usize : integerType(false, a.type.bits);
      const type = /^c|^pop/.test(name) ? types.u16 : name === "abs" ? unsigned : a.type;
      const result = { ...mode, type };
      const code = /^[a-z]/.test(name)
        ? emit.numericBuiltin(name, [a], result)
        : emit.numericUnary(name, a, result);
      expectResult(code, [a], result, unary[name](a.type, a.value));
    };
    fc.assert(fc.property(operand, anyMode, holds), runs);
  });
});

const anyOperand = (name) => anyType.chain((type) => operandOf(type, name));

test("chains of wrapping operations, which share their wraps", () => {
  const operator = fc.constantFrom("+%", "-%", "*%", "&", "|", "^");
  const operands = anyType.chain((type) => fc.tuple(...[..."abc"].map((n) => operandOf(type, n))));
  const holds = ([a, b, c], first, second) => {
    const result = { type: a.type, wide: true, safe: true };
    const code = emit.numericBinary(first, a, b, result);
    const inner = { code, type: a.type, wide: isWord(a.type), range: null, constant: null };
    const expected = binary[second](a.type, binary[first](a.type, a.value, b.value), c.value);
    expectResult(emit.numericBinary(second, inner, c, result), [a, b, c], result, expected);
  };
  fc.assert(fc.property(operands, operator, operator, holds), runs);
});

test("casts between any two types", () => {
  const holds = (a, type, mode) => {
    const result = { ...mode, type };
    const fits = exact.fitsInteger(type, a.value);
    const cast = fits ? a.value : "integer does not fit in destination type";
    expectResult(emit.numericBuiltin("intCast", [a], result), [a], result, cast);
    const truncated = exact.wrapInteger(type, a.value);
    expectResult(emit.numericBuiltin("truncate", [a], result), [a], result, truncated);
    if (fits) expectResult(emit.numericCoercion(a, result), [a], result, a.value);
  };
  fc.assert(fc.property(anyOperand("a"), anyType, anyMode, holds), runs);
});

test("comparisons between any two types", () => {
  const holds = (a, b) => {
    const compare = (operator) => evaluate(emit.numericComparison(operator, a, b), a.held, b.held);
    expect(["==", "!=", "<", ">="].map(compare)).toEqual([
      a.value === b.value,
      a.value !== b.value,
      a.value < b.value,
      a.value >= b.value,
    ]);
  };
  fc.assert(fc.property(anyOperand("a"), anyOperand("b"), holds), runs);
});
