/** The slot of each expression, and the rules by which an operation fills it. */
import { LENGTH } from "../../analysis/ranges/operations.js";
import type { Builtin, Coercion, Constant, Expression } from "../../check/model/nodes.js";
import type { Type } from "../../check/model/types.js";
import type { Value } from "../../check/model/values.js";
import { carriesWord, integerOf, isSlice, isWord } from "../../ir/forms.js";
import { rangeOfType, type Range, type Ranges } from "../../ir/intervals.js";
import { calleeType, directCallee } from "../../ir/walk.js";
import { estimateOperation, sized, type Operation } from "./arithmetic.js";
import { exposeBits, linkCast, type Side } from "./casts.js";
import { innermost, join, type Places } from "./places.js";
import { COUNT, HUGE, NARROW_LIMIT, Slot, Use } from "./slots.js";

const SAME_AS_OPERAND = ["wrap", "repeated", "view", "readopt"];

export class Values {
  /** The std container whose code is being read, if any. */
  container: object | null = null;
  private readonly places: Places;
  private readonly ranges: Ranges;
  private readonly slots = new Map<Expression, Slot>();

  constructor(places: Places, ranges: Ranges) {
    this.places = places;
    this.ranges = ranges;
  }

  /** Null when the node's type carries no `usize`. */
  of(node: Expression): Slot | null {
    if (!carriesWord(node.type)) return null;
    let slot = this.slots.get(node);
    if (!slot) {
      this.slots.set(node, (slot = this.make(node) ?? new Slot("value")));

      slot.blame(node.span);
    }
    return slot;
  }

  /** As `of`, for the value alone: a wide variable that a test has just bounded gives a narrow one. */
  read(node: Expression): Slot | null {
    if (node.kind === "coerce" && isWord(node.operand.type)) return this.read(node.operand);
    const slot = this.of(node);
    if (!slot || node.kind !== "local" || !isWord(node.type)) return slot;
    const bound = this.boundOn(node);
    if (bound > NARROW_LIMIT) return slot;
    // The bound that a length proves is far above any real length.
    const limit = Math.abs(Math.log2(bound / Number(LENGTH.maximum))) <= 1 ? COUNT : bound;
    return this.places.graph.derive("copy", [slot], HUGE, (size) => Math.min(size, limit));
  }

  side(node: Expression): Side {
    return { type: node.type, slot: this.of(node) };
  }

  /** In `while (d * d <= n)` the square stops soon after it passes `n`, however `d` is estimated. */
  boundSquare(test: Expression): void {
    if (test.kind !== "comparison" || !test.operator.startsWith("<")) return;
    const { left: square, right } = test;
    if (square.kind !== "binary" || square.operator !== "*" || !isWord(square.type)) return;
    const [a, b] = [square.left, square.right];
    const end = this.of(right);
    if (!end || a.kind !== "local" || b.kind !== "local" || a.local !== b.local) return;
    const estimate = (limit: number, root: number): number => Math.max(4 * limit, root);
    this.slots.set(
      square,
      this.places.graph.derive("reduction", [end, this.of(a)!], HUGE, estimate),
    );
  }

  /** `result` is the node that stands for the outcome, if there is one. */
  operate(
    name: Operation["name"],
    type: Type,
    operands: readonly Expression[],
    result: Expression | null,
  ): Slot {
    if (!isWord(type)) return this.lanes(operands).raise(HUGE);
    const least = this.rangeOf(operands.at(-1)!)?.minimum ?? 0n;
    return estimateOperation(this.places.graph, {
      name,
      isSigned: type.signed,
      operands: operands.map((operand) => this.read(operand) ?? sized(this.boundOn(operand))),
      leastOfLast: Math.max(Number(least), 0),
      limit: result ? this.boundOn(result) : HUGE,
    });
  }

  private make(node: Expression): Slot | null {
    const { places } = this;
    switch (node.kind) {
      case "constant":
        return this.constant(node);
      case "local":
        return places.variable(node.local);
      case "global":
        return places.variable(node.global);
      case "field":
        if (!isSlice(node.base.type)) return places.field(node.base.type, node.index);
        return node.index === 0 ? this.of(node.base) : new Slot("value").pin();
      case "element":
      case "unwrap":
      case "slice":
        return this.of(node.base);
      case "dereference":
        return this.of(node.pointer);
      case "address":
        return this.of(node.place);
      case "copy":
      case "try":
        return this.of(node.operand);
      case "sequence":
        return this.of(node.result);
      case "coerce":
        return this.coercion(node);
      case "call": {
        const callee = directCallee(node);
        if (callee) return places.result(callee);
        const type = calleeType(node.callee as Expression);
        return type.kind === "function" ? places.signature(type, -1) : null;
      }
      case "unary": {
        const isSigned = isWord(node.type) && node.type.signed;
        return this.operate(isSigned ? "abs" : "bitReverse", node.type, [node.operand], node);
      }
      case "binary":
        if (node.type.kind === "pointer") return this.of(node.left);
        if (node.left.type.kind === "pointer" || isAddressDifference(node)) return sized(COUNT);
        return this.operate(node.operator, node.type, [node.left, node.right], node);
      case "builtin":
        return this.builtin(node);
      case "intrinsic":
        if (SAME_AS_OPERAND.includes(node.name)) return this.of(node.operands[0]!);
        return sized(node.name === "offset" ? HUGE : isWord(node.type) ? COUNT : 0);
      default:
        return null;
    }
  }

  /** A named constant is emitted as a use of its declaration. */
  private constant({ value, origin }: Constant): Slot {
    return ((origin && this.places.variable(origin)) ?? new Slot("value")).raise(sizeOf(value));
  }

  private coercion(node: Coercion): Slot | null {
    const same = this.of(node.operand);
    if (same || innermost(node.operand.type).kind !== "integer") return same;
    return this.conversion(node.operand, node);
  }

  private conversion(operand: Expression, result: Expression): Slot {
    const size = Math.min(this.boundOn(operand), this.boundOn(result));
    return this.places.graph.derive("conversion", [], size, () => size);
  }

  private builtin(node: Builtin): Slot | null {
    const { name, operands, type } = node;
    const [first] = operands;
    if (!first) return null;
    switch (name) {
      case "ptrCast":
        return null;
      case "ptrFromInt":
        if (first.kind === "constant") return sized(0);
        return this.container ? this.places.named(this.container, "memory") : sized(HUGE);
      case "concatenate":
      case "repeat":
      case "splat":
      case "select":
      case "shuffle":
      case "cmpxchg":
        return this.lanes(name === "repeat" ? [first] : operands);
      case "atomicRmw":
      case "reduce":
        return this.lanes(operands).raise(HUGE);
      case "intFromBool":
        return sized(1);
      case "intFromEnum":
      case "intFromPtr":
      case "fieldParentPtr":
        return sized(this.boundOn(first));
      case "intCast":
      case "intFromFloat":
      case "floor":
      case "ceil":
      case "round":
      case "trunc":
        if (isWord(type) && !isWord(first.type)) return this.conversion(first, node);
        break;
      default:
        break;
    }
    return this.operate(name, type, operands, node);
  }

  /** What a builtin does to places other than its own result. */
  addEffects(node: Builtin): void {
    const { places } = this;
    const [first, second] = node.operands;
    if (!first) return;
    // Nothing lies at a constant address, such as that of an empty allocation.
    const isToMemory = node.name === "ptrFromInt" && !this.container && first.kind !== "constant";
    if (node.name === "ptrCast")
      linkCast(places, this.side(first), this.side(node), this.container);
    else if (node.name === "bitCast" || isToMemory) {
      if (!isWord(node.type)) exposeBits(places, { type: node.type, slot: null });
    } else if (second && (node.name === "memcpy" || node.name === "memmove")) {
      join(this.of(first), this.of(second));
    } else if (second && node.name === "memset") {
      places.pass(second.type, this.of(second), this.of(first));
    } else if (node.name.endsWith("WithOverflow") && carriesWord(first.type)) {
      const wrapped = this.operate(node.name, first.type, node.operands, null);
      places.pass(first.type, wrapped, places.field(node.type, 0));
    } else if (!carriesWord(node.type)) {
      for (const operand of node.operands) this.of(operand)?.use(Use.other);
    }
  }

  /** One slot for all the operands, as the lanes of vectors need. */
  private lanes(operands: readonly Expression[]): Slot {
    const slot = new Slot("value");
    for (const operand of operands) this.places.pass(operand.type, this.of(operand), slot);
    return slot;
  }

  private rangeOf(node: Expression): Range | null {
    const integer = integerOf(node.type);
    return this.ranges.of(node) ?? (integer && rangeOfType(integer));
  }

  private boundOn(node: Expression): number {
    const range = this.rangeOf(node);
    return range ? Math.min(Math.max(-Number(range.minimum), Number(range.maximum)), HUGE) : HUGE;
  }
}

/** An address may be huge, as that of an empty allocation is, but a distance in one block is not. */
function isAddressDifference(node: Expression & { kind: "binary" }): boolean {
  const isAddress = (side: Expression): boolean =>
    side.kind === "builtin" && side.name === "intFromPtr";
  return node.operator === "-" && isAddress(node.left) && isAddress(node.right);
}

function sizeOf(value: Value): number {
  switch (value.kind) {
    case "integer":
      return Math.abs(Number(value.value));
    case "payload":
      return sizeOf(value.payload);
    case "repeated":
      return sizeOf(value.element);
    case "aggregate":
      return value.elements.reduce((size, element) => Math.max(size, sizeOf(element)), 0);
    default:
      return 0;
  }
}
