/** `create` and `destroy` of a plain object, spelled out for its type. See `Created` in the prelude. */
import { hasDefinedLayout, sizeOf } from "../../check/layout.js";
import type { Type } from "../../check/model/types.js";
import * as js from "../output/build.js";
import { blankOf } from "../support/operations.js";
import type { Body, Code } from "./body.js";

export function keepsOwnReceipt({ lowered }: Body, type: Type): boolean {
  const isPlain = (type.kind === "struct" || type.kind === "union") && !hasDefinedLayout(type);
  return isPlain && !lowered.roots.visibleTypes.has(type);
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

/** An object that was cast from an allocator's bytes has none, and is left to the prelude. */
export function ownReceipt(body: Body, pointer: Code, type: Type, layout: Code): Code {
  const object = body.reuse(pointer, "pointer");
  const buffer = body.hold(part(object, "RECEIPT_BUFFER"), "buffer");
  const offset = js.present(part(object, "RECEIPT_OFFSET"));
  return js.conditional(
    js.binary(buffer, "===", js.UNDEFINED),
    js.helper("receiptOfOne", object, layout),
    js.construct(js.prelude("Bytes"), buffer, offset, js.number(sizeOf(type))),
  );
}
