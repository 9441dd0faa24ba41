import type * as syntax from "../../syntax/tree.js";
import { because, type Frame } from "../core/frame.js";
import { nothing } from "../core/nodes.js";
import { dropOperand } from "../core/trail.js";
import { check, evaluateString, evaluateType } from "../evaluate.js";
import { types } from "../model/intern.js";
import type { Expression } from "../model/nodes.js";

/** An empty template only hides values from an optimizer, so an output tied to an input is that input. */
export function checkAssembly(frame: Frame, node: syntax.Assembly): Expression {
  const template = evaluateString(
    frame,
    node.template,
    because("assembly code must be comptime-known"),
  );
  const isEmpty = template.trim() === "";
  const written = node.outputs.find((output) => output.type !== null)?.type ?? null;
  const type = written === null ? types.void : evaluateType(frame, written);
  const [first] = node.inputs;
  const isSingle = node.outputs.length === 1 && node.inputs.length === 1;
  if (isEmpty && written !== null && isSingle && first!.constraint === "0") {
    const value = check(frame, first!.value, type);
    if (value.type === type) return value;
    dropOperand(frame, value);
  } else for (const input of node.inputs) dropOperand(frame, check(frame, input.value));
  // Assembly at container level only defines symbols, and calling one of those is refused.
  if (frame.function === null) return nothing(node);
  const keepsOutputs = node.outputs.every(({ constraint }) => constraint.startsWith("+"));
  if (isEmpty && written === null && keepsOutputs) return nothing(node);
  const cause = frame.session.files.overlaySources.has(node.file) ? template : "inline assembly";
  return { kind: "unsupported", type, span: node, cause };
}
