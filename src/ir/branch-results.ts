/**
 * The expressions that a branching one can end in, and a way to store from each of them.
 *
 *     x = if (c) a else b;   →   if (c) x = a else x = b;
 */
import { types } from "../check/model/intern.js";
import type { Expression, Label, Local } from "../check/model/nodes.js";
import { coerce, readLocal } from "./build.js";
import { forEachNode, mapChildren } from "./walk.js";

function labelOf(node: Expression): Label | null {
  return ["block", "switch", "while", "for"].includes(node.kind) && "label" in node
    ? node.label
    : null;
}

/** Null for an expression that does not branch. */
function branchesOf(node: Expression): (Expression | null)[] | null {
  const label = labelOf(node);
  const broken: (Expression | null)[] = [];
  if (label !== null) {
    forEachNode(node, (each) => {
      if (each.kind === "break" && each.label === label) broken.push(each.value);
    });
  }
  switch (node.kind) {
    case "coerce":
      return [node.operand];
    case "sequence":
      return [node.result];
    case "if":
      return [node.then, node.otherwise];
    case "orelse":
      return [node.fallback];
    case "catch":
      return [node.handler];
    case "switch":
      return [...node.prongs.map((prong) => prong.body), ...broken];
    case "while":
    case "for":
      return [node.otherwise, ...broken];
    case "block":
      return broken;
    default:
      return null;
  }
}

/** Without their coercions. */
export function resultsOf(node: Expression): Expression[] {
  return branchesOf(node)?.flatMap((branch) => (branch ? resultsOf(branch) : [])) ?? [node];
}

/**
 * A statement that does what `node` does, and gives each result to `store`. It uses `node` up, and
 * leaves whole a branch that ends in no literal.
 */
export function intoBranches(
  node: Expression,
  store: (result: Expression) => Expression,
): Expression {
  const { span } = node;
  const type = types.void;
  if (node.type.kind === "noreturn") return node;
  const into = (branch: Expression): Expression => intoBranches(branch, store);
  if (!resultsOf(node).some((result) => result.kind === "aggregate")) return store(node);
  const label = labelOf(node);
  const leave = (each: Expression): Expression => {
    mapChildren(each, leave);
    if (each.kind !== "break" || each.label !== label) return each;
    const statements = [into(each.value!), { ...each, value: null }];
    return { kind: "block", type: types.noreturn, span: each.span, label: null, statements };
  };
  if (label !== null) mapChildren(node, leave);
  switch (node.kind) {
    case "coerce":
      return intoBranches(node.operand, (result) => store(coerce(result, node.type)));
    case "sequence":
      return {
        kind: "block",
        type,
        span,
        label: null,
        statements: [...node.effects, into(node.result)],
      };
    case "if":
      return { ...node, type, then: into(node.then), otherwise: into(node.otherwise!) };
    case "switch":
      return {
        ...node,
        type,
        prongs: node.prongs.map((prong) => ({ ...prong, body: into(prong.body) })),
      };
    case "while":
    case "for":
      return { ...node, type, otherwise: node.otherwise && into(node.otherwise) };
    case "block":
      return { ...node, type };
    case "orelse":
    case "catch": {
      const { operand } = node;
      const wrapper = operand.type;
      if (wrapper.kind !== "optional" && wrapper.kind !== "error_union") return store(node);
      const payload = wrapper.kind === "optional" ? wrapper.child : wrapper.payload;
      const local: Local = { name: null, type: payload, isConst: true, span };
      const errorCapture = node.kind === "catch" ? node.capture : null;
      const condition = { operand, capture: { local, byPointer: false }, errorCapture };
      const otherwise = into(node.kind === "catch" ? node.handler : node.fallback);
      return {
        kind: "if",
        type,
        span,
        condition,
        then: store(coerce(readLocal(local, span), node.type)),
        otherwise,
      };
    }
    default:
      return store(node);
  }
}
