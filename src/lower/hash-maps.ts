/** The two things that std's hash maps do on every access, and that cost too much as written. */
import type { Call, Expression, Return } from "../check/model/nodes.js";
import type { FunctionInstance } from "../check/model/program.js";
import { intrinsic, readLocal } from "./make.js";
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

/** The cast from a map's metadata to its header is made once for each allocation. */
export function rememberedHeader(instance: FunctionInstance, node: Return): void {
  const [self] = instance.parameters;
  if (
    !isIn(instance, "hash_map.zig", "header") ||
    self?.type.kind !== "struct" ||
    node.value === null
  )
    return;
  const { span, value } = node;
  const index = self.type.fields.findIndex((field) => field.name === "metadata");
  const type = self.type.fields[index]?.type;
  if (type?.kind !== "optional") return;
  const metadata: Expression = {
    kind: "unwrap",
    type: type.child,
    span,
    base: { kind: "field", type, span, index, base: readLocal(self, span) },
  };
  Object.assign(node, { value: intrinsic("header", value.type, span, [metadata, value]) });
}
