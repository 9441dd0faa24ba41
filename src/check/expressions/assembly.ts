import type * as syntax from "../../syntax/tree.js";
import { type Frame, because } from "../core/frame.js";
import { nothing } from "../core/nodes.js";
import { dropOperand } from "../core/trail.js";
import { check, evaluateString, evaluateType } from "../evaluate.js";
import { types } from "../model/intern.js";
import type { Expression } from "../model/nodes.js";

/** An empty template with no outputs only hides values from an optimizer, so it does nothing. */
export function checkAssembly(frame: Frame, node: syntax.Assembly): Expression {
  const template = evaluateString(
    frame,
    node.template,
    because("assembly code must be comptime-known"),
  );
  for (const input of node.inputs) dropOperand(frame, check(frame, input));
  // Assembly at container level only defines symbols, and calling one of those is refused.
  if (frame.function === null) return nothing(node);
  if (template.trim() === "" && node.outputs.length === 0) return nothing(node);
  const written = node.outputs.find((output) => output.type !== null)?.type ?? null;
  const type = written === null ? types.void : evaluateType(frame, written);
  return { kind: "unsupported", type, span: node, cause: "inline assembly" };
}
