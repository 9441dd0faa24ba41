/** The operations that lowering puts in the tree. */
import { sizeOf } from "../../check/layout.js";
import { types } from "../../check/model/intern.js";
import type { Expression, Intrinsic } from "../../check/model/nodes.js";
import type { ArrayType, OptionalType, PointerType, Type } from "../../check/model/types.js";
import type { IntrinsicName } from "../../ir/build.js";
import { pointerIn } from "../../ir/casts.js";
import { fixedLength, isCPointer, isSlice, isWord, storageOf } from "../../ir/forms.js";
import * as js from "../../output/build.js";
import { emitTemplate } from "../format.js";
import { blankArray, isRow } from "../support/arrays.js";
import { codecOf, hasExactCodec } from "../support/flat.js";
import { layoutOf } from "../support/layouts.js";
import { locationOf, pointerAt, pointerHelper } from "../support/locations.js";
import { wrapPayload } from "../support/operations.js";
import {
  keepsOwnBacking,
  keepRecycled,
  ownBacking,
  takeRecycled,
  withOwnBacking,
} from "./backing.js";
import type { Body, Code } from "./body.js";
import { isZeroValue } from "./constants.js";
import { asIndex } from "./places.js";
import { emitAs, emitOperands, emitValue } from "./values.js";

/** A slice of `u8`, whose pointer and length the program never sees as bytes. */
function isPlainText({ lowered }: Body, type: Type): boolean {
  return isSlice(type) && type.child === types.u8 && !lowered.plan.types.isReinterpreted(type);
}

function emitAllocation(body: Body, node: Intrinsic): Code {
  const { emitter } = body;
  const codes = emitOperands(body, node.operands, (each) =>
    each.type.kind === "integer"
      ? asIndex(body, each, emitValue(body, each))
      : emitValue(body, each),
  );
  const isBacking = node.name.startsWith("backing");
  const type = (isBacking ? node.operands[0]!.type : node.type) as PointerType;
  // Bytes need no adopting, and are their own backing.
  if (isSlice(type) && storageOf(type.child)?.run === "Bytes")
    return js.method(codes.at(-2)!, "view", js.number(0), codes.at(-1)!);
  if (node.name === "backingOfMany") return js.helper(node.name, ...codes);
  const layout = layoutOf(emitter, type.child, isRow(type.child));
  if (node.name.endsWith("One") && keepsOwnBacking(body, type.child))
    return isBacking
      ? ownBacking(body, codes[0]!, type.child, layout)
      : withOwnBacking(body, codes[0]!, type.child);
  if (node.name === "adoptSlots" && isPlainText(body, type.child))
    return js.helper("adoptTexts", ...codes, layout);
  if (isBacking) return js.helper("backingOfOne", ...codes, layout);
  const name = node.name === "adoptOne" || node.name === "readopt" ? node.name : "adoptMany";
  return pointerHelper(emitter, name, type, body.isWide(node), ...codes, layout);
}

/** A row of numbers that a new table has already. */
function isZeroRow(node: Expression): boolean {
  if (!isRow(node.type) || (node.type as ArrayType).sentinel !== null) return false;
  if (node.kind === "intrinsic" && node.name === "repeated") return isZeroRow(node.operands[0]!);
  return (
    node.kind === "constant" && node.value.kind === "repeated" && isZeroValue(node.value.element)
  );
}

export function emitIntrinsic(body: Body, node: Intrinsic): Code {
  const { emitter } = body;
  const { type, operands } = node;
  const wide = body.isWide(node);
  const first = operands[0]!;
  switch (node.name as IntrinsicName) {
    case "wrap":
      return wrapPayload(emitAs(body, first, wide), type);
    case "repeated": {
      const blank = blankArray(emitter, type as ArrayType, wide);
      return isZeroRow(first) ? blank : js.helper("fill", blank, emitAs(body, first, wide));
    }
    case "pooled": {
      const { child, length } = type as ArrayType;
      const call = js.helper("pooled", js.prelude(storageOf(child)!.run), js.number(length));
      return isWord(child) && call.kind === "call"
        ? { ...call, typeArguments: [body.typeOf(node)] }
        : call;
    }
    case "kept":
      throw new Error("a kept array outside its declaration");
    case "view": {
      const [run, from, length] = emitOperands(body, operands) as [Code, Code, Code];
      const isWhole =
        from.kind === "literal" &&
        from.text === "0" &&
        !isSlice(type) &&
        fixedLength(type) === null;
      return isWhole
        ? run
        : js.method(isCPointer(first.type) ? js.present(run) : run, "view", from, length);
    }
    case "offset": {
      const location = js.method(
        locationOf(emitter, emitValue(body, first), first.type as PointerType),
        "plus",
        js.number(node.detail as number),
      );
      return pointerAt(emitter, location, type as PointerType, wide, null);
    }
    case "encode":
      if (hasExactCodec(first.type)) {
        const size = js.number(sizeOf(first.type));
        return js.helper(
          "encodeWith",
          emitValue(body, first),
          size,
          codecOf(emitter, first.type, "write"),
        );
      }
      return js.helper("encode", emitValue(body, first), layoutOf(emitter, first.type, true));
    case "wyhash":
      return js.helper("wyhash", ...emitOperands(body, operands));
    case "rotate64":
      return js.helper(`${node.detail as "rotl" | "rotr"}64`, ...emitOperands(body, operands));
    case "showsAddresses":
      return body.lowered.plan.types.showsAddresses ? js.TRUE : js.FALSE;
    case "takeRecycled":
      // A view is only a place, and costs nothing to make again.
      if (body.lowered.plan.types.isByteBacked(pointerIn(type)!.child))
        return js.cast(js.NULL, body.typeOf(node));
      return takeRecycled(
        body,
        emitValue(body, first),
        ((type as OptionalType).child as PointerType).child,
      );
    case "keepRecycled": {
      if (body.lowered.plan.types.isByteBacked(pointerIn(operands[1]!.type)!.child))
        return js.cast(js.FALSE, body.typeOf(node));
      const [allocator, pointer] = emitOperands(body, operands) as [Code, Code];
      return keepRecycled(body, allocator, pointer, (operands[1]!.type as PointerType).child);
    }
    case "template":
      return emitTemplate(body, node, emitOperands(body, operands));
    default:
      return emitAllocation(body, node);
  }
}
