/** Short builders for the syntax that rewrites make. Each node takes the place of the old one. */
import type { Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";

/** Rewrites leave these alone, and they say nothing about the program's age. */
export const madeNodes = new WeakSet<syntax.Node>();

function made<Made extends syntax.Node>(at: Span, parts: Omit<Made, keyof Span>): Made {
  const node = { file: at.file, start: at.start, end: at.end, main: at.main, ...parts } as Made;
  madeNodes.add(node);
  return node;
}

export function builtin(at: Span, name: string, ...operands: syntax.Node[]): syntax.Node {
  return made<syntax.BuiltinCall>(at, { kind: "builtin", name, arguments: operands });
}

export function identifier(at: Span, name: string): syntax.Node {
  return made<syntax.Identifier>(at, { kind: "identifier", name, quoted: false });
}

export function enumLiteral(at: Span, name: string): syntax.Node {
  return made<syntax.EnumLiteral>(at, { kind: "enum_literal", name });
}

export function string(at: Span, value: string): syntax.Node {
  return made<syntax.StringLiteral>(at, { kind: "string", value });
}

export function zero(at: Span): syntax.Node {
  return made<syntax.IntegerLiteral>(at, { kind: "integer", value: 0n });
}

export function addressOf(operand: syntax.Node): syntax.Node {
  return made<syntax.Unary>(operand, { kind: "unary", operator: "&", operand });
}

export function dereference(operand: syntax.Node): syntax.Node {
  return made<syntax.Dereference>(operand, { kind: "dereference", operand });
}

export function emptyBlock(at: Span): syntax.Node {
  return made<syntax.Block>(at, { kind: "block", label: null, statements: [] });
}

export function tuple(at: Span, elements: readonly syntax.Node[]): syntax.Node {
  return elements.length === 0
    ? made<syntax.StructLiteral>(at, { kind: "struct_literal", type: null, fields: [] })
    : made<syntax.ArrayLiteral>(at, { kind: "array_literal", type: null, elements });
}

export function fromZero(at: Span): syntax.Node {
  return made<syntax.Range>(at, { kind: "range", from: zero(at), to: null });
}

export function wholeSlice(operand: syntax.Node): syntax.Node {
  const from = zero(operand);
  return made<syntax.Slicing>(operand, { kind: "slice", operand, from, to: null, sentinel: null });
}

export function constantPointerTo(child: syntax.Node): syntax.Node {
  return made<syntax.PointerType>(child, {
    kind: "pointer_type",
    size: "one",
    isConst: true,
    isVolatile: false,
    allowsZero: false,
    sentinel: null,
    alignment: null,
    bitRange: null,
    addressSpace: null,
    child,
  });
}

function field(at: Span, operand: syntax.Node, text: string): syntax.Node {
  const name = { file: at.file, start: at.start, end: at.end, main: at.main, text };
  return made<syntax.FieldAccess>(at, { kind: "field", operand, name });
}

/** A call of a function in the layer's `parts/builtins.zig`. */
export function layerCall(at: Span, name: string, ...operands: syntax.Node[]): syntax.Node {
  // The validator wants an import's operand to be one quoted token, which this file may not have.
  const file = { ...at.file, text: '"std"' };
  const std = builtin(at, "import", string({ file, start: 0, end: 5, main: 0 }, "std"));
  const callee = field(at, field(at, std, "older builtins"), name);
  return made<syntax.Call>(at, { kind: "call", callee, arguments: operands });
}
