/** `&place`. A pointer to an object is the object; any other pointer is something with a `value`. */
import { alignOf, sizeOf } from "../../check/layout.js";
import { pointerType } from "../../check/model/intern.js";
import type { Address, Element, Expression, FieldAccess } from "../../check/model/nodes.js";
import type { StructType, Type, UnionType } from "../../check/model/types.js";
import {
  isArrayLike,
  isBoxed,
  isClass,
  isExternUnion,
  isObject,
  isPacked,
  isSlice,
  isWrapper,
  payloadOf,
  storageOf,
} from "../../ir/forms.js";
import { isPlace } from "../../ir/walk.js";
import * as js from "../../output/build.js";
import { globalOf } from "../declarations/globals.js";
import { fieldBitOffset, packedGetter, packedSetter, type Packed } from "../declarations/packed.js";
import { fieldKey } from "../names.js";
import { fieldPointersOf } from "../support/field-pointers.js";
import { layoutOf } from "../support/layouts.js";
import { slotCode, slotOf } from "../support/operations.js";
import { typeOf } from "../types.js";
import type { Body, Code } from "./body.js";
import {
  activeVariant,
  asElement,
  emitIndexed,
  emitPlace,
  presentValue,
  type Indexed,
} from "./places.js";
import { emitAs, emitValue, nameFor } from "./values.js";

export function newBox(body: Body, code: Code, type: Type, wide: boolean): Code {
  return {
    kind: "new",
    callee: js.prelude("Box"),
    typeArguments: [typeOf(body.emitter, type, wide)],
    arguments: [code],
  };
}

/** A pointer to the field `key` of `holder`, an object of type `parent`. */
export function pointerToField(
  body: Body,
  holder: Code,
  parent: Type,
  index: number,
  key: Code,
  type: Type,
  isLocated: boolean,
): Code {
  const layout = isLocated ? [layoutOf(body.emitter, parent, true)] : [];
  if (!isObject(type))
    return !isLocated && body.isHot && isClass(parent)
      ? js.call(fieldPointersOf(body.emitter, parent, index), holder)
      : js.helper("fieldPointer", holder, key, ...layout);
  if (isLocated && isArrayLike(type) && body.lowered.plan.types.isMeasured(type))
    return js.helper("linkedArray", holder, key, ...layout, layoutOf(body.emitter, type, true));
  if (isLocated || body.lowered.plan.types.hasParentLink(parent, index))
    return js.helper("linkedField", holder, key, ...layout);
  return key.kind === "literal" && key.text.startsWith('"')
    ? js.member(holder, JSON.parse(key.text) as string)
    : js.index(holder, key);
}

export function pointerToElement(
  body: Body,
  { run, index }: Pick<Indexed, "run" | "index">,
  type: Type,
  isLocated: boolean,
  // std's containers hand out pointers to elements that are yet to be filled.
  isFilled = body.namespace.file.moduleName === "std",
): Code {
  if (!isObject(type)) {
    const pointer = js.helper("elementPointer", run, index);
    return asElement(body, pointer, type, pointerType({ size: "one", child: type }));
  }
  if (isLocated) return js.helper("linkedElement", run, index);
  return js.method(run, isFilled ? "slot" : "get", index);
}

function fieldAddress(body: Body, node: FieldAccess, wide: boolean, isLocated: boolean): Code {
  const { emitter } = body;
  const { base, index } = node;
  const { type } = base;
  if (isSlice(type) || isPacked(type)) {
    const whole = emitAddress(body, base, body.isWide(base), isLocated);
    const layout = isLocated ? [layoutOf(emitter, type, true)] : [];
    const [extract, replace] = !isSlice(type)
      ? [packedGetter(emitter, type as Packed, index), packedSetter(emitter, type as Packed, index)]
      : index === 0
        ? [
            js.lambda(["slice"], (slice) => slice),
            js.lambda(["slice", "start"], (slice, start) =>
              js.method(start, "view", js.number(0), js.member(slice, "length")),
            ),
          ]
        : [
            js.lambda(["slice"], (slice) => js.member(slice, "length")),
            js.lambda(["slice", "length"], (slice, length) =>
              js.method(slice, "view", js.number(0), js.call(js.literal("Number"), length)),
            ),
          ];
    // A pointer to a packed field has the address of the whole.
    const offsets = isSlice(type) ? [8 * index, 0] : [0, fieldBitOffset(type as Packed, index)];
    const typeArguments = [body.typeOf(base), typeOf(emitter, node.type, wide)];
    return {
      kind: "new",
      callee: js.prelude("PartPointer"),
      typeArguments,
      arguments: [whole, ...offsets.map(js.number), extract, replace, ...layout],
    };
  }
  const isExposed =
    isArrayLike(node.type) &&
    type.kind === "struct" &&
    type.layout === "extern" &&
    body.lowered.plan.types.isCastFrom(type);
  const object = emitAddress(body, base, body.isWide(base), isLocated || isExposed);
  const holder = isExposed ? js.helper("inBytes", object, layoutOf(emitter, type, true)) : object;
  if (type.kind === "struct")
    return pointerToField(
      body,
      holder,
      type,
      index,
      slotCode(slotOf(emitter, type as StructType, index)),
      node.type,
      isLocated,
    );
  const union = type as UnionType;
  if (isExternUnion(union))
    return pointerToField(
      body,
      holder,
      type,
      index,
      js.string(fieldKey(union, index)),
      node.type,
      isLocated,
    );
  if (node.type.kind === "void")
    return newBox(
      body,
      js.unary("void", activeVariant(body, holder, union, index)),
      node.type,
      false,
    );
  return pointerToField(
    body,
    activeVariant(body, holder, union, index),
    type,
    index,
    js.string("value"),
    node.type,
    isLocated,
  );
}

function elementAddress(body: Body, node: Element, isLocated: boolean): Code {
  const isPlain = isObject(node.type) && !isLocated;
  if (isPlain) return emitPlace(body, node).read();
  const holder =
    isLocated && isObject(node.base.type)
      ? emitAddress(body, node.base, body.isWide(node.base), true)
      : undefined;
  const indexed = emitIndexed(body, node, { isRepeated: false, before: [] }, holder);
  if (!indexed.isChecked || node.type.kind === "void")
    return pointerToElement(body, indexed, node.type, isLocated);
  const run = body.reuse(indexed.run, nameFor(body, node.base));
  return pointerToElement(
    body,
    { run, index: js.helper("checkIndex", indexed.index, js.member(run, "length")) },
    node.type,
    isLocated,
  );
}

/** Whether the object in this optional or error union must know the element or field that it is in. */
export function hasLinkedPayload(body: Body, wrapper: Expression): boolean {
  return (
    isWrapper(wrapper.type) &&
    isObject(payloadOf(wrapper.type)) &&
    body.lowered.plan.types.isMeasured(wrapper.type) &&
    ["element", "field", "dereference"].includes(wrapper.kind)
  );
}

/** The wrapper's value. */
export function linkedPayload(body: Body, wrapper: Expression): Code {
  return js.helper("linkedPayload", emitAddress(body, wrapper, body.isWide(wrapper), true));
}

/** `isLocated`: the program asks for the address of such pointers, so they must know their place. */
export function emitAddress(
  body: Body,
  place: Expression,
  wide: boolean,
  isLocated = body.lowered.plan.types.isLocated(place.type),
): Code {
  const isWhole = isObject(place.type);
  if (
    !isPlace(place) &&
    place.kind !== "field" &&
    place.kind !== "element" &&
    place.kind !== "unwrap"
  ) {
    const value = emitAs(body, place, wide);
    return isWhole ? value : newBox(body, value, place.type, wide);
  }
  switch (place.kind) {
    case "local":
    case "global": {
      if (isWhole) return emitValue(body, place);
      const storage =
        place.kind === "local"
          ? body.locals.get(place.local)!
          : globalOf(body.emitter, place.global, place.span);
      if (storage.isBoxed) return "code" in storage ? storage.code : js.reference(storage.binding);
      return newBox(body, emitAs(body, place, wide), place.type, wide);
    }
    case "dereference": {
      const pointer = emitValue(body, place.pointer);
      if (place.pointer.type.kind !== "pointer" || place.pointer.type.size === "one")
        return pointer;
      return pointerToElement(
        body,
        { run: js.present(pointer), index: js.number(0) },
        place.type,
        isLocated,
      );
    }
    case "field":
      return fieldAddress(body, place, wide, isLocated);
    case "element":
      return elementAddress(body, place, isLocated);
    case "unwrap": {
      const { base } = place;
      const open = (code: Code): Code =>
        base.type.kind === "error_union"
          ? js.helper("succeeded", code)
          : presentValue(body, code, base);
      if (isWhole)
        return hasLinkedPayload(body, base)
          ? open(linkedPayload(body, base))
          : emitValue(body, place);
      if (isBoxed(base.type)) return open(emitValue(body, base));
      // The payload is held where the optional is, so the same pointer serves.
      const pointer = emitAddress(body, base, wide, isLocated);
      const isChecked = body.safe && base.type.kind === "optional";
      if (base.type.kind !== "optional")
        return js.cast(pointer, js.preludeType("Pointer", typeOf(body.emitter, place.type, wide)));
      const layout = isLocated ? [layoutOf(body.emitter, base.type, true)] : [];
      return js.helper(
        "payloadPointer",
        isChecked ? js.helper("presentPointer", pointer) : pointer,
        ...layout,
      );
    }
    default:
      return emitValue(body, place);
  }
}

/** A small array lies in a pool, which gives no more alignment than this. */
const POOL_ALIGNMENT = 16;

/** `&place`, first moving an array out of its pool if the pointer's type asks for that. */
export function emitAlignedAddress(body: Body, node: Address): Code {
  const { type, place } = node;
  const address = (): Code => emitAddress(body, place, body.isWide(node));
  const array = place.kind === "element" && !isArrayLike(place.type) ? place.base : place;
  if (type.kind !== "pointer" || array.kind === "dereference" || !isArrayLike(array.type))
    return address();
  const alignment = type.alignment ?? alignOf(place.type);
  const { child } = array.type;
  if (alignment <= POOL_ALIGNMENT || storageOf(child) === null) return address();
  const moved = (code: Code): Code =>
    js.helper("overaligned", code, js.number(alignment / sizeOf(child)));
  if (array === place) return moved(address());
  if (!body.lowered.order.hasEffects(array)) body.push(js.run(moved(emitValue(body, array))));
  return address();
}
