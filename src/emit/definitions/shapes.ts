/** What each layout function returns: the shape of one type, in the terms of the prelude. */
import {
  errorUnionLayout,
  hasDefinedLayout,
  offsetOf,
  optionalLayout,
  sizeOf,
  unionLayout,
} from "../../check/layout.js";
import { isComptimeOnly } from "../../check/model/queries.js";
import type { PointerType, Type, UnionType } from "../../check/model/types.js";
import {
  integerOf,
  isArrayLike,
  isBoxed,
  isExternUnion,
  isObject,
  isSlice,
  isWord,
  storageOf,
} from "../../ir/forms.js";
import * as js from "../../output/build.js";
import type { Expression, FunctionBody, Property } from "../../output/tree.js";
import { CompileError } from "../../syntax/diagnostic.js";
import { eraseFunction, restoreFunction } from "../body/function-casts.js";
import { runtimeFields } from "../declarations/classes.js";
import { errorNumbers } from "../declarations/error-sets.js";
import type { Emitter } from "../emitter.js";
import { fieldKey, tagOf } from "../names.js";
import { sentinelCount } from "../support/arrays.js";
import { layoutOf } from "../support/layouts.js";
import { locationOf, pointerAt } from "../support/locations.js";
import { blankOf, copyOf, slotCode, slotOf, storeOver } from "../support/operations.js";
import { typeOf } from "../types.js";
import { flatElementsOf } from "../support/flat.js";

function flag(value: boolean): Expression {
  return value ? js.TRUE : js.FALSE;
}

function storageCode(type: Type): Expression {
  const { run, array } = storageOf(type) ?? { run: "Bytes", array: "Uint8Array" };
  return js.object([
    { key: "run", value: js.prelude(run) },
    { key: "array", value: js.literal(array) },
  ]);
}

function scalarShape(type: Type): Expression | null {
  const integer = integerOf(type);
  if (integer !== null) {
    if (isWord(integer)) return js.helper("wordShape", flag(integer.signed), storageCode(type));
    const facts = [js.number(sizeOf(type)), js.number(integer.bits), flag(integer.signed)];
    if (integer.bits <= 32) return js.helper("smallIntegerShape", ...facts, storageCode(type));
    return js.helper(
      "largeIntegerShape",
      ...facts,
      ...(integer.bits <= 64 ? [storageCode(type)] : []),
    );
  }
  if (type.kind === "bool") return js.helper("boolShape", storageCode(type));
  if (type.kind === "void") return js.helper("voidShape");
  if (type.kind !== "float") return null;
  if (type.bits === 16)
    return js.helper("halfShape", js.prelude("halfFromBits"), js.prelude("halfToBits"));
  if (type.bits > 64)
    return js.helper("largeIntegerShape", js.number(16), js.number(type.bits), js.FALSE);
  return js.helper("floatShape", js.number(type.bits / 8), storageCode(type));
}

function operations(emitter: Emitter, type: Type, withParts = true): Property[] {
  const isInPlace = isObject(type)
    ? emitter.lowered.plan.needsCopy(type)
    : emitter.lowered.plan.types.storesInPlace(type);
  const isShared = !emitter.lowered.plan.needsCopy(type);
  const copy = (value: Expression): Expression => copyOf(emitter, value, type, false, true);
  return [
    { key: "size", value: js.number(sizeOf(type)) },
    { key: "blank", value: js.lambda([], () => blankOf(emitter, type, false)) },
    { key: "copy", value: isShared ? js.prelude("sameValue") : js.lambda(["value"], copy) },
    {
      key: "store",
      value:
        isShared && !isInPlace
          ? js.prelude("newValue")
          : js.lambda(["target", "value"], (target, value) =>
              isInPlace ? storeOver(emitter, target, value, type, false) : copy(value),
            ),
    },
    ...(withParts && emitter.lowered.plan.types.visible.has(type)
      ? [{ key: "isExposed", value: js.TRUE }]
      : []),
    ...(emitter.lowered.plan.types.isAllocatedInRuns(type) && emitter.lowered.plan.isFlat(type)
      ? [{ key: "flat", value: flatElementsOf(emitter, type) }]
      : []),
  ];
}

function plainShape(emitter: Emitter, type: Type): Expression {
  const properties = [
    { key: "isObject", value: flag(isObject(type)) },
    ...operations(emitter, type, false),
  ];
  if (isArrayLike(type))
    properties.push(
      { key: "element", value: layoutOf(emitter, type.child, false) },
      { key: "length", value: js.number(type.length) },
    );
  return js.helper("plainShape", js.object(properties));
}

function pointerShape(emitter: Emitter, type: PointerType): Expression {
  const zero = js.lambda([], () => blankOf(emitter, type, false));
  const locate = js.lambda(["pointer"], (pointer) => locationOf(emitter, pointer, type));
  const { types: usage } = emitter.lowered.plan;
  const { child } = type;
  const occupancy = usage.hasPuns ? "share" : null;
  if (child.kind === "function" && usage.isAdaptable(child))
    return js.helper(
      "pointerShape",
      zero,
      js.lambda(["pointer"], (pointer) =>
        locationOf(emitter, eraseFunction(emitter, pointer, child), type),
      ),
      js.lambda(["location"], (location) =>
        restoreFunction(emitter, js.helper("opaqueAt", location), type),
      ),
    );
  if (!isSlice(type))
    return js.helper(
      "pointerShape",
      zero,
      locate,
      js.lambda(["location"], (location) =>
        pointerAt(emitter, location, type, false, null, occupancy),
      ),
    );
  return js.helper(
    "sliceShape",
    zero,
    locate,
    js.lambda(["location", "length"], (location, length) =>
      pointerAt(emitter, location, type, false, length, occupancy),
    ),
  );
}

function unionShape(emitter: Emitter, type: UnionType): Expression {
  const layout = (index: number): Expression => layoutOf(emitter, type.fields[index]!.type, true);
  if (isExternUnion(type)) {
    const entries = type.fields.map((_, index) =>
      js.array([js.string(fieldKey(type, index)), js.number(0), layout(index)]),
    );
    return js.helper("externUnionShape", js.number(sizeOf(type)), js.array(entries));
  }
  const { tagOffset, tagSize, payloadOffset } = unionLayout(type);
  const places = Object.entries({ tagOffset, tagSize, payloadOffset }).map(([key, value]) => ({
    key,
    value: js.number(value),
  }));
  const entries = type.fields.map((field, index) => {
    const code =
      type.tagType?.fields.find((each) => each.name === field.name)?.value ?? BigInt(index);
    return js.array([js.string(tagOf(type, index)), js.bigint(code), layout(index)]);
  });
  return js.helper(
    "unionShape",
    js.object(operations(emitter, type)),
    js.object(places),
    js.array(entries),
  );
}

function fullShape(emitter: Emitter, type: Type): Expression {
  const size = js.number(sizeOf(type));
  if (isArrayLike(type)) {
    const blank = js.lambda([], () => blankOf(emitter, type, false));
    return js.helper(
      "arrayShape",
      size,
      layoutOf(emitter, type.child, true),
      js.number(type.length),
      js.number(sentinelCount(type)),
      blank,
    );
  }
  switch (type.kind) {
    case "pointer":
      return pointerShape(emitter, type);
    case "error_set":
      return js.helper("errorShape", errorNumbers(emitter));
    case "optional": {
      const { flagOffset } = optionalLayout(type);
      return js.helper(
        "optionalShape",
        size,
        layoutOf(emitter, type.child, true),
        flag(isBoxed(type)),
        flagOffset === null ? js.NULL : js.number(flagOffset),
      );
    }
    case "error_union": {
      const { errorOffset, payloadOffset } = errorUnionLayout(type);
      const payload = layoutOf(emitter, type.payload, true);
      return js.helper(
        "errorUnionShape",
        size,
        payload,
        flag(isBoxed(type)),
        js.number(errorOffset),
        js.number(payloadOffset),
        errorNumbers(emitter),
      );
    }
    case "union":
      return unionShape(emitter, type);
    case "struct": {
      const entries = runtimeFields(emitter, type).map((index) =>
        js.array([
          slotCode(slotOf(emitter, type, index)),
          js.number(offsetOf(type, index)),
          layoutOf(emitter, type.fields[index]!.type, true),
        ]),
      );
      return js.helper(
        "structShape",
        js.object(operations(emitter, type)),
        flag(hasDefinedLayout(type)),
        js.array(entries),
      );
    }
    default:
      return shapeless();
  }
}

/** For a type that has no values at run time. */
function shapeless(): Expression {
  return js.helper("voidShape");
}

function shapeFor(emitter: Emitter, type: Type, withParts: boolean): Expression {
  try {
    if (isComptimeOnly(type) || ["noreturn", "opaque", "anyopaque", "function"].includes(type.kind))
      return shapeless();
    return (
      scalarShape(type) ??
      (withParts || isExternUnion(type) ? fullShape(emitter, type) : plainShape(emitter, type))
    );
  } catch (thrown) {
    // Zig never resolves a type that is only pointed at, so it may be faulty.
    if (thrown instanceof CompileError) return shapeless();
    throw thrown;
  }
}

/** `withParts` asks for the full kind of shape, which also tells where the parts lie. */
export function defineLayout(emitter: Emitter, type: Type, withParts: boolean): FunctionBody {
  const own = typeOf(emitter, type, false);
  const isByteBacked = emitter.lowered.plan.types.isByteBacked(type);
  const shape = shapeFor(emitter, type, withParts || isByteBacked);
  const isFixed = type.kind === "bool" || (type.kind === "float" && type.bits <= 64);
  const typed = isFixed || shape.kind !== "call" ? shape : { ...shape, typeArguments: [own] };
  const value = isByteBacked ? js.helper("byteBacked", typed) : typed;
  return { parameters: [], result: js.preludeType("Shape", own), body: [js.returns(value)] };
}
