/** A library that takes or gives an `Io`, a writer or a reader also needs the means to make one. */
import type { CheckedProgram, FunctionInstance } from "../check/model/program.js";
import type { Type } from "../check/model/types.js";
import { knownContainer, type KnownPath } from "../std/known.js";

export type Adapter = KnownPath<"plain_api.zig">;

function lookUp(program: CheckedProgram, file: string, name: string): FunctionInstance[] {
  const value = program.lookup(file, name);
  const instance = value?.kind === "function" ? value.declaration.instance : null;
  return instance === null ? [] : [instance];
}

const WRITER_METHODS: KnownPath<"Io/Writer.zig">[] = [
  "collecting",
  "buffered",
  "writeAll",
  "flush",
];
const READER_METHODS: KnownPath<"Io/Reader.zig">[] = ["fixed", "buffered", "readSliceShort"];

/** The methods that the translated module gives a `Writer` or a `Reader`. Empty for any other type. */
export function readyFunctions(program: CheckedProgram, type: Type): FunctionInstance[] {
  const file = type.kind === "struct" ? knownContainer(type.namespace) : null;
  const names: readonly string[] =
    file === "Io/Writer.zig" ? WRITER_METHODS : file === "Io/Reader.zig" ? READER_METHODS : [];
  return names.flatMap((name) => lookUp(program, file!, name));
}

const ADAPTERS: Readonly<Record<string, readonly Adapter[]>> = {
  "Io.zig": ["io"],
  "Io/Reader.zig": ["readerOf"],
  "Io/Writer.zig": ["sink", "writerOf", "flushSink", "writeTo"],
};

/** The functions with which the plain API makes a value of the type. */
export function adaptersFor(program: CheckedProgram, type: Type): [Adapter, FunctionInstance][] {
  const file = type.kind === "struct" ? knownContainer(type.namespace) : null;
  return (ADAPTERS[file ?? ""] ?? []).flatMap((name) =>
    lookUp(program, "plain_api.zig", name).map((each): [Adapter, FunctionInstance] => [name, each]),
  );
}
