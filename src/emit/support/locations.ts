/** The two halves of a cast through memory: from a pointer to its location, and back. */
import { hasDefinedLayout } from "../../check/layout.js";
import type { PointerType } from "../../check/model/types.js";
import { pointerForm } from "../../ir/forms.js";
import type { Emitter } from "../emitter.js";
import * as js from "../../output/build.js";
import { layoutOf } from "./layouts.js";
import { typeOf } from "../types.js";
import type { Code } from "../body/body.js";
import type { PreludeValue } from "../../output/prelude-names.js";

/** The pointer must not be null. */
export function locationOf(emitter: Emitter, pointer: Code, type: PointerType): Code {
  const form = pointerForm(type);
  if (form === "opaque" || form === "function") return js.helper("locateOpaque", pointer);
  // A run knows its own layout, which must now be the full kind.
  const layout = layoutOf(emitter, type.child, true);
  return form === "elements"
    ? js.helper("locateElements", pointer)
    : js.helper("locate", pointer, layout);
}

/** A call of a helper that gives a pointer of any type that it is told. */
export function pointerHelper(
  emitter: Emitter,
  name: PreludeValue,
  type: PointerType,
  wide: boolean,
  ...values: Code[]
): Code {
  const present = type.size === "c" ? { ...type, size: "many" as const } : type;
  return {
    kind: "call",
    callee: js.prelude(name),
    typeArguments: [typeOf(emitter, present, wide)],
    arguments: values,
  };
}

/** `length` is for a slice. `occupancy` is the prelude's `Occupants`, where that is not its default. */
export function pointerAt(
  emitter: Emitter,
  location: Code,
  type: PointerType,
  wide: boolean,
  length: Code | null,
  occupancy: "share" | "view" | null = null,
): Code {
  const form = pointerForm(type);
  if (form === "opaque" || form === "function")
    return pointerHelper(emitter, "opaqueAt", type, wide, location);
  const layout = layoutOf(emitter, type.child, true);
  const occupants =
    occupancy !== null && !hasDefinedLayout(type.child) ? [js.string(occupancy)] : [];
  if (form !== "elements")
    return pointerHelper(emitter, "pointerAt", type, wide, location, layout, ...occupants);
  return pointerHelper(
    emitter,
    "elementsAt",
    type,
    wide,
    location,
    layout,
    ...(length === null && occupants.length === 0 ? [] : [length ?? js.literal("undefined")]),
    ...occupants,
  );
}
