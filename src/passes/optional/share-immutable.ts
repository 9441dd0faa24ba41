/**
 * A type that nothing changes in place is never copied, since no code could tell two copies apart.
 * One store to a field, one mutable pointer into it, or JavaScript holding one is enough to tell.
 *
 *     var b = a;     shares the object, unless the program has some `x.field = …` for that type
 */
import type { PlannedLowering } from "../pass.js";

export function shareImmutable({ plan }: PlannedLowering): void {
  plan.needsCopy = (type) => plan.types.isMutable(type);
}
