/**
 * `destroy` keeps the object on a free list, still allocated, for the next `create` of its type.
 * JavaScript may hold on to an object after it is destroyed, so a type that it can see has no list.
 *
 *     if (adoption.takeRecycled(*Node, allocator)) |node| return node;   →   if (@takeRecycled(allocator)) …
 */
import type { Block } from "../../check/model/nodes.js";
import { nothing } from "../../ir/build.js";
import { pointerIn } from "../../ir/casts.js";
import { rewriteTree } from "../../ir/walk.js";
import type { FunctionContext } from "../pass.js";
import { allocatorIntrinsic } from "../required/link-allocators.js";

export function recycleObjects(body: Block, { roots }: FunctionContext): void {
  rewriteTree(body, (node) => {
    if (node.kind !== "if") return null;
    const test = allocatorIntrinsic(node.condition.operand, ["takeRecycled", "keepRecycled"]);
    if (test === null) return null;
    const pointer = pointerIn(test.name === "takeRecycled" ? test.type : test.operands[1]!.type)!;
    if (roots.visibleTypes.has(pointer.child)) return nothing(node.span);
    return { ...node, condition: { ...node.condition, operand: test } };
  });
}
