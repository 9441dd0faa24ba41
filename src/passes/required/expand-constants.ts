/**
 * Turns each compound constant into ordinary nodes, so that the analyses see every pointer and
 * struct that the program holds. A large one becomes a global, and an unused one goes.
 *
 *     const p: *const Point = comptime &origin;   →   const p = &origin;
 */
import { mapChildren } from "../../check/model/children.js";
import type { Block, Constant, Expression, Local } from "../../check/model/nodes.js";
import { isComptimeOnly } from "../../check/model/queries.js";
import { nothing } from "../../ir/build.js";
import { isGlobal, isScalar, isSmall } from "../../ir/constants.js";
import { isArrayLike } from "../../ir/forms.js";
import { forEachNode, update } from "../../ir/walk.js";
import type { ByteString } from "../../syntax/source.js";
import type { FunctionContext } from "../pass.js";

/** A short array in a loop's head is written there, however much is in it. */
function isShortList(list: Expression): list is Constant {
  if (list.kind !== "constant" || list.origin !== null || list.type.kind !== "array") return false;
  return list.type.length <= 16 && !isArrayLike(list.type.child);
}

export function expandConstants(
  body: Block,
  { instance, expander, tables }: FunctionContext,
): void {
  const { namespace } = instance;
  const used = new Set<Local>();
  forEachNode(body, (node) => {
    if (node.kind === "local") used.add(node.local);
    if (node.kind === "constant" && node.origin !== null && !isGlobal(node.origin))
      used.add(node.origin);
  });
  const isNeeded = (statement: Expression): boolean => {
    if (statement.kind !== "declare") return true;
    const { local, value } = statement;
    if (!local.isConst || value.kind !== "constant") return true;
    return used.has(local) && (isScalar(value.value) || !isComptimeOnly(local.type));
  };
  const declared = new Set<Local>();
  const hoist = ({ value, span }: Constant, name: ByteString | null): Expression =>
    expander.hoist(value, value, { namespace, span }, name);

  const visit = (node: Expression): Expression => {
    switch (node.kind) {
      case "constant":
        return tables.written.has(node)
          ? hoist(node, tables.written.get(node)!)
          : expander.expand(node, namespace, declared);
      case "builtin":
        if (node.name !== "shuffle") break;
        // The mask is spelled out lane by lane, so it must stay a constant.
        return {
          ...node,
          operands: node.operands.map((each, index) => (index === 2 ? each : visit(each))),
        };
      case "for": {
        const [input, ...others] = node.inputs;
        if (input?.kind !== "elements" || others.length > 0) break;
        const list = input.operand;
        if (isShortList(list) && !tables.written.has(list))
          update(input, { operand: expander.build(list.value, { namespace, span: list.span }) });
        break;
      }
      case "declare": {
        const { local, value } = node;
        if (!local.isConst || value.kind !== "constant") break;
        if (!isNeeded(node)) return nothing(node.span);
        if (isSmall(value.value)) declared.add(local);
        if (isSmall(value.value) && !tables.locals.has(local)) break;
        return { ...node, value: hoist({ ...value, span: node.span }, local.name) };
      }
      case "block":
        update(node, { statements: node.statements.filter(isNeeded) });
        break;
      default:
        break;
    }
    mapChildren(node, visit);
    return node;
  };
  visit(body);
}
