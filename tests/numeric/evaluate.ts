/** Runs what the scalar emitter writes against the prelude. */
import * as prelude from "../../prelude/internal.js";
import type { Expression } from "../../src/output/tree.js";

export function show(code: Expression): string {
  switch (code.kind) {
    case "literal":
      return code.text.startsWith("-") ? `(${code.text})` : code.text;
    case "reference":
      return `prelude.${code.binding.name}`;
    case "member":
      return `${show(code.object)}.${code.key}`;
    case "call":
      return `${show(code.callee)}(${code.arguments.map(show).join(", ")})`;
    case "unary":
      return `(${code.operator}${show(code.operand)})`;
    case "binary":
      return `(${show(code.left)} ${code.operator} ${show(code.right)})`;
    case "conditional":
      return `(${show(code.test)} ? ${show(code.then)} : ${show(code.otherwise)})`;
    case "cast":
      return show(code.operand);
    default:
      throw new Error(`arithmetic has no use for ${code.kind}`);
  }
}

/** The result, or the panic's message. The code names its operands `a`, `b` and `c`. */
export function evaluate(code: Expression, ...operands: unknown[]): unknown {
  const run = new Function("prelude", "a", "b", "c", `return ${show(code)};`);
  try {
    return run(prelude, ...operands);
  } catch (thrown) {
    if (thrown instanceof prelude.ZigPanic) return thrown.message;
    throw thrown;
  }
}
