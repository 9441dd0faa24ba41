import { expect, test } from "vitest";
import { allocator, bytes, Bytes } from "../prelude/index.js";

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
