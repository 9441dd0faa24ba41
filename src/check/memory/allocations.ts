/** Comptime memory: constants, which are equal when their contents are, and variables. */
import type { Span } from "../../syntax/source.js";
import { valueKey } from "../model/queries.js";
import type { Type } from "../model/types.js";
import type { Allocation, Target, Value } from "../model/values.js";
import { rootOf } from "./targets.js";
import type { Frame } from "../core/frame.js";

let lastAllocationId = 0;
const constantIds = new Map<string, number>();

class ConstantAllocation implements Allocation {
  readonly value: Value;
  private knownId = 0;

  constructor(value: Value) {
    this.value = value;
  }

  /** Worked out on demand: most constants are read and dropped without ever being compared. */
  get id(): number {
    if (this.knownId === 0) {
      const key = valueKey(this.value);
      this.knownId = constantIds.get(key) ?? ++lastAllocationId;
      constantIds.set(key, this.knownId);
    }
    return this.knownId;
  }
}

export class Variable implements Allocation {
  readonly id = ++lastAllocationId;
  value: Value;
  readonly span: Span;
  /** How many run-time conditions enclose the declaration; no store may be under more. */
  readonly depth: number;
  /** Before Zig 0.12, a comptime variable lived on with its last value. */
  readonly livesOn: boolean;

  storeCount = 0;

  constructor(value: Value, span: Span, { depth, session }: Frame) {
    this.value = value;
    this.span = span;
    this.depth = depth;
    this.livesOn = session.options.dialect?.keepsComptimeMemory ?? false;
  }
}

export function constantTarget(value: Value): Target {
  return { kind: "allocation", type: value.type, allocation: new ConstantAllocation(value) };
}

export function variableTarget(value: Value, span: Span, frame: Frame): Target {
  return { kind: "allocation", type: value.type, allocation: new Variable(value, span, frame) };
}

export function variableOf(target: Target): Variable | null {
  const root = rootOf(target);
  return root.kind === "allocation" && root.allocation instanceof Variable ? root.allocation : null;
}

function isPlainData(type: Type): boolean {
  if (type.kind === "array" || type.kind === "vector") return isPlainData(type.child);
  return type.kind === "integer" || type.kind === "float" || type.kind === "enum";
}

export function mayHoldPointers(value: Value): boolean {
  switch (value.kind) {
    case "pointer":
    case "slice":
      return true;
    case "payload":
    case "union":
      return mayHoldPointers(value.payload);
    case "aggregate":
    case "repeated":
      return !isPlainData(value.type);
    default:
      return false;
  }
}

/** A comptime variable that the value would carry beyond its life. */
export function findEscapingMemory(value: Value): Variable | null {
  const variable = findMutableMemory(value);
  return variable?.livesOn === false ? variable : null;
}

const verdicts = new WeakMap<Value, Variable | null>();

/** A comptime variable that the value points to, however indirectly. */
export function findMutableMemory(value: Value): Variable | null {
  switch (value.kind) {
    case "pointer":
    case "slice": {
      const root = rootOf(value.target);
      if (root.kind !== "allocation") return null;
      const { allocation } = root;
      return allocation instanceof Variable ? allocation : findMutableMemory(allocation.value);
    }
    case "payload":
    case "union":
      return findMutableMemory(value.payload);
    case "repeated":
      return findMutableMemory(value.element);
    case "aggregate": {
      if (isPlainData(value.type)) return null;
      let found = verdicts.get(value);
      if (found !== undefined) return found;
      found = null;
      for (const element of value.elements) found ??= findMutableMemory(element);
      verdicts.set(value, found);
      return found;
    }
    default:
      return null;
  }
}
