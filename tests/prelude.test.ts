import { describe, expect, test } from "vitest";
import {
  allocator,
  BoolSlice,
  bytes,
  Bytes,
  I32Slice,
  memcpy,
  memmove,
  sameStart,
  shareArray,
  Slice,
  terminated,
  UsizeSlice,
  withSentinel,
} from "../prelude/internal.js";

const allocate = (length) => allocator.vtable.alloc(allocator.ptr, length, 0, 0).view(0, length);

test.each([
  ["a small array", () => Bytes.from([0, 0, 0])],
  ["a small allocation", () => allocate(3)],
  ["part of a string", () => bytes("a longer text").slice(2, 5)],
])("the typed array of %s shares its elements, and can be transferred", (_, make) => {
  const [before, given] = [make(), make()];
  before.set(0, 7);
  const view = given.toTypedArray();
  view.set([1, 2]);
  given.set(2, 3);
  expect([...given]).toEqual([1, 2, 3]);
  expect(view).toEqual(Uint8Array.of(1, 2, 3));
  expect([...new Uint8Array(view.buffer, view.byteOffset)]).toEqual([1, 2, 3]);

  expect([...structuredClone(view, { transfer: [view.buffer] })]).toEqual([1, 2, 3]);
  const after = make();
  after.set(0, 9);
  expect([before.at(0), given.at(0), after.at(0)]).toEqual([7, 1, 9]);
});

test("a typed array that is all of its buffer comes back with that buffer", () => {
  const own = new Uint8Array(8);
  expect(bytes(own).toTypedArray().buffer).toBe(own.buffer);
});

describe("typed arrays over one buffer", () => {
  test.each([
    [Bytes, Uint8Array],
    [I32Slice, Int32Array],
  ])("are known to overlap", (kind, array) => {
    const all = array.of(1, 2, 3, 4);
    const [later, earlier] = [kind.from(all.subarray(1)), kind.from(all.subarray(0, 3))];
    expect(() => memcpy(later, earlier)).toThrow("alias");
    memmove(later, earlier);
    expect([...all]).toEqual([1, 1, 2, 3]);
    expect([sameStart(earlier, kind.from(all)), sameStart(later, earlier)]).toEqual([true, false]);
  });

  test("include one that Zig handed out", () => {
    const own = Bytes.from([1, 2, 3]);
    expect(sameStart(bytes(own.toTypedArray()), own)).toBe(true);
    expect(sameStart(bytes(own.toTypedArray().subarray(1)), own.slice(1))).toBe(true);
  });
});

test("stores reach a shared array, and its changes are seen", () => {
  const flags = [false, false];
  shareArray(BoolSlice, flags).set(1, true);
  expect(flags).toEqual([false, true]);

  const sizes = [1, 2 ** 40, 3];
  const words = shareArray(UsizeSlice, sizes);
  sizes[0] = 2 ** 33;
  memmove(words.slice(1), shareArray(UsizeSlice, sizes).slice(0, 2));
  expect(sizes).toEqual([2 ** 33, 2 ** 33, 2 ** 40]);

  const tags = new Array(100).fill(0);
  memcpy(shareArray(Bytes, tags), bytes("a".repeat(100)));
  expect(tags).toEqual(new Array(100).fill(97));
});

test("a sentinel is supplied where the slice's own memory has none", () => {
  const text = bytes("abc");
  expect(terminated(text, 0)).toBe(text);
  for (const given of [text.slice(0, 2), bytes(Uint8Array.of(97, 98, 0).subarray(0, 2))]) {
    const made = terminated(given, 0);
    expect([made.buffer === given.buffer, ...withSentinel(made)]).toEqual([false, 97, 98, 0]);
  }
  expect([...withSentinel(terminated(BoolSlice.from([]), true))]).toEqual([true]);
});

test("a slice from another copy of the runtime is shared, or refused", async () => {
  const other = await import("../dist/prelude/internal.js");
  const text = other.bytes("tea");
  bytes(text).set(0, 0x70);
  expect(text.toString()).toBe("pea");
  expect([...UsizeSlice.from(other.UsizeSlice.from([2 ** 40]))]).toEqual([2 ** 40]);
  expect(() => UsizeSlice.from(other.U32Slice.from([1]))).toThrow(TypeError);
  expect(() => BoolSlice.from(text)).toThrow(TypeError);
  expect(() => Slice.from(other.Slice.from([], {}), {})).toThrow(TypeError);
});

test("the stable entry keeps what was released, and no more", async () => {
  const slices = "Bool F32 F64 I8 I16 I32 I64 Isize U16 U32 U64 Usize"
    .split(" ")
    .map((kind) => `${kind}Slice`);
  const others =
    "allocator bytes Bytes Slice isError unwrap ZigFailure ZigPanic f80 f128 consoleHost ProgramExit setHost";
  const entry = await import("../dist/prelude/index.js");
  expect(Object.keys(entry).sort()).toEqual([...slices, ...others.split(" ")].sort());
  expect(entry.Bytes).toBe((await import("../dist/prelude/internal.js")).Bytes);
});
