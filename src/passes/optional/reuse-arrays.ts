/**
 * A local array that never leaves a function which runs over and over, and never twice at once, is
 * made once and used by every call. The engine then also knows where its numbers lie.
 *
 *     var stack = start;      const stack = stackStorage; copyElements(stack, start);
 */
import { sizeOf } from "../../check/layout.js";
import type { Block, Declare, Expression, For, Local } from "../../check/model/nodes.js";
import type { CallGraph } from "../../analysis/call-graph.js";
import { numberArrayOf } from "./split-arrays.js";
import { intrinsic, isUndefined } from "../../ir/build.js";
import type { Reachability } from "../../analysis/reachability.js";
import { carriesWord } from "../../ir/forms.js";
import { forEachNode, isPlace, rootOf } from "../../ir/walk.js";

const LARGEST_KEPT = 64 * 1024;

/** How a kept array starts each time: as it was left, as a copy, or filled with one number. */
export type KeptStart = "left" | "copied" | "filled";

function startOf(value: Expression): [KeptStart, ...Expression[]] | null {
  if (isUndefined(value) || (value.kind === "intrinsic" && value.name === "pooled"))
    return ["left"];
  if (isPlace(value)) return ["copied", value];
  if (value.kind === "intrinsic" && value.name === "repeated")
    return ["filled", value.operands[0]!];
  if (value.kind !== "constant" || value.value.kind !== "repeated") return null;
  const { element } = value.value;
  return ["filled", { ...value, type: element.type, value: element, origin: null }];
}

/** The address behind a pointer or slice. */
function addressIn(node: Expression): Expression {
  if (node.kind === "coerce") return addressIn(node.operand);
  return node.kind === "slice" ? addressIn(node.base) : node;
}

/** What a `for` runs over, where its captures cannot keep a pointer into it. */
function lentToLoop({ inputs, body }: For): Expression[] {
  return inputs.flatMap((input) => {
    if (input.kind !== "elements") return [];
    let others = 0;
    if (input.capture?.byPointer === true) {
      const { local } = input.capture;
      const isCapture = (node: Expression): boolean =>
        node.kind === "local" && node.local === local;
      forEachNode(body, (node) => {
        if (isCapture(node)) others++;
        if (node.kind === "dereference" && isCapture(node.pointer)) others--;
        const root = node.kind === "address" ? rootOf(node.place) : null;
        if (root?.kind === "dereference" && isCapture(root.pointer)) others++;
      });
    }
    return others === 0 ? [addressIn(input.operand)] : [];
  });
}

function stayingArrays(body: Block): Declare[] {
  const staying = new Map<Local, Declare>();
  const harmless = new Set<Expression>();
  const leave = (place: Expression): void => {
    const root = rootOf(place);
    if (root.kind === "local") staying.delete(root.local);
  };
  forEachNode(body, (node) => {
    const declared = numberArrayOf(node);
    const size = declared === null ? 0 : sizeOf(declared.local.type);
    if (declared && size > 0 && size <= LARGEST_KEPT && !carriesWord(declared.local.type))
      staying.set(declared.local, declared);
    if (staying.size === 0) return;
    if (node.kind === "element") harmless.add(node.base);
    else if (node.kind === "for") for (const each of lentToLoop(node)) harmless.add(each);
    else if (node.kind === "builtin" && node.name.startsWith("mem"))
      for (const operand of node.operands) harmless.add(addressIn(operand));
    else if (node.kind === "switch" && node.prongs.some((prong) => prong.capture?.byPointer))
      leave(node.operand);
    else if (node.kind === "address" && harmless.has(node)) harmless.add(node.place);
    else if (node.kind === "address") leave(node.place);
    else if (node.kind === "local" && !harmless.has(node)) leave(node);
  });
  return [...staying.values()];
}

export function keepLocalArrays({ functions }: Reachability, calls: CallGraph): void {
  for (const [instance, body] of functions) {
    if (body === null || !calls.isRepeated(instance)) continue;
    const arrays = stayingArrays(body);
    if (arrays.length === 0 || calls.mayReenter(instance)) continue;
    for (const declared of arrays) {
      const { local, value } = declared;
      const [start, ...operands] = startOf(value) ?? [];
      if (start === undefined) continue;
      Object.assign(declared, {
        value: intrinsic("kept", local.type, value.span, operands, start),
      });
    }
  }
}
