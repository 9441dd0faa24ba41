/** Comparisons, `and` and `or`. */
import { hasDefinedLayout } from "../../check/layout.js";
import type { Comparison, Expression, Logical } from "../../check/model/nodes.js";
import type { Type } from "../../check/model/types.js";
import { pointerIn } from "../../ir/casts.js";
import { elementOf, integerOf, isBoxed, pointerForm } from "../../ir/forms.js";
import * as js from "../../output/build.js";
import { decodeByteString } from "../../syntax/source.js";
import type { ComparisonOperator } from "../../syntax/tree.js";
import { numericComparison } from "../numeric/index.js";
import { layoutOf } from "../support/layouts.js";
import { typeOf } from "../types.js";
import { emitAll, operandOf } from "./arithmetic.js";
import type { Body, Code } from "./body.js";
import type { Emitted } from "./convert.js";
import { eachLane } from "./lanes.js";
import { intFromPointer } from "./pointer-casts.js";
import { emitValue } from "./values.js";

/** The union whose tag the node reads, if that is what it does. */
export function taggedUnionIn(node: Expression): Expression | null {
  const operand =
    node.kind === "coerce"
      ? node.operand
      : node.kind === "builtin" && node.name === "tagName"
        ? node.operands[0]!
        : null;
  return operand?.type.kind === "union" ? operand : null;
}

function isNull(node: Expression | null): boolean {
  return node?.kind === "constant" && node.value.kind === "null";
}

function pointersEqual(body: Body, left: Code, right: Code, type: Type): Code {
  const pointer = pointerIn(type)!;
  const form = pointerForm(pointer);
  if (form === "opaque") return js.helper("sameOpaque", left, right);
  if (elementOf(pointer) !== null) return js.helper("sameStart", left, right);
  const { types: usage } = body.lowered.plan;
  // Any extern struct may be a view, as a field of an extern union always is.
  if (
    form === "object" &&
    (usage.isReinterpreted(pointer.child) || hasDefinedLayout(pointer.child))
  )
    return js.helper("sameObject", left, right, layoutOf(body.emitter, pointer.child, true));
  if (form !== "cell") return js.binary(left, "===", right);
  const isInMemory = usage.isLocated(pointer.child) || usage.isReinterpreted(pointer.child);
  return js.helper(
    "samePointer",
    left,
    right,
    ...(isInMemory ? [layoutOf(body.emitter, pointer.child, true)] : []),
  );
}

export function equality(body: Body, left: Emitted, right: Emitted): Code {
  const { type } = left;
  const isNumber =
    type.kind === "integer" || type.kind === "float" || type.kind.startsWith("comptime_");
  // A number is narrowed only to a literal, and only another literal can then be impossible.
  const isHarmless = isNumber && left.node?.kind !== "constant" && right.node?.kind !== "constant";
  const [first, second] = [left, right].map((side, index) =>
    isHarmless
      ? side.code
      : body.narrowing.widen(
          side.code,
          () => typeOf(body.emitter, side.type, side.wide),
          index === 0 ? right.code : left.code,
        ),
  ) as [Code, Code];
  if (isNull(left.node)) return js.binary(right.code, "===", first);
  if (isNull(right.node)) return js.binary(left.code, "===", second);
  if (pointerIn(type) !== null && !isBoxed(type)) return pointersEqual(body, first, second, type);
  if (type.kind === "optional" && (isBoxed(type) || type.child.kind === "float")) {
    const [one, other] = [body.hold(first, "left"), body.hold(second, "right")];
    const payload = (code: Code, side: Emitted): Emitted => ({
      ...side,
      code: isBoxed(type) ? js.member(code, "value") : code,
      type: type.child,
      node: null,
    });
    const isEitherNull = js.binary(
      js.binary(one, "===", js.NULL),
      "||",
      js.binary(other, "===", js.NULL),
    );
    return js.conditional(
      isEitherNull,
      js.binary(one, "===", other),
      equality(body, payload(one, left), payload(other, right)),
    );
  }
  if (!isNumber) return js.binary(first, "===", second);
  return numericComparison(
    "==",
    operandOf(body, { ...left, code: first }),
    operandOf(body, { ...right, code: second }),
  );
}

export function compare(
  body: Body,
  operator: ComparisonOperator,
  left: Emitted,
  right: Emitted,
): Code {
  if (operator === "==") return equality(body, left, right);
  if (operator === "!=") return js.not(equality(body, left, right));
  if (left.type.kind !== "pointer")
    return numericComparison(operator, operandOf(body, left), operandOf(body, right));
  return js.binary(
    intFromPointer(body, left.code, left.type),
    operator,
    intFromPointer(body, right.code, right.type),
  );
}

/** `shape == .circle` is `shape.tag === "circle"`. */
function tagTest(body: Body, subject: Expression, other: Expression): Code | null {
  const union = taggedUnionIn(subject);
  if (
    union === null ||
    other.kind !== "constant" ||
    other.value.kind !== "enum" ||
    other.type.kind !== "enum"
  )
    return null;
  const { value } = other.value;
  const field = other.type.fields.find((each) => each.value === value);
  if (field === undefined || integerOf(other.type) === null) return null;
  const tag = js.string(decodeByteString(field.name));
  return js.binary(
    js.member(
      body.narrowing.widen(emitValue(body, union), () => body.typeOf(union), tag),
      "tag",
    ),
    "===",
    tag,
  );
}

export function emitComparison(body: Body, node: Comparison): Code {
  const byTag = tagTest(body, node.left, node.right) ?? tagTest(body, node.right, node.left);
  if (byTag !== null) return node.operator === "==" ? byTag : js.not(byTag);
  return eachLane(body, emitAll(body, [node.left, node.right]), node, false, ([left, right]) =>
    compare(body, node.operator, left!, right!),
  );
}

export function emitLogical(body: Body, node: Logical): Code {
  const isAnd = node.operator === "and";
  const left = emitValue(body, node.left);
  let right = left;
  const statements = body.collect(() =>
    body.narrowing.branch(() => {
      body.narrowing.assume(left, isAnd);
      right = emitValue(body, node.right);
    }),
  );
  if (statements.length === 0) return js.binary(left, isAnd ? "&&" : "||", right);
  // The right side needs statements, which must run only if the left side does not decide.
  const outcome = js.temporary("holds");
  const result = js.reference(outcome);
  // What the left side tells TypeScript about a value is lost in a variable.
  const isTelling = left.kind === "binary" || left.kind === "unary";
  const decided = isAnd ? js.FALSE : js.TRUE;
  const [first, test] = isTelling ? [decided, left] : [left, result];
  body.push(js.variable("let", outcome, first, js.keywordType("boolean")));
  if (node.right.type.kind !== "noreturn") statements.push(js.run(js.assignment(result, right)));
  body.push(js.when(isAnd ? test : js.not(test), statements));
  body.fixed.add(outcome);
  return result;
}
