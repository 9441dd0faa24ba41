/** What pointer casts and coercions between compound types mean for the forms on either side. */
import type { Namespace } from "../../check/model/program.js";
import type { Type } from "../../check/model/types.js";
import { castKind, pointerIn, signatureCasts } from "../../ir/casts.js";
import { isWithinKnown, knownFile } from "../../std/known.js";
import { innermost, join, type Places } from "./places.js";
import { HUGE, type Slot } from "./slots.js";

export interface Side {
  readonly type: Type;
  readonly slot: Slot | null;
}

/** These keep typed values in bytes, but only ever write them as the type that they read. */
const CONTAINERS = [
  "hash_map.zig",
  "multi_array_list.zig",
  "array_hash_map.zig",
  "heap.zig",
] as const;

/** What stands for the memory of the container that the code belongs to; null for any other code. */
export function containerOf(namespace: Namespace): object | null {
  const { file, parent } = namespace;
  if (!isWithinKnown(file, ...CONTAINERS)) return null;
  // Only a hash map's memory never passes from one of the file's types to another.
  if (knownFile(file) !== "hash_map.zig") return file;
  return parent?.parent ? containerOf(parent) : namespace;
}

export function linkCast(places: Places, from: Side, to: Side, container: object | null): void {
  const source = pointerIn(from.type);
  const target = pointerIn(to.type);
  const kind = source && target ? castKind(source, target) : "memory";
  if (source && target && signatureCasts(source, target).length > 0) {
    for (const type of [source.child, target.child].filter((each) => each.kind === "function")) {
      [type.returnType, ...type.parameters.map((each) => each.type)].forEach((part, position) => {
        if (part && pointerIn(part))
          join(places.named("opaque", "memory"), places.signature(type, position - 1));
      });
    }
  }

  if (kind === "erase" || kind === "restore" || (kind === "memory" && container)) {
    const shared = places.named(kind === "memory" ? container! : "opaque", "memory");
    join(shared, from.slot);
    join(shared, to.slot);
  } else if (kind === "memory") {
    if (target && !target.isConst) exposeBits(places, from);
    exposeBits(places, to);
  } else join(from.slot, to.slot);
}

/** The value's bits may be written as some other type, so it can hold anything. */
export function exposeBits(places: Places, { type, slot }: Side): void {
  slot?.raise(HUGE).blame(places.graph.site);
  places.raiseFields(type, HUGE);
}

/** A tuple coerces to another tuple or to an array, part by part. */
export function linkParts(places: Places, from: Side, to: Side): void {
  const source = innermost(from.type);
  const target = innermost(to.type);
  if (source === target || source.kind !== "struct" || !source.isTuple) return;
  source.fields.forEach(({ type }, index) => {
    const part: Side = { type, slot: places.field(source, index) };
    const field = target.kind === "struct" ? target.fields[index] : undefined;
    const other: Side = field ? { type: field.type, slot: places.field(target, index) } : to;
    join(part.slot, other.slot);
    if (!part.slot) other.slot?.raise(HUGE);
    linkParts(places, part, other);
  });
}
