import fc from "fast-check";
import { expect, test } from "vitest";
import * as prelude from "../../prelude/internal.js";
import { parseFloatLiteral, printFloat } from "../../src/check/numeric/index.js";
import { runsOf } from "./runs.js";

const { softF16, softF32, softF64, f80, f128 } = prelude;
const runs = runsOf(400);
const anyDouble = fc.oneof(fc.double(), fc.double({ min: -70000, max: 70000 }), fc.integer());

// One algorithm serves every width, so the hardware's doubles can vouch for it.
test.each([
  ["add", (a, b) => a + b],
  ["sub", (a, b) => a - b],
  ["mul", (a, b) => a * b],
  ["div", (a, b) => a / b],
  ["rem", (a, b) => a % b],
  ["mod", prelude.floatMod],
  ["min", prelude.floatMin],
  ["max", prelude.floatMax],
  ["sqrt", Math.sqrt],
  ["floor", Math.floor],
  ["ceil", Math.ceil],
  ["trunc", Math.trunc],
  ["round", prelude.round],
])("software %s agrees with the hardware", (name, native) => {
  const holds = (a, b) => {
    const pattern = softF64[name](softF64.fromNumber(a), softF64.fromNumber(b));
    expect(softF64.toNumber(pattern)).toBe(native(a, b));
  };
  fc.assert(fc.property(anyDouble, anyDouble, holds), runs);
});

test("conversions round as the hardware does, and the wide formats lose nothing", () => {
  const holds = (value) => {
    expect(softF32.toNumber(softF32.fromNumber(value))).toBe(Math.fround(value));
    expect(prelude.f16(value)).toBe(softF16.toNumber(softF16.fromNumber(value)));
    expect(f128.toNumber(f128.convert(f80, f80.fromNumber(value)))).toBe(value);
  };
  fc.assert(fc.property(anyDouble, holds), runs);
});

test("every f16 bit pattern survives being a number", () => {
  const changed = Array.from({ length: 0x10000 }, (_, bits) => bits).filter(
    (bits) => prelude.halfToBits(prelude.halfFromBits(bits)) !== bits,
  );
  expect(changed).toEqual([]);
});

test("a signalling f32 NaN keeps its bits", () => {
  expect(prelude.bitsFromF32(prelude.f32FromBits(0xffa00001))).toBe(0xffa00001);
});

test("an integer is rounded to f32 once", () => {
  expect(prelude.f32FromInt(2n ** 60n + 2n ** 36n + 1n)).toBe(2 ** 60 + 2 ** 37);
});

test("mulAdd keeps what a separate product would lose", () => {
  expect(prelude.mulAdd(64, 1 + 2 ** -30, 1 - 2 ** -30, -1)).toBe(-(2 ** -60));
});

test.each([softF16, softF32, softF64])("the fast mulAdd agrees with exact arithmetic", (format) => {
  const near = fc.oneof(
    anyDouble,
    fc.integer({ min: -5000, max: 5000 }),
    fc.double({ min: 1, max: 2 }),
  );
  const holds = (values, cancels) => {
    const [a, b, other] = values.map((value) => format.fromNumber(value));
    const patterns = [a, b, cancels ? format.neg(format.mul(a, b)) : other];
    const fast = prelude.mulAdd(format.bits, ...patterns.map((each) => format.toNumber(each)));
    expect(fast).toBe(format.toNumber(format.mulAdd(...patterns)));
  };
  fc.assert(fc.property(fc.tuple(near, near, near), fc.boolean(), holds), runs);
});

test("a printed double parses back to itself", () => {
  const holds = (value) => {
    expect(f128.toNumber(parseFloatLiteral(printFloat(64, value)))).toBe(value);
  };
  const finite = fc.double({ min: 0, noNaN: true, noDefaultInfinity: true });
  fc.assert(fc.property(finite, holds), runs);
});
