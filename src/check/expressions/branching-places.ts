/**
 * `&(if (c) a else b)` and `&(x orelse y)` point into whichever operand is chosen, not at a copy.
 * They are checked as if the `&` were written on each result.
 */
import type * as syntax from "../../syntax/tree.js";
import type { Frame } from "../core/frame.js";
import { checkFlow } from "../evaluate.js";
import type { Expression } from "../model/nodes.js";
import type { Type } from "../model/types.js";
import { isPlaceSyntax } from "./operators.js";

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
