/**
 * `&` and `_ =` reach into the branches of their operand: `&(x orelse y)` points at whichever is
 * chosen, not at a copy, and discarded branches need no common type. So such an expression is
 * checked as if the operator were written on each result.
 */
import type * as syntax from "../../syntax/tree.js";
import type { Frame } from "../core/frame.js";
import { checkFlow } from "../evaluate.js";
import type { Expression } from "../model/nodes.js";
import type { Type } from "../model/types.js";
import { isPlaceSyntax } from "./operators.js";

const BRANCHING_KINDS = new Set(["grouped", "if", "switch", "binary", "catch", "try"]);
const PAYLOAD_NAME = "chosen payload";

function isJump(node: syntax.Node): boolean {
  return ["return", "break", "continue", "unreachable"].includes(node.kind);
}

/** Whether some result of the expression is a place. */
function choosesPlace(node: syntax.Node): boolean {
  switch (node.kind) {
    case "grouped":
      return choosesPlace(node.operand);
    case "if":
      return node.otherwise !== null && [node.then, node.otherwise].some(choosesPlace);
    case "switch":
      return node.label === null && node.prongs.some((prong) => choosesPlace(prong.body));
    case "binary":
      return node.operator === "orelse" && choosesPlace(node.left);
    case "catch":
    case "try":
      return choosesPlace(node.operand);
    default:
      return isPlaceSyntax(node);
  }
}

function addressed(node: syntax.Node): syntax.Node {
  if (isJump(node) || (node.kind === "block" && node.label === null)) return node;
  const { file, start, end, main } = node;
  const span = { file, start, end, main };
  const name = (text: string): syntax.Name => ({ ...span, text });
  const use = (text: string): syntax.Node => ({
    ...span,
    kind: "identifier",
    name: text,
    quoted: true,
  });
  const unwrapping = (
    condition: syntax.Node,
    errorCapture: syntax.Capture | null,
    otherwise: syntax.Node,
  ): syntax.If => {
    const capture = { name: name(PAYLOAD_NAME), byPointer: true };
    return {
      ...span,
      kind: "if",
      condition,
      capture,
      then: use(PAYLOAD_NAME),
      errorCapture,
      otherwise,
    };
  };
  if (!choosesPlace(node) || isPlaceSyntax(node))
    return { ...span, kind: "unary", operator: "&", operand: node };
  switch (node.kind) {
    case "if":
      return { ...node, then: addressed(node.then), otherwise: addressed(node.otherwise!) };
    case "switch":
      return {
        ...node,
        prongs: node.prongs.map((prong) => ({ ...prong, body: addressed(prong.body) })),
      };
    case "binary":
      return unwrapping(node.left, null, addressed(node.right));
    case "catch":
      return unwrapping(
        node.operand,
        node.capture ?? { name: name("_"), byPointer: false },
        addressed(node.handler),
      );
    case "try":
      return unwrapping(
        node.operand,
        { name: name("failure"), byPointer: false },
        { ...span, kind: "return", value: use("failure") },
      );
    default:
      return addressed((node as syntax.Grouped).operand);
  }
}

const rewritten = new WeakMap<syntax.Node, syntax.Node | null>();

/** The syntax that gives a pointer to the chosen place, or null if the expression chooses none. */
export function addressSyntaxOf(node: syntax.Node): syntax.Node | null {
  if (!BRANCHING_KINDS.has(node.kind)) return null;
  let syntax = rewritten.get(node);
  if (syntax === undefined) {
    rewritten.set(
      node,
      (syntax = choosesPlace(node) && !isPlaceSyntax(node) ? addressed(node) : null),
    );
  }
  return syntax;
}

export function checkBranchingAddress(
  frame: Frame,
  node: syntax.Unary,
  expected: Type | null,
): Expression | null {
  const pointer = addressSyntaxOf(node.operand);
  return pointer && checkFlow(frame, pointer, expected);
}

function discarding(assignment: syntax.Assign, node: syntax.Node): syntax.Node | null {
  const discard = (value: syntax.Node): syntax.Node =>
    isJump(value) ? value : { ...assignment, start: value.start, end: value.end, value };
  const { file, start, end, main } = node;
  const span = { file, start, end, main };
  const ignored = { name: { ...span, text: "_" }, byPointer: false };
  const unwrapping = (
    condition: syntax.Node,
    errorCapture: syntax.Capture | null,
    other: syntax.Node,
  ): syntax.Node | null => {
    if (isJump(other)) return null;
    const then: syntax.Block = { ...span, kind: "block", label: null, statements: [] };
    return {
      ...span,
      kind: "if",
      condition,
      capture: ignored,
      then,
      errorCapture,
      otherwise: discard(other),
    };
  };
  switch (node.kind) {
    case "grouped":
      return discarding(assignment, node.operand);
    case "if":
      return {
        ...node,
        then: discard(node.then),
        otherwise: node.otherwise && discard(node.otherwise),
      };
    case "switch":
      if (node.label !== null) return null;
      return {
        ...node,
        prongs: node.prongs.map((prong) => ({ ...prong, body: discard(prong.body) })),
      };
    case "binary":
      return node.operator === "orelse" ? unwrapping(node.left, null, node.right) : null;
    case "catch":
      return unwrapping(node.operand, node.capture ?? ignored, node.handler);
    default:
      return null;
  }
}

/** Null when the value of `_ = value` has no branches. */
export function discardingBranches(node: syntax.Assign): syntax.Node | null {
  let syntax = rewritten.get(node);
  if (syntax === undefined) rewritten.set(node, (syntax = discarding(node, node.value)));
  return syntax;
}
