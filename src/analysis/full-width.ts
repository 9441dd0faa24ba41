/**
 * Which `u32` and `u64` values are likely to use all their bits, as a hash or a random number does.
 * An engine is slower with those than with small ones. A wrong guess costs only speed.
 */
import { types } from "../check/model/intern.js";
import type { Expression, Local } from "../check/model/nodes.js";
import type { FunctionInstance } from "../check/model/program.js";
import type { Field, Type } from "../check/model/types.js";
import { isWrapper, payloadOf } from "../ir/forms.js";
import type { Reachable } from "../ir/program.js";
import { directCallee, fieldAt, forEachChild, forEachNode } from "../ir/walk.js";

/** A function stands for its result. */
export type Slot = Local | Field | FunctionInstance;

const MIXING = new Set(["^", "*%", "+%"]);
const SOURCE = "source";

function isTracked(type: Type): boolean {
  return isWrapper(type) ? isTracked(payloadOf(type)) : type === types.u32 || type === types.u64;
}

/** Reports where the bits of a value come from. */
function trace(node: Expression, found: (origin: Slot | typeof SOURCE | null) => void): void {
  if (!isTracked(node.type) && node.kind !== "break") return;
  if (node.kind === "local") found(node.local);
  else if (node.kind === "field") found(fieldAt(node));
  else if (node.kind === "call") found(directCallee(node));
  else if (node.kind === "intrinsic" && node.name === "wyhash") found(SOURCE);
  else if (node.kind === "binary" && node.operator !== "|")
    found(MIXING.has(node.operator) ? SOURCE : null);
  else if (node.kind !== "element") forEachChild(node, (child) => trace(child, found));
}

export class FullWidth {
  private readonly slots = new Set<Slot | typeof SOURCE>([SOURCE]);

  static analyse(reachable: Reachable): FullWidth {
    const found = new FullWidth();
    found.addProgram(reachable);
    return found;
  }

  private addProgram({ functions }: Reachable): void {
    const flows = new Map<Slot | typeof SOURCE, Slot[]>();
    const link = (from: Slot | typeof SOURCE | null, to: Slot): void => {
      if (from === null) return;
      if (!flows.has(from)) flows.set(from, []);
      flows.get(from)!.push(to);
    };
    const store = (slot: Slot | null | undefined, value: Expression | null): void => {
      if (slot && value) trace(value, (origin) => link(origin, slot));
    };
    for (const [instance, body] of functions) {
      if (body === null) continue;
      forEachNode(body, (node) => {
        if (node.kind === "declare") store(node.local, node.value);
        else if (node.kind === "return") store(instance, node.value);
        else if (node.kind === "call")
          node.arguments.forEach((each, at) => store(directCallee(node)?.parameters[at], each));
        else if (node.kind === "aggregate" && node.type.kind === "struct")
          for (const { index, value } of node.entries) store(node.type.fields[index], value);
        else if (node.kind === "assign" && isTracked(node.target.type)) {
          const slot = node.target.kind === "local" ? node.target.local : fieldAt(node.target);
          if (node.operator === null) store(slot, node.value);
          else if (slot !== null && MIXING.has(node.operator)) link(SOURCE, slot);
        }
      });
    }
    for (const slot of this.slots) for (const next of flows.get(slot) ?? []) this.slots.add(next);
  }

  holds(slot: Slot): boolean {
    return this.slots.has(slot);
  }

  has(value: Expression): boolean {
    let isFullWidth = false;
    trace(value, (origin) => (isFullWidth ||= origin !== null && this.slots.has(origin)));
    return isFullWidth;
  }
}
