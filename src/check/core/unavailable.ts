import { CompileError } from "../../syntax/diagnostic.js";
import type { Type } from "../model/types.js";

/** Whether an error is for C code or a package that cannot be had, and so no fault of the Zig's. */
export function isUnavailable(message: string): boolean {
  return /^module .* is not available: |^@cImport is not supported/.test(message);
}

/** Whether any of the types is made, however deep down, of one that cannot be had. */
export function holdsUnavailable(types: readonly Type[]): boolean {
  const reached = new Set(types);
  try {
    for (const type of reached) {
      if ("child" in type) reached.add(type.child);
      if (type.kind === "error_union") reached.add(type.payload);
      if (type.kind === "struct" || type.kind === "union")
        for (const field of type.fields) reached.add(field.type);
    }
    return false;
  } catch (thrown) {
    if (thrown instanceof CompileError) return true;
    throw thrown;
  }
}
