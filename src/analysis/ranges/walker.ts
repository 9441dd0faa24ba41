/** One pass over a function in order of evaluation, learning from stores and from conditions. */
import type {
  Assign,
  Binary,
  Expression,
  For,
  If,
  Local,
  Switch,
  While,
} from "../../check/model/nodes.js";
import { clampRange, range, rangeOfType, unionRange, type Range } from "../../ir/intervals.js";
import { Variables } from "../../ir/variables.js";
import { assignedPlaces, forEachChild, forEachNode, localAt, someNode } from "../../ir/walk.js";
import type { ComparisonOperator } from "../../syntax/tree.js";
import { Facts, type Known } from "./facts.js";
import { counterLimits, limitBelow, splitOffset, type Limit } from "./limits.js";
import { LENGTH, rangeOfOperation, rangeOfOperator } from "./operations.js";

type Operators = Record<ComparisonOperator, ComparisonOperator>;
const NEGATED: Operators = { "==": "!=", "!=": "==", "<": ">=", "<=": ">", ">": "<=", ">=": "<" };
const MIRRORED: Operators = { "==": "==", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<=" };

export class RangeWalker {
  private readonly variables: Variables;
  private readonly found: Map<Expression, Range>;
  /** For the reads of locals. */
  private readonly limits: Map<Expression, readonly Limit[]>;
  private readonly facts = new Facts();
  /** A `defer` stores to these, at any of several later points. */
  private readonly untracked = new Set<Local>();

  constructor(
    variables: Variables,
    found: Map<Expression, Range>,
    limits: Map<Expression, readonly Limit[]>,
  ) {
    this.limits = limits;
    this.variables = variables;
    this.found = found;
  }

  readonly walk = (node: Expression): void => {
    if (node.kind === "constant") return;
    this.walkParts(node);
    if (node.type.kind !== "integer") return;
    const known: Known | false | null | undefined =
      node.kind === "local"
        ? this.isTracked(node.local) && this.facts.get(node.local)
        : rangeOfOperation(node, this.of);
    if (!known) return;
    // A range is handed on to other values, for which the limits would not hold.
    this.found.set(node, known.limits ? range(known.minimum, known.maximum) : known);
    if (known.limits) this.limits.set(node, known.limits);
  };

  private readonly of = (node: Expression): Range => {
    if (node.kind === "constant" && node.value.kind === "integer") return range(node.value.value);
    return (
      this.found.get(node) ?? (node.type.kind === "integer" ? rangeOfType(node.type) : range(0n))
    );
  };

  private isTracked(local: Local): boolean {
    if (local.type.kind !== "integer") return false;
    return (
      local.isConst || (this.variables.of(local).addresses === 0 && !this.untracked.has(local))
    );
  }

  private walkParts(node: Expression): void {
    switch (node.kind) {
      case "declare":
        this.walk(node.value);
        if (this.isTracked(node.local)) this.facts.learn(node.local, this.of(node.value));
        return;
      case "assign":
        return this.assign(node);
      case "destructure":
        forEachChild(node, this.walk);
        for (const local of storedBy(node)) this.facts.store(local, undefined);
        return;
      case "logical":
        this.walk(node.left);
        return this.facts.branch(() =>
          this.walkGiven(node.left, node.operator === "and", node.right),
        );
      case "if":
        return this.conditional(node);
      case "while":
        return this.whileLoop(node);
      case "for":
        return this.forLoop(node);
      case "switch":
        return this.switchOn(node);
      case "catch":
      case "orelse":
        this.walk(node.operand);
        return this.facts.branch(() =>
          this.walk(node.kind === "catch" ? node.handler : node.fallback),
        );
      case "defer":
        return this.facts.branch(() => {
          forEachNode(node, (each) => storedBy(each).forEach((local) => this.untracked.add(local)));
          this.facts.forgetVariables();
          forEachChild(node, this.walk);
        });
      case "block":
        // A `break` may leave from any point.
        if (node.label !== null) return this.facts.branch(() => forEachChild(node, this.walk));
        return forEachChild(node, this.walk);
      default:
        return forEachChild(node, this.walk);
    }
  }

  private assign({ operator, target, value }: Assign): void {
    this.walk(target);
    this.walk(value);
    if (target.kind !== "local" || !this.isTracked(target.local)) return;
    const stored = operator
      ? rangeOfOperator(operator, this.of(target), this.of(value), target.type)
      : this.of(value);
    this.facts.store(target.local, stored);
  }

  private conditional({ condition: { operand }, then, otherwise }: If): void {
    this.walk(operand);
    if (then.type.kind === "noreturn" || otherwise?.type.kind === "noreturn") {
      // Only one branch goes on, so its condition still holds afterwards.
      const goesOn = then.type.kind !== "noreturn";
      this.facts.branch(() => this.walkGiven(operand, !goesOn, goesOn ? otherwise : then));
      return this.walkGiven(operand, goesOn, goesOn ? then : otherwise);
    }
    this.facts.branch(
      () => this.walkGiven(operand, true, then),
      () => this.walkGiven(operand, false, otherwise),
    );
  }

  private whileLoop(node: While): void {
    const { operand } = node.condition;
    this.enterLoop(node);
    this.facts.branch(() => {
      this.walk(operand);
      this.facts.branch(
        () => {
          this.assume(operand, true);
          this.facts.branch(() => this.walk(node.body));
          if (node.step) this.walk(node.step);
        },
        () => this.walkGiven(operand, false, node.otherwise),
      );
    });
  }

  private forLoop(node: For): void {
    for (const input of node.inputs) {
      if (input.kind === "elements") this.walk(input.operand);
      else for (const bound of [input.from, input.to]) if (bound) this.walk(bound);
    }
    const counts = node.inputs.map((input) =>
      input.kind === "range" && input.to ? this.of(input.to).maximum : lengthOf(input),
    );
    this.enterLoop(node);
    for (const input of node.inputs) {
      if (input.kind !== "range" || !input.capture) continue;
      const from = this.of(input.from);
      const count = counts.reduce((a, b) => (a < b ? a : b));
      const end = input.to ? this.of(input.to).maximum : from.maximum + count;
      const { local } = input.capture;
      const indexes = range(from.minimum, end > from.minimum ? end - 1n : from.minimum);
      const limits = counterLimits(node, input.from, input.to);
      this.facts.learn(local, { ...clampRange(indexes, rangeOfType(local.type)), limits });
    }
    const parts = node.otherwise ? [node.body, node.otherwise] : [node.body];
    this.facts.branch(...parts.map((part) => () => this.walk(part)));
  }

  private switchOn(node: Switch): void {
    const { operand } = node;
    this.walk(operand);
    if (node.label !== null) this.enterLoop(node);
    const prongs = node.prongs.map(({ items, ranges, capture, isDefault, body }) => () => {
      if (operand.type.kind === "integer" && !isDefault && items.length + ranges.length > 0) {
        const ends = [...items, ...ranges.flatMap(({ from, to }) => [from, to])];
        const matched = ends.map(this.of).reduce(unionRange);
        if (capture && !capture.byPointer) this.facts.learn(capture.local, matched);
        if (node.label === null) this.narrow(operand, matched);
      }
      this.walk(body);
    });
    this.facts.branch(...prongs);
  }

  /** Keeps only what holds on every round: a variable that only rises keeps its least value. */
  private enterLoop(loop: Expression): void {
    forEachNode(loop, (node) => {
      for (const local of storedBy(node)) {
        const known = this.facts.get(local);
        if (!known) continue;
        const { minimum, maximum } = rangeOfType(local.type);
        const operator =
          node.kind === "assign" && this.of(node.value).minimum >= 0n && node.operator;
        if (operator === "+") this.facts.learn(local, range(known.minimum, maximum));
        else if (operator === "-") this.facts.learn(local, range(minimum, known.maximum));
        else this.facts.learn(local, undefined);
      }
    });
  }

  private walkGiven(test: Expression, outcome: boolean, node: Expression | null): void {
    this.assume(test, outcome);
    if (node) this.walk(node);
  }

  private assume(test: Expression, outcome: boolean): void {
    // A store in the test may come after the read that is compared.
    if (test.type.kind !== "bool" || someNode(test, (node) => storedBy(node).length > 0)) return;
    const pending: [Expression, boolean][] = [[test, outcome]];
    for (const [node, holds] of pending) {
      if (node.kind === "unary") pending.push([node.operand, !holds]);
      else if (node.kind === "logical" && holds === (node.operator === "and")) {
        pending.push([node.left, holds], [node.right, holds]);
      } else if (node.kind === "comparison") {
        const operator = holds ? node.operator : NEGATED[node.operator];
        this.compare(node.left, operator, node.right);
        this.compare(node.right, MIRRORED[operator], node.left);
      }
    }
  }

  private compare(subject: Expression, operator: ComparisonOperator, other: Expression): void {
    const isInteger = other.type.kind === "integer" || other.type.kind === "comptime_int";
    if (subject.type.kind !== "integer" || !isInteger) return;
    const bound = this.of(other);
    let { minimum, maximum } = this.of(subject);
    if (operator === "<") maximum = bound.maximum - 1n;
    else if (operator === "<=") maximum = bound.maximum;
    else if (operator === ">") minimum = bound.minimum + 1n;
    else if (operator === ">=") minimum = bound.minimum;
    else if (operator === "==") ({ minimum, maximum } = bound);
    else if (bound.minimum === minimum && bound.maximum === minimum) minimum++;
    if (minimum <= maximum) this.narrow(subject, range(minimum, maximum));
    if (operator === "<" || operator === "<=")
      this.limit(subject, other, operator === "<" ? 0n : 1n);
  }

  private limit(subject: Expression, bound: Expression, excess: bigint): void {
    const { term, offset } = splitOffset(subject);
    const found = limitBelow(bound, excess - offset);
    if (found.length === 0 || term.kind !== "local" || !this.isTracked(term.local)) return;
    const known: Known = this.facts.get(term.local) ?? rangeOfType(term.type);
    this.facts.learn(term.local, { ...known, limits: [...(known.limits ?? []), ...found] });
  }

  private narrow(subject: Expression, bounds: Range): void {
    if (subject.kind === "coerce") return this.narrow(subject.operand, bounds);
    if (isSquare(subject) && bounds.maximum >= 0n) {
      const root = 1n << BigInt(Math.ceil(bounds.maximum.toString(2).length / 2));
      return this.narrow(subject.left, range(-root, root));
    }
    if (subject.kind !== "local" || !this.isTracked(subject.local)) return;
    const known = this.facts.get(subject.local) ?? rangeOfType(subject.type);
    this.facts.learn(subject.local, { ...known, ...clampRange(bounds, known) });
  }
}

function isSquare(node: Expression): node is Binary {
  if (node.kind !== "binary" || node.operator !== "*") return false;
  const { left, right } = node;
  return left.kind === "local" && right.kind === "local" && left.local === right.local;
}

/** The most rounds that an input other than a closed range allows. */
function lengthOf(input: For["inputs"][number]): bigint {
  if (input.kind === "range") return 2n ** 64n;
  const { type } = input.operand;
  const target = type.kind === "pointer" && type.size === "one" ? type.child : type;
  if (target.kind === "array" || target.kind === "vector") return BigInt(target.length);
  return type.kind === "pointer" && type.size === "slice" ? LENGTH.maximum : 2n ** 64n;
}

/** The locals that the node itself stores to, as a whole. */
function storedBy(node: Expression): Local[] {
  return assignedPlaces(node).flatMap((place) => localAt(place) ?? []);
}
