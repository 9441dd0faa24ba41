/**
 * An array in a struct keeps its elements in memory of its own. Where a program compares their
 * addresses with the array's or the struct's, they are given the addresses of the field.
 */
import type { Location } from "./blocks.js";
import type { Elements } from "../slices/elements.js";
import { linkedField } from "./links.js";
import { shapeOf, type Layout } from "./layout.js";
import { locate, locateElements } from "./locate.js";

/** As `linkedField`. */
export function linkedArray<Parent extends object, Key extends keyof Parent & (string | number)>(
  parent: Parent,
  key: Key,
  layout: Layout<unknown>,
  arrayLayout: Layout<unknown>,
): Parent[Key] {
  const array = linkedField(parent, key, layout);
  const { block, offset } = locateElements(array as Elements<unknown>);
  const arrayFields = (block.arrayFields ??= []);
  if (!arrayFields.some(({ from }) => from === offset)) {
    const to = offset + shapeOf(arrayLayout).size;
    arrayFields.push({ from: offset, to, field: (): Location => locate(array, arrayLayout) });
  }
  return array;
}
