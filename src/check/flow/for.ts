import type { Note } from "../../syntax/diagnostic.js";
import type * as syntax from "../../syntax/tree.js";
import { partAt } from "../coercion/aggregates.js";
import { fail, failUndefined, note, quoted } from "../core/errors.js";
import { type Frame, because } from "../core/frame.js";
import { type Mutable, usizeConstant } from "../core/nodes.js";
import { holdOperand } from "../core/trail.js";
import { check, checkAs, checkSealed, failNotKnown } from "../evaluate.js";
import { arithmetic } from "../expressions/arithmetic.js";
import { elementPlace } from "../expressions/elements.js";
import { addressOf, dereferencePlace, load } from "../expressions/places.js";
import { elementAlignment } from "../expressions/pointer-attributes.js";
import { bindCapture, bindLocal } from "../expressions/variables.js";
import { pointerType, types } from "../model/intern.js";
import type { Expression, For, ForInput } from "../model/nodes.js";
import { isComptimeOnly } from "../model/queries.js";
import type { ArrayType, PointerType, Type } from "../model/types.js";
import { isTuple } from "../types/properties.js";
import { explainComptimeOnly } from "../types/validity.js";
import { checkStatement } from "./blocks.js";
import { Join, branchArrival, finishJoin } from "./join.js";
import { Unrolling } from "./unrolling.js";

interface Input {
  readonly written: syntax.Node;
  readonly capture: syntax.Capture;
  /** The start of a range, or what holds the elements. */
  readonly operand: Expression;
  readonly to: Expression | null;
  /** A number when comptime-known. */
  readonly length: number | "runtime" | "unbounded";
}

function bound(expression: Expression): number | null {
  if (expression.kind !== "constant") return null;
  return expression.value.kind === "integer"
    ? Number(expression.value.value)
    : failUndefined(expression.span);
}

function listIn(type: Type): Type {
  return type.kind === "pointer" && type.size === "one" ? type.child : type;
}

function checkInput(frame: Frame, written: syntax.Node, capture: syntax.Capture): Input {
  if (written.kind === "range") {
    const operand = checkAs(frame, written.from, types.usize);
    const to = written.to && checkAs(frame, written.to, types.usize);
    const [start, end] = [bound(operand), to && bound(to)];
    if (start === null || end === null)
      return { written, capture, operand, to, length: to ? "runtime" : "unbounded" };
    const length = bound(arithmetic(frame, "-", to!, operand, written))!;
    return { written, capture, operand, to, length };
  }
  const operand = check(frame, written);
  const { type } = operand;
  const list = listIn(type);
  let length: Input["length"];
  if (list.kind === "array" || list.kind === "vector") length = list.length;
  else if (list.kind === "struct" && list.isTuple) length = list.fields.length;
  else if (type.kind !== "pointer" || type.size === "one") {
    const notes = [
      note(written, "for loop operand must be a range, array, slice, tuple, or vector"),
    ];
    if (type.kind === "error_union")
      notes.push(note(written, "consider using 'try', 'catch', or 'if'"));
    fail(written, `type ${quoted(type)} is not indexable and not a range`, notes);
  } else if (type.size !== "slice") length = "unbounded";
  else if (operand.kind !== "constant") length = "runtime";
  else length = operand.value.kind === "slice" ? operand.value.length : failUndefined(written);
  if (capture.byPointer && type.kind !== "pointer") {
    const advice = note(written, "consider using '&' here");
    fail(capture.name, `pointer capture of non pointer type ${quoted(type)}`, [advice]);
  }
  return { written, capture, operand, to: null, length };
}

function commonLength(node: syntax.For, inputs: readonly Input[]): number | null {
  if (inputs.every((input) => input.length === "unbounded")) {
    const cause = ({ written, operand }: Input): Note[] =>
      written.kind === "range"
        ? []
        : [note(written, `type ${quoted(operand.type)} has no upper bound`)];
    fail(node, "unbounded for loop", inputs.flatMap(cause));
  }
  const known = inputs.filter((input) => typeof input.length === "number");
  const other = known.find((input) => input.length !== known[0]!.length);
  if (other !== undefined) {
    const notes = [known[0]!, other].map(({ written, length }) =>
      note(written, `length ${length} here`),
    );
    fail(node, "non-matching for loop lengths", notes);
  }
  return (known[0]?.length as number | undefined) ?? null;
}

function elementAt(
  frame: Frame,
  { written, capture }: Input,
  operand: Expression,
  index: number,
): Expression {
  const position = usizeConstant(index, written);
  if (written.kind === "range") {
    const start = bound(operand);
    return start === 0 ? position : arithmetic(frame, "+", operand, position, written);
  }
  const { type } = operand;
  if (type.kind !== "pointer") return partAt(operand, index, written);
  const base = type.size === "one" ? dereferencePlace(operand, written) : operand;
  const place = elementPlace(base, position, written);
  return capture.byPointer ? addressOf(frame, place, written) : load(frame, place);
}

function unrollFor(
  frame: Frame,
  node: syntax.For,
  inputs: readonly Input[],
  length: number,
  expected: Type | null,
): Expression {
  const loop = new Unrolling(frame, node, expected);
  const { scope } = frame;
  const readers = inputs.map((input) => holdOperand(frame, input.operand));
  for (let index = 0; index < length; index++) {
    const declarations: Expression[] = [];
    inputs.forEach((input, at) => {
      const { name } = input.capture;
      if (name.text === "_") return;
      const declaration = bindCapture(frame, name, elementAt(frame, input, readers[at]!(), index));
      if (declaration !== null) declarations.push(declaration);
    });
    const goesOn = loop.iterate(declarations);
    frame.scope = scope;
    if (!goesOn) break;
    frame.countBranch(node);
  }
  return loop.finish();
}

function runtimeInput(frame: Frame, { written, capture, operand, to }: Input): ForInput {
  const { name, byPointer } = capture;
  const bind = (type: Type): ForInput["capture"] => {
    const local = bindLocal(frame, name, type);
    return local && { local, byPointer };
  };
  if (written.kind === "range")
    return { kind: "range", from: operand, to, capture: bind(types.usize) };
  const list = listIn(operand.type);
  if (isTuple(list)) failNotKnown(written, because("tuple field index must be comptime-known"));
  const { child } = list as ArrayType;
  if (!byPointer && isComptimeOnly(child)) {
    const message = `values of type ${quoted(child)} must be comptime-known, but index value is runtime-known`;
    fail(written, message, explainComptimeOnly(child, written));
  }
  if (!byPointer) return { kind: "elements", operand, capture: bind(child) };
  const pointer = operand.type as PointerType;
  const alignment = elementAlignment(pointer.alignment, child, null);
  const allowsZero = pointer.allowsZero && pointer.size !== "c";
  const type = pointerType({
    ...pointer,
    size: "one",
    child,
    sentinel: null,
    alignment,
    allowsZero,
  });
  return { kind: "elements", operand, capture: bind(type) };
}

export function checkFor(frame: Frame, node: syntax.For, expected: Type | null): Expression {
  const inputs = node.inputs.map((written, at) => checkInput(frame, written, node.captures[at]!));
  const length = commonLength(node, inputs);
  if (node.isInline || frame.comptime !== null) {
    const reason = frame.comptime ?? because("inline loop condition must be comptime-known");
    if (length === null) failNotKnown(node.inputs[0]!, reason);
    return unrollFor(frame, node, inputs, length, expected);
  }
  if (length === 0 && inputs.every((input) => input.length !== "runtime")) {
    return new Unrolling(frame, node, expected).finish();
  }
  const { scope } = frame;
  const join = new Join(frame, "loop", node.label?.text ?? null, expected);
  const outer = frame.enterRegion(node, true);
  const checked = inputs.map((input) => runtimeInput(frame, input));
  frame.flow = join;
  const body = checkStatement(frame, node.body);
  frame.flow = join.parent;
  frame.scope = scope;
  const otherwise = join.checkElse(
    frame,
    () => node.otherwise && checkSealed(frame, node.otherwise, expected),
  );
  frame.region = outer;
  const { label } = join;
  const result: Mutable<For> = {
    kind: "for",
    type: types.void,
    span: node,
    label,
    inputs: checked,
    body,
    otherwise,
  };
  return finishJoin(
    frame,
    result,
    [...join.arrivals, branchArrival(result, "otherwise", node)],
    expected,
  );
}
