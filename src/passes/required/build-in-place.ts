/**
 * Zig builds `.{ … }` where it is stored, one field after another. That shows when a field's value
 * reads the target.
 *
 *     p = .{ .x = p.y, .y = p.x };   →   p.x = p.y; p.y = p.x;
 */
import { lazily } from "../../analysis/index.js";
import { pointerType, types } from "../../check/model/intern.js";
import type {
  Aggregate,
  Assign,
  Block,
  Capture,
  Destructure,
  Expression,
  Local,
} from "../../check/model/nodes.js";
import { intoBranches, resultsOf } from "../../ir/branch-results.js";
import {
  coerce,
  constant,
  dereference,
  intrinsic,
  isUndefined,
  readLocal,
  usizeConstant,
} from "../../ir/build.js";
import { duplicate, Pins } from "../../ir/pins.js";
import { Variables } from "../../ir/variables.js";
import { rewriteTree, rootOf, someNode, update } from "../../ir/walk.js";
import type { Span } from "../../syntax/source.js";

type Escapes = (local: Local) => boolean;

function assign(target: Expression, value: Expression, span: Span): Assign {
  return { kind: "assign", type: types.void, span, operator: null, target, value };
}

function block(statements: Expression[], span: Span): Expression {
  return { kind: "block", type: types.void, span, label: null, statements };
}

function literalsIn(value: Expression): Aggregate[] {
  return resultsOf(value).filter(
    (each): each is Aggregate => each.kind === "aggregate" && each.inPlace,
  );
}

/** The parts that are evaluated once something has been stored. */
function laterParts({ entries }: Aggregate): Expression[] {
  const [first, ...others] = entries.map((entry) => entry.value);
  return first ? [...literalsIn(first).flatMap(laterParts), ...others] : [];
}

function mayReadMemory(node: Expression): boolean {
  return someNode(
    node,
    (each) =>
      each.kind === "call" ||
      each.kind === "dereference" ||
      (each.kind === "global" && !each.global.node.isConst) ||
      (each.kind === "element" && each.base.type.kind === "pointer"),
  );
}

/** Leaving in the middle of a literal leaves the earlier parts stored. */
function mayLeave(part: Expression): boolean {
  return someNode(part, (jump) =>
    jump.kind === "break" || jump.kind === "continue"
      ? !someNode(
          part,
          (each) =>
            each.kind !== "break" &&
            each.kind !== "continue" &&
            "label" in each &&
            each.label === jump.label,
        )
      : jump.kind === "try" || jump.kind === "return",
  );
}

/** Whether two places are written alike, whatever their indexes. */
function isAlike(a: Expression, b: Expression): boolean {
  if (a.kind === "local") return b.kind === "local" && a.local === b.local;
  if (a.kind === "global") return b.kind === "global" && a.global === b.global;
  if (a.kind === "dereference") return b.kind === a.kind && isAlike(a.pointer, b.pointer);
  if (a.kind === "field")
    return b.kind === a.kind && a.index === b.index && isAlike(a.base, b.base);
  return (
    (a.kind === "element" || a.kind === "unwrap") && b.kind === a.kind && isAlike(a.base, b.base)
  );
}

/** Whether building the literal aside could give another result. */
function showsOrder(target: Expression, literal: Aggregate, escapes: Escapes): boolean {
  const later = laterParts(literal);
  const mentions = (place: Expression): boolean =>
    later.some((part) => someNode(part, (each) => isAlike(place, each)));
  // A payload may not be there to be overwritten, so it is built aside unless it is plainly read.
  const isWrapper = target.type.kind === "optional" || target.type.kind === "error_union";
  if (literal.type !== target.type) return isWrapper && mentions(target);
  if (literal.type.kind === "union") {
    if (literal.type.tagType === null && literal.type.layout === "auto") return false;
    const { index, value } = literal.entries[0]!;
    return mentions({ kind: "field", type: value.type, span: target.span, base: target, index });
  }
  const root = rootOf(target);
  if (later.some(mayLeave) || (root.kind === "local" && mentions(root))) return true;
  const isShared = root.kind !== "local" || escapes(root.local);
  return isShared && later.some((part) => mayReadMemory(part) || readsEscaped(part, root, escapes));
}

/** A target behind a pointer may be any local whose address was taken. */
function readsEscaped(part: Expression, root: Expression, escapes: Escapes): boolean {
  if (root.kind === "local" || root.kind === "global") return false;
  return someNode(part, (each) => each.kind === "local" && escapes(each.local));
}

function storeParts(place: () => Expression, { type, entries, span }: Aggregate): Expression[] {
  const parts = [...entries];
  if (type.kind === "array" && type.sentinel !== null) {
    parts.push({ index: type.length, value: constant(type.sentinel, span), isDefault: true });
  }
  return parts.map(({ index, value }) => {
    const common = { type: value.type, span, base: place() };
    return assign(
      type.kind === "array" || type.kind === "vector"
        ? { ...common, kind: "element", index: usizeConstant(index, span) }
        : { ...common, kind: "field", index },
      value,
      span,
    );
  });
}

/** Gives a union the literal's tag, and keeps the payload if it has that tag already. */
function activate(place: () => Expression, literal: Aggregate): Expression[] {
  const { type, span } = literal;
  if (type.kind !== "union" || type.tagType === null) return [];
  const { index, value } = literal.entries[0]!;
  const blank = constant({ kind: "undefined", type: value.type }, span);
  const fresh = {
    ...literal,
    inPlace: false,
    entries: [{ index, value: blank, isDefault: false }],
  };
  const { name } = type.fields[index]!;
  const { value: number } = type.tagType.fields.find((field) => field.name === name)!;
  const tag = { kind: "enum", type: type.tagType, value: number } as const;
  const left = coerce(place(), type.tagType);
  const operand: Expression = {
    kind: "comparison",
    type: types.bool,
    span,
    operator: "!=",
    left,
    right: constant(tag, span),
  };
  const condition = { operand, capture: null, errorCapture: null };
  return [
    {
      kind: "if",
      type: types.void,
      span,
      condition,
      then: assign(place(), fresh, span),
      otherwise: null,
    },
  ];
}

/** An optional or error union is first given a payload, if it has none. */
function storeLiteral(place: () => Expression, literal: Aggregate): Expression[] {
  const { span } = literal;
  const { type } = place();
  if (type.kind !== "optional" && type.kind !== "error_union") {
    return [...activate(place, literal), ...storeParts(place, literal)];
  }
  const payload = type.kind === "optional" ? type.child : type.payload;
  const blank = intrinsic("wrap", type, span, [
    constant({ kind: "undefined", type: payload }, span),
  ]);
  const test = (
    capture: Capture | null,
    then: Expression[],
    otherwise: Expression | null,
  ): Expression => {
    const condition = { operand: place(), capture, errorCapture: null };
    return { kind: "if", type: types.void, span, condition, then: block(then, span), otherwise };
  };
  const filling = test(null, [], assign(place(), blank, span));
  if (type.kind === "optional") {
    return [
      filling,
      ...storeLiteral(() => ({ kind: "unwrap", type: payload, span, base: place() }), literal),
    ];
  }
  const pointer = pointerType({ size: "one", child: payload, isConst: false });
  const local: Local = { name: null, type: pointer, isConst: true, span };
  const stores = storeLiteral(() => dereference(readLocal(local, span), payload), literal);
  return [filling, test({ local, byPointer: true }, stores, null)];
}

function uncoerced(node: Expression): Expression {
  return node.kind === "coerce" ? uncoerced(node.operand) : node;
}

/** In `x = block: { defer use(x); break :block y; }` the deferred code sees the old `x`. */
function storeAfterDefers({ target, value, span }: Assign): Expression {
  const pins = new Pins();
  const store = assign(pins.place(target), pins.value(value), span);
  return block([...pins.declarations, store], span);
}

/** Stores each part of each literal that the value may end in, as soon as it is evaluated. */
export function storeInParts({ target, value, span }: Assign): Expression {
  const pins = new Pins();
  const pinned = pins.place(target);
  const place = (): Expression => duplicate(pinned)!;
  const literal = uncoerced(value);
  const stores =
    literal.kind === "aggregate"
      ? storeLiteral(place, literal)
      : [intoBranches(value, (result) => assign(place(), result, span))];
  return block([...pins.declarations, ...stores], span);
}

function splitAssignment(node: Assign, escapes: Escapes): Expression | null {
  const { target, value, span } = node;
  if (node.operator !== null) return null;
  const { type } = value;
  if (isUndefined(value) && type.kind === "optional" && type.child.kind !== "pointer") {
    // In Zig the flag of an undefined optional reads as set, and `x.? = …` relies on that.
    const payload = constant({ kind: "undefined", type: type.child }, span);
    return { ...node, value: intrinsic("wrap", type, span, [payload]) };
  }
  const literals = literalsIn(value);
  if (!node.storesEarly && literals.length === 0)
    return someNode(value, (each) => each.kind === "defer") ? storeAfterDefers(node) : null;
  return literals.some((each) => showsOrder(target, each, escapes)) ? storeInParts(node) : null;
}

/** `a, b = if (c) .{ b, a } else …` stores `a` before it reads it. The checker has pinned the places. */
function splitDestructuring(node: Destructure): Expression | null {
  const { targets, value, span } = node;
  const places = targets.map((target) => (target.kind === "assign" ? target.place : null));
  const isRepeatable = targets.every(
    (target) => target.kind === "discard" || (target.kind === "assign" && duplicate(target.place)),
  );
  if (!isRepeatable || literalsIn(value).length === 0) return null;
  return intoBranches(value, (result) => {
    const literal = uncoerced(result);
    if (
      literal.kind !== "aggregate" ||
      !literal.inPlace ||
      literal.entries.length < places.length
    ) {
      const copies = targets.map((target) =>
        target.kind === "assign" ? { ...target, place: duplicate(target.place)! } : target,
      );
      if (literal.kind === "aggregate") update(literal, { inPlace: false });
      return { ...node, targets: copies, value: result };
    }
    const stores = literal.entries.map(({ index, value: part }) => {
      const place = places[index];
      return place ? assign(duplicate(place)!, coerce(part, place.type), span) : part;
    });
    return block(stores, span);
  });
}

export function buildInPlace(body: Block): void {
  const variables = lazily(() => Variables.of([body]));
  const escapes: Escapes = (local) => variables().of(local).addresses > 0;
  rewriteTree(body, (node) => {
    if (node.kind === "assign") return splitAssignment(node, escapes);
    return node.kind === "destructure" ? splitDestructuring(node) : null;
  });
}
