/** PLAIN_API_SEEDS=50 tries more libraries than the two that are tried by default. */
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { loadLibrary } from "./support/libraries.js";
import { RandomTypes, WRONG } from "./support/random-types.js";
import { typeCheck } from "./support/type-check.js";

const SEEDS = Array.from({ length: Number(process.env.PLAIN_API_SEEDS ?? 2) }, (_, n) => n + 1);
const TYPES_IN_A_LIBRARY = 30;
const MODES = ["ReleaseFast", "Debug", "ReleaseSafe"];

const cyclic = { tag: "f0" };
Object.assign(cyclic, { value: cyclic });
const JUNK = [
  ...[undefined, null, true, "", "e0", "1", "\ud800", Symbol("x"), () => 1, new Map(), new Date(0)],
  ...[-1, 0.5, -0, 256, 2 ** 32, 2 ** 53, NaN, Infinity, -1n, 2n ** 64n, 2n ** 200n],
  ...[[], [1], [[]], new Array(2), Uint8Array.of(255), Float64Array.of(0.5), Int32Array.of(-1)],
  ...[{}, { value: 1 }, { tag: "none" }, { tag: "none", value: 1 }, { length: 1 }, cyclic],
];

/** The value with one part replaced, or with a part added. `turns` picks the way down. */
function damage(value, [turn, ...turns]: number[], junk) {
  const isOpen = Array.isArray(value) || value?.constructor === Object;
  if (turn === undefined || !isOpen) return junk;
  const keys = [...Object.keys(value), Array.isArray(value) ? value.length : "extra"];
  const key = keys[turn % keys.length];
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, {
    [key]: damage(value[key], turns, junk),
  });
}

/** Instances become the plain objects of their fields. */
function contentsOf(value) {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map(contentsOf);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, contentsOf(part)]));
}

function outcomeOf(work) {
  try {
    return { value: work() };
  } catch (thrown) {
    return { thrown };
  }
}

test.each(SEEDS)(
  "values of random types come back unchanged, or are refused (seed %d)",
  async (seed) => {
    const types = new RandomTypes(seed);
    const models = Array.from({ length: TYPES_IN_A_LIBRARY }, () => types.next(3));
    // The last parameter keeps the first from being optional.
    const functions = models.map(
      ({ zig }, index) => `const A${index} = ${zig};
      pub fn same${index}(given: A${index}, _: bool) A${index} { return given; }
      pub fn relay${index}(given: A${index}, by: *const fn (struct { A${index} }) struct { A${index} }) A${index} { return by(.{given})[0]; }`,
    );
    const source = [...types.declarations, ...functions].join("\n");
    const { cwd, api } = await loadLibrary(
      { "a.zig": source },
      { mode: MODES[seed % MODES.length] },
    );
    expect(typeCheck([join(cwd, "out/a.api.ts")])).toEqual([]);

    let refusals = 0;
    models.forEach(({ values, settle }, index) => {
      const same = (value) => api[`same${index}`](value, true);
      const way = fc.array(fc.nat(20), { maxLength: 5 });
      const property = fc.property(values, way, fc.constantFrom(...JUNK), (value, turns, junk) => {
        const expected = settle(value);
        const damaged = damage(structuredClone(value), turns, junk);
        expect(contentsOf(same(value))).toStrictEqual(expected);
        expect(contentsOf(same(same(value)))).toStrictEqual(expected);
        expect(contentsOf(api[`relay${index}`](value, (each) => each))).toStrictEqual(expected);

        const wanted = outcomeOf(() => settle(damaged));
        const found = outcomeOf(() => contentsOf(same(damaged)));
        if (wanted.thrown !== WRONG) return void expect(found).toStrictEqual(wanted);
        refusals++;
        expect(String(found.thrown)).toMatch(
          /^(Type|Range)Error: (same\d+\(given|\S+ gave bytes that)/,
        );
      });
      fc.assert(property, { seed, numRuns: 60 });
    });
    expect(refusals).toBeGreaterThan(TYPES_IN_A_LIBRARY * 30);
  },
);
