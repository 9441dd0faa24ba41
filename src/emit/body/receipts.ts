/** `create` and `destroy` of a plain object, spelled out for its type. See `Created` in the prelude. */
import { alignOf, hasDefinedLayout, sizeOf } from "../../check/layout.js";
import type { Type } from "../../check/model/types.js";
import { shortName } from "../names.js";
import * as js from "../../output/build.js";
import type { Statement } from "../../output/tree.js";
import { blankOf } from "../support/operations.js";
import { typeOf } from "../types.js";
import type { Body, Code } from "./body.js";
import { moduleConstant } from "./module-constants.js";

export function keepsOwnReceipt({ lowered }: Body, type: Type): boolean {
  const isPlain = (type.kind === "struct" || type.kind === "union") && !hasDefinedLayout(type);
  return isPlain && !lowered.plan.types.isByteBacked(type) && !lowered.roots.visibleTypes.has(type);
}

function part(object: Code, key: "RECEIPT_BUFFER" | "RECEIPT_OFFSET"): Code {
  return js.index(js.cast(object, js.preludeType("Created")), js.prelude(key));
}

export function withOwnReceipt(body: Body, memory: Code, type: Type): Code {
  const bytes = body.reuse(memory, "memory");
  const made = body.hold(blankOf(body.emitter, type, false), "made");
  body.push(
    js.run(js.assignment(part(made, "RECEIPT_BUFFER"), js.member(bytes, "buffer"))),
    js.run(js.assignment(part(made, "RECEIPT_OFFSET"), js.member(bytes, "offset"))),
  );
  return made;
}

function offsetOf(object: Code): Code {
  return js.present(part(object, "RECEIPT_OFFSET"));
}

/** A spare has none, and nor has an object that was cast from an allocator's bytes. */
function hasReceipt(object: Code): Code {
  return js.binary(offsetOf(object), ">=", js.number(0));
}

export function ownReceipt(body: Body, pointer: Code, type: Type, layout: Code): Code {
  const object = body.reuse(pointer, "pointer");
  const buffer = js.present(part(object, "RECEIPT_BUFFER"));
  return js.conditional(
    hasReceipt(object),
    js.construct(js.prelude("Bytes"), buffer, offsetOf(object), js.number(sizeOf(type))),
    js.helper("receiptOfOne", object, layout),
  );
}

function sparesOf(body: Body, type: Type): Code {
  return body.emitter.once("spares", type, () =>
    moduleConstant(body, `spares_${shortName(type)}`, {
      kind: "new",
      callee: js.prelude("Spares"),
      typeArguments: [typeOf(body.emitter, type, false)],
      arguments: [js.number(sizeOf(type)), js.number(Math.log2(alignOf(type)))],
    }),
  );
}

/** Marks an object as a spare, or as one no longer. */
function toggleSpare(object: Code): Statement {
  return js.run(js.assignment(part(object, "RECEIPT_OFFSET"), js.unary("~", offsetOf(object))));
}

export function takeSpare(body: Body, allocator: Code, type: Type): Code {
  const spare = body.hold(js.method(sparesOf(body, type), "take", allocator), "taken");
  body.push(js.when(js.binary(spare, "!==", js.NULL), [toggleSpare(spare)]));
  return spare;
}

export function keepSpare(body: Body, allocator: Code, pointer: Code, type: Type): Code {
  const object = body.reuse(pointer, "pointer");
  const keep = js.method(sparesOf(body, type), "keep", allocator, object);
  const isKept = body.hold(js.binary(hasReceipt(object), "&&", keep), "isKept");
  body.push(js.when(isKept, [toggleSpare(object)]));
  return isKept;
}
