/** The hash that std's maps take on every access, which costs too much as written. */
import type { Call, Expression } from "../check/model/nodes.js";
import type { FunctionInstance } from "../check/model/program.js";
import { intrinsic } from "./make.js";
import { snapshotOf } from "./snapshots.js";
import { directCallee } from "./walk.js";

function isIn(instance: FunctionInstance | null, path: string, name: string): boolean {
  const file = instance?.namespace.file;
  return instance?.name === name && file?.moduleName === "std" && file.relativePath === path;
}

/** `Wyhash.hash(seed, bytes)` is the prelude's. */
export function wyhashCall(call: Call): Expression | null {
  const callee = directCallee(call);
  if (!isIn(callee, "hash/wyhash.zig", "hash") || call.arguments.length !== 2) return null;
  const [seed, input] = call.arguments as [Expression, Expression];
  return intrinsic("wyhash", call.type, call.span, [seed, snapshotOf(input) ?? input]);
}
