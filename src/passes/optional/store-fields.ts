/**
 * A struct literal that is stored through a pointer goes in field by field, which saves an object.
 * A loop's `|*item|` that is only stored through stands for its element, which is replaced whole.
 *
 *     node.* = .{ .next = null, .value = v };   →   node.next = null; node.value = v;
 */
import { lazily } from "../../analysis/index.js";
import type { Block } from "../../check/model/nodes.js";
import { isObject } from "../../ir/forms.js";
import { Variables } from "../../ir/variables.js";
import { rewriteTree } from "../../ir/walk.js";
import { storeInParts } from "../required/build-in-place.js";

export function storeFields(body: Block): void {
  const variables = lazily(() => Variables.of([body]));
  rewriteTree(body, (node) => {
    if (node.kind !== "assign" || node.operator !== null) return null;
    const { target, value } = node;
    if (value.kind !== "aggregate" || !value.inPlace || value.entries.length === 0) return null;
    if (target.kind !== "dereference" || target.type.kind !== "struct" || !isObject(target.type))
      return null;
    return variables().isAliasedElement(target) ? null : storeInParts(node);
  });
}
