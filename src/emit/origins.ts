/**
 * All instances of a generic are written at one place in the Zig. Giving each a span of its own
 * lets a tool that reads the mappings tell which instance a line of the output defines.
 */
import type { FunctionInstance, Namespace } from "../check/model/program.js";
import type { Span } from "../syntax/source.js";

export type Origin = FunctionInstance | Namespace;

interface DefinitionSpan extends Span {
  readonly origin: Origin;
}

export function definitionSpan(origin: Origin): DefinitionSpan {
  const { file, start, end, main } = "node" in origin ? origin.node : origin.span;
  return { file, start, end, main, origin };
}

export function originOf(span: Span): Origin | null {
  return "origin" in span ? (span as DefinitionSpan).origin : null;
}
