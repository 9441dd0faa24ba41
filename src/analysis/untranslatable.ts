/** Which functions lead to something that has no translation. */
import type { FunctionInstance } from "../check/model/program.js";
import type { ByteString } from "../syntax/source.js";
import { functionOf, Reachability } from "./reachability.js";
import { directCallee, forEachNode } from "../ir/walk.js";

/** Whether the `extern` function names a JavaScript module, or the prelude. */
export function isJavaScriptLibrary(library: ByteString | null): library is ByteString {
  return library !== null && /^zig2ts$|^\.\.?\/|\.[cm]?[jt]s$|^node:/.test(library);
}

/** `isSupplied` says whether something defines a function that has no body. */
export function findUntranslatable(
  reachable: Reachability,
  isSupplied: (instance: FunctionInstance) => boolean,
): Set<FunctionInstance> {
  const found = new Set<FunctionInstance>();
  const callers = new Map<FunctionInstance, FunctionInstance[]>();
  for (const [instance, body] of reachable.functions) {
    if (body === null) {
      if (!isSupplied(instance)) found.add(instance);
      continue;
    }
    forEachNode(body, (node) => {
      if (node.kind === "unsupported") found.add(instance);
      const used =
        node.kind === "call"
          ? directCallee(node)
          : node.kind === "constant"
            ? functionOf(node.value)
            : null;
      if (used === null) return;
      const callee = reachable.linked(used);
      if (!callers.get(callee)?.push(instance)) callers.set(callee, [instance]);
    });
  }
  for (const instance of found) for (const caller of callers.get(instance) ?? []) found.add(caller);
  return found;
}
