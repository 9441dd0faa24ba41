/** Finds the instances of each generic function and type in the emitted modules. */
import type { FunctionInstance } from "../../../check/model/program.js";
import { typeName, valueText } from "../../../check/model/type-name.js";
import type { Module } from "../../../driver/javascript.js";
import { originOf, type Origin } from "../../../emit/origins.js";
import { decodeByteString, positionOf, type SourceFile } from "../../../syntax/source.js";
import type { Generic } from "../messages.js";

/** The absolute path of a Zig file. */
export type PathOf = (file: SourceFile) => string;

function functionArguments({ node, comptimeArguments, parameters }: FunctionInstance): string[] {
  if (node.kind === "test") return [];
  let next = 0;
  const parts = node.parameters.map((declared, index) => {
    const value = comptimeArguments[index];
    if (value) return valueText(value);
    const parameter = parameters[next++];
    return declared.type === null && parameter !== undefined
      ? `_: ${typeName(parameter.type)}`
      : "_";
  });
  return parts.every((part) => part === "_") ? [] : parts;
}

/** Empty for something that is not an instance of a generic. */
function argumentsOf(origin: Origin): string[] {
  if ("node" in origin) return functionArguments(origin);
  return origin.typeArguments.map((value) => valueText(value));
}

export function findGenerics(modules: readonly Module[], pathOf: PathOf): Generic[] {
  const generics = new Map<string, Generic>();
  const seen = new Set<Origin>();
  for (const module of modules) {
    for (const { line, span } of module.mappings) {
      const origin = originOf(span);
      if (origin === null || origin.name === null || seen.has(origin)) continue;
      seen.add(origin);
      const parts = argumentsOf(origin);
      if (parts.length === 0) continue;
      const name = decodeByteString(origin.name);
      const source = pathOf(span.file);
      const key = `${span.start} ${source}`;
      const sourceLine = positionOf(span.file, span.main).line;
      const generic = generics.get(key) ?? { name, source, sourceLine, instances: [] };
      generics.set(key, generic);
      const label = `${name}(${decodeByteString(parts.join(", "))})`;
      generic.instances.push({ label, module: module.path, line: line + 1 });
    }
  }
  return [...generics.values()];
}
