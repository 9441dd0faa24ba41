/**
 * The typed halves of `mem.Allocator`'s calls are the prelude's at run time. Their Zig, in the
 * `mem/adoption.zig` overlay, serves only comptime.
 *
 *     adoption.adoptOne(*Node, memory)   →   @adoptOne(memory)
 */
import { directCallee } from "../../check/model/children.js";
import type { Block, Expression, Intrinsic } from "../../check/model/nodes.js";
import { intrinsic, type IntrinsicName } from "../../ir/build.js";
import { rewriteTree } from "../../ir/walk.js";
import { knownDeclaration } from "../../std/known.js";

const LINKED: readonly IntrinsicName[] = [
  "adoptOne",
  "adoptMany",
  "adoptSlots",
  "readopt",
  "backingOfOne",
  "backingOfMany",
  "showsAddresses",
];

/** The intrinsic that the node is a call of, among those named. */
export function allocatorIntrinsic(
  node: Expression,
  names: readonly IntrinsicName[],
): Intrinsic | null {
  if (node.kind !== "call") return null;
  const known = knownDeclaration(directCallee(node));
  const name = known && names.find((each) => known === `mem/adoption.zig ${each}`);
  return name ? intrinsic(name, node.type, node.span, node.arguments) : null;
}

export function linkAllocators(body: Block): void {
  rewriteTree(body, (node) => allocatorIntrinsic(node, LINKED));
}
