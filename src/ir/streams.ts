/** A library that takes or gives an `Io.Writer` or an `Io.Reader` also exports the means to make one. */
import type { CheckedProgram, FunctionInstance } from "../check/model/program.js";
import type { Type } from "../check/model/types.js";

const READY_FUNCTIONS = new Map([
  ["Io/Writer.zig", ["collecting", "buffered", "writeAll", "flush"]],
  ["Io/Reader.zig", ["fixed", "buffered", "readSliceShort"]],
]);

/** Empty unless `type` is one of the two. */
export function readyFunctions(program: CheckedProgram, type: Type): FunctionInstance[] {
  const namespace = type.kind === "struct" ? type.namespace : null;
  if (namespace?.parent !== null || namespace.file.moduleName !== "std") return [];
  const path = namespace.file.relativePath;
  return (READY_FUNCTIONS.get(path) ?? []).flatMap((name) => {
    const value = program.lookup(path, name);
    return (value?.kind === "function" && value.declaration.instance) || [];
  });
}
