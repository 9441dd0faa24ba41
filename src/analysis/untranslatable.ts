/** Which functions and globals lead to something that has no translation. */
import type { Expression } from "../check/model/nodes.js";
import type { FunctionInstance } from "../check/model/program.js";
import { functionOf, type Definition, type Obstacle, type Reachable } from "../ir/program.js";
import { directCallee, forEachNode } from "../ir/walk.js";

/** `isSupplied` says whether something defines a function that has no body. */
export function findUntranslatable(
  reachable: Reachable,
  isSupplied: (instance: FunctionInstance) => boolean,
): Map<Definition, Obstacle> {
  const found = new Map<Definition, Obstacle>();
  const users = new Map<Definition, Definition[]>();
  const scan = (user: Definition, tree: Expression): void =>
    forEachNode(tree, (node) => {
      if (node.kind === "unsupported") found.set(user, { kind: "unsupported", cause: node.cause });
      const callee =
        node.kind === "call"
          ? directCallee(node)
          : node.kind === "constant"
            ? functionOf(node.value)
            : null;
      const used = node.kind === "global" ? node.global : callee && reachable.linked(callee);
      if (used !== null && !users.get(used)?.push(user)) users.set(used, [user]);
    });
  for (const [instance, body] of reachable.functions) {
    if (body !== null) scan(instance, body);
    else if (!isSupplied(instance))
      found.set(instance, { kind: "extern", name: instance.name, isFunction: true });
  }
  for (const [global, initial] of reachable.globals) {
    if (initial !== null) scan(global, initial);
    else found.set(global, { kind: "extern", name: global.name, isFunction: false });
  }
  for (const [definition, obstacle] of found)
    for (const user of users.get(definition) ?? []) if (!found.has(user)) found.set(user, obstacle);
  return found;
}
