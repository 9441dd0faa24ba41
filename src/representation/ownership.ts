/** Where the object of a value comes from, which decides whether keeping the value takes a copy. */
import type { Capture, Expression } from "../check/model/nodes.js";
import type { Type } from "../check/model/types.js";
import { usizeConstant } from "../ir/build.js";
import { partsOf } from "../ir/forms.js";
import { enclosingPlace, isGuard, isPlace, rootOf } from "../ir/walk.js";
import type { Plan } from "./plan.js";

/** The place whose object the node's value is, or null when the value is new. */
export function sharedPlace(plan: Plan, node: Expression): Expression | null {
  switch (node.kind) {
    case "global":
      return plan.isMadeAtEachUse(node.global) ? null : node;
    case "coerce":
    case "try":
      return sharedPlace(plan, node.operand);
    case "catch":
    case "orelse":
      return isGuard(node) ? sharedPlace(plan, node.operand) : null;
    case "sequence":
      return sharedPlace(plan, node.result);
    case "field":
    case "element":
    case "unwrap":
      if (isPlace(node)) return node;
      // A value that is never copied may be shared, and its parts with it.
      for (let whole = enclosingPlace(node); whole !== null; whole = enclosingPlace(whole))
        if (!plan.needsCopy(whole.type)) return node;
      // Unwrapping a C pointer gives a value, with nothing around it.
      return rootOf(node) === node ? null : sharedPlace(plan, rootOf(node));
    case "local":
    case "dereference":
      return node;
    default:
      return null;
  }
}

/** Whether the node's value must be copied before something else keeps it. */
export function isShared(plan: Plan, node: Expression): boolean {
  if (!plan.needsCopy(node.type)) return false;
  const place = sharedPlace(plan, node);
  return place !== null && plan.needsCopy(place.type);
}

/** Whether even an owned value of the type may share parts that must be copied when taken out. */
export function hasSharedParts(plan: Plan, type: Type): boolean {
  return !plan.needsCopy(type) && partsOf(type).some((part) => plan.needsCopy(part));
}

/** A capture by value, the part of the operand that it names, and the code that may use it. */
export interface CapturedValue {
  readonly capture: Capture;
  readonly source: Expression;
  readonly during: readonly Expression[];
}

export function capturedValues(node: Expression): CapturedValue[] {
  const byValue = (
    capture: Capture | null,
    during: readonly (Expression | null)[],
    sourceOf: (type: Type) => Expression,
  ): CapturedValue[] =>
    capture === null || capture.byPointer
      ? []
      : [
          {
            capture,
            source: sourceOf(capture.local.type),
            during: during.filter((each) => each !== null),
          },
        ];
  const { span } = node;
  switch (node.kind) {
    case "if":
    case "while": {
      const { operand: base, capture } = node.condition;
      const during = node.kind === "if" ? [node.then] : [node.body, node.step];
      return byValue(capture, during, (type) => ({ kind: "unwrap", type, span, base }));
    }
    case "switch": {
      const base = node.operand;
      return node.prongs.flatMap(({ capture, body, isDefault }) =>
        byValue(capture, [body], (type) =>
          isDefault ? base : { kind: "field", type, span, base, index: 0 },
        ),
      );
    }
    case "for":
      return node.inputs.flatMap((input) => {
        if (input.kind === "range") return [];
        const base = input.operand;
        return byValue(input.capture, [node.body], (type) => ({
          kind: "element",
          type,
          span,
          base,
          index: usizeConstant(0, span),
        }));
      });
    default:
      return [];
  }
}
