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

export function keepsOwnBacking({ lowered }: Body, type: Type): boolean {
  const isPlain = (type.kind === "struct" || type.kind === "union") && !hasDefinedLayout(type);
  return isPlain && !lowered.plan.types.isByteBacked(type) && !lowered.roots.visibleTypes.has(type);
}

function part(object: Code, key: "BACKING_BUFFER" | "BACKING_OFFSET"): Code {
  return js.index(js.cast(object, js.preludeType("Created")), js.prelude(key));
}

export function withOwnBacking(body: Body, memory: Code, type: Type): Code {
  const bytes = body.reuse(memory, "memory");
  const made = body.hold(blankOf(body.emitter, type, false), "made");
  body.push(
    js.run(js.assignment(part(made, "BACKING_BUFFER"), js.member(bytes, "buffer"))),
    js.run(js.assignment(part(made, "BACKING_OFFSET"), js.member(bytes, "offset"))),
  );
  return made;
}

function offsetOf(object: Code): Code {
  return js.present(part(object, "BACKING_OFFSET"));
}

/** An object on a free list has none, and nor has an object that was cast from an allocator's bytes. */
function hasBacking(object: Code): Code {
  return js.binary(offsetOf(object), ">=", js.number(0));
}

export function ownBacking(body: Body, pointer: Code, type: Type, layout: Code): Code {
  const object = body.reuse(pointer, "pointer");
  const buffer = js.present(part(object, "BACKING_BUFFER"));
  return js.conditional(
    hasBacking(object),
    js.construct(js.prelude("Bytes"), buffer, offsetOf(object), js.number(sizeOf(type))),
    js.helper("backingOfOne", object, layout),
  );
}

function freeListOf(body: Body, type: Type): Code {
  return body.emitter.once("free list", type, () =>
    moduleConstant(body, `freeList_${shortName(type)}`, {
      kind: "new",
      callee: js.prelude("FreeList"),
      typeArguments: [typeOf(body.emitter, type, false)],
      arguments: [js.number(sizeOf(type)), js.number(Math.log2(alignOf(type)))],
    }),
  );
}

/** Marks an object as on a free list, or as off it. */
function toggleRecycled(object: Code): Statement {
  return js.run(js.assignment(part(object, "BACKING_OFFSET"), js.unary("~", offsetOf(object))));
}

export function takeRecycled(body: Body, allocator: Code, type: Type): Code {
  const recycled = body.hold(js.method(freeListOf(body, type), "take", allocator), "taken");
  body.push(js.when(js.binary(recycled, "!==", js.NULL), [toggleRecycled(recycled)]));
  return recycled;
}

export function keepRecycled(body: Body, allocator: Code, pointer: Code, type: Type): Code {
  const object = body.reuse(pointer, "pointer");
  const keep = js.method(freeListOf(body, type), "keep", allocator, object);
  const isKept = body.hold(js.binary(hasBacking(object), "&&", keep), "isKept");
  body.push(js.when(isKept, [toggleRecycled(object)]));
  return isKept;
}
