/**
 * An allocated run of small structs of numbers stays in the allocator's bytes, and reading an element
 * makes an object. That is right only if no element is ever changed in place or pointed at.
 *
 *     points[i] = .{ .x = 1, .y = 2 };     flat
 *     points[i].x = 1;                     every Point is an object
 */
import { sizeOf } from "../../check/layout.js";
import type { Type } from "../../check/model/types.js";
import { accessorOf, isRecord, isShortBytes } from "../../representation/flat.js";
import { presentFields } from "../../representation/plan.js";
import type { PlannedLowering } from "../pass.js";

/** Beyond this, making an object on every read costs more than a miss of the cache. */
const MOST_FLAT_BYTES = 32;

export function flattenElements({ plan, reachable }: PlannedLowering): void {
  const holdsOnlyNumbers = (type: Type): boolean => {
    if (!isRecord(type)) return accessorOf(type) !== null || isShortBytes(type);
    const fields = presentFields(reachable, type);
    const isPlain = (index: number): boolean => {
      const field = type.fields[index]!;
      return (
        !plan.widths.ofField(type, index) &&
        field.alignment === null &&
        holdsOnlyNumbers(field.type)
      );
    };
    return fields.length > 0 && fields.every(isPlain);
  };
  plan.isFlat = (type) =>
    isRecord(type) &&
    plan.types.isPlainElement(type) &&
    sizeOf(type) <= MOST_FLAT_BYTES &&
    holdsOnlyNumbers(type);
}
