/** `for`, as a counted loop. */
import { types } from "../../check/model/intern.js";
import type { Expression, For, ForInput, Local } from "../../check/model/nodes.js";
import { constant } from "../../ir/build.js";
import { elementValue } from "../../ir/constants.js";
import { elementOf, fixedLength, isClass, isCPointer, isObject, isSlice } from "../../ir/forms.js";
import { runsOnce } from "../../ir/program.js";
import { constantSlice, isPlace, rootOf, someNode } from "../../ir/walk.js";
import * as js from "../../output/build.js";
import type { Binding } from "../../output/tree.js";
import type { ArrayLiteral } from "../../syntax/tree.js";
import { numericBinary } from "../numeric/index.js";
import { pointerToElement } from "./addresses.js";
import { emitted, operandOf, resultOf } from "./arithmetic.js";
import { DISCARD, type Body, type Code, type Destination } from "./body.js";
import { captureValue, isUsed } from "./conditions.js";
import { emitInto } from "./destinations.js";
import { holdRows } from "./hoisted-rows.js";
import { bindingFor, bindLocal, declareLocal, isWideLocal, localType } from "./locals.js";
import { asIndex, elementPlace, emitPlace } from "./places.js";
import { emitAs, emitOperands, emitValue, nameFor } from "./values.js";
import { inLoop, openLoop } from "./while-loops.js";

const LONGEST_LIST = 16;

/** An input whose operands have been evaluated. */
interface Source {
  readonly input: ForInput;
  /** The run, or the start of the range. */
  readonly first: Code;
  readonly end: Code | null;
}

function operandsOf(input: ForInput): Expression[] {
  return input.kind === "elements"
    ? [input.operand]
    : input.to === null
      ? [input.from]
      : [input.from, input.to];
}

/** Evaluates the inputs once, before the loop, unless nothing in the loop can change them. */
function emitSources(body: Body, node: For): Source[] {
  const operands = node.inputs.flatMap(operandsOf);
  const after = (operand: Expression): Expression[] => [
    ...operands.slice(operands.indexOf(operand) + 1),
    node.body,
  ];
  // An array is gone through where it lies, so the loop must not follow a pointer that it moves.
  const emitSource = (operand: Expression): Code => {
    const root = isObject(operand.type) && isPlace(operand) ? rootOf(operand) : null;
    const before = after(operand);
    return root?.kind === "dereference" && !body.lowered.order.commutes(root.pointer, before)
      ? emitPlace(body, operand, { isRepeated: false, before }).read()
      : emitAs(body, operand, body.isWide(operand));
  };
  const codes = emitOperands(body, operands, emitSource).map((code, index) => {
    const operand = operands[index]!;
    const isSteady =
      js.isSimple(code) &&
      (body.lowered.order.commutes(operand, after(operand)) || isObject(operand.type));
    const name =
      operand.type.kind === "integer"
        ? "limit"
        : nameFor(body, operand).replace(/^(value|part)$/, "items");
    return isSteady ? code : body.hold(code, name);
  });
  return node.inputs.map((input) => ({
    input,
    first: codes.shift()!,
    end: input.kind === "range" && input.to !== null ? codes.shift()! : null,
  }));
}

function lengthOf(body: Body, { input, first, end }: Source): Code | null {
  if (input.kind === "elements") {
    const { type } = input.operand;
    return isSlice(type) || fixedLength(type) !== null ? js.member(first, "length") : null;
  }
  if (end === null) return null;
  if (js.isZero(first)) return asIndex(body, input.to!, end);
  const [from, to] = [emitted(body, input.from, first), emitted(body, input.to!, end)];
  return numericBinary(
    "-",
    operandOf(body, to),
    operandOf(body, from),
    resultOf(body, types.usize, false),
  );
}

/** Whether the first thing that the code does with the pointer is to store through it. */
function isFirstWritten(pointer: Local, code: Expression): boolean {
  let isWritten = false;
  someNode(code, (node) => {
    const root = node.kind === "assign" && node.operator === null ? rootOf(node.target) : null;
    const through = root?.kind === "dereference" ? root.pointer : null;
    isWritten = through?.kind === "local" && through.local === pointer;
    return isWritten || (node.kind === "local" && node.local === pointer);
  });
  return isWritten;
}

function bindElement(body: Body, node: For, { input, first }: Source, index: Code): void {
  const { capture } = input;
  if (capture === null || !isUsed(body, capture.local)) return;
  const { local } = capture;
  if (input.kind === "range") {
    const offset = { code: index, type: types.usize, wide: false, range: null, constant: null };
    const start = operandOf(body, emitted(body, input.from, first));
    const [left, right] = first.kind === "literal" ? [offset, start] : [start, offset];
    const sum = numericBinary("+", left, right, {
      type: types.usize,
      wide: isWideLocal(body, local),
      safe: false,
    });
    return declareLocal(body, local, js.isZero(first) ? index : sum);
  }
  const { operand } = input;
  const type = elementOf(operand.type)!;
  const indexed = {
    run: isCPointer(operand.type) ? js.present(first) : first,
    index,
    isChecked: false,
  };
  const { uses, dereferences, addresses } = body.lowered.plan.variables.of(local);
  if (!capture.byPointer) {
    const element = elementPlace(body, indexed, { type, span: operand.span }).read();
    captureValue(body, capture, element, type, body.isWide(operand));
  } else if (
    body.lowered.plan.variables.isElementAlias(local) ||
    (!isObject(type) && uses === dereferences && addresses === 0)
  ) {
    body.locals.set(local, {
      code: js.UNDEFINED,
      isBoxed: false,
      target: elementPlace(body, indexed, { type, span: operand.span }),
    });
  } else
    declareLocal(
      body,
      local,
      pointerToElement(
        body,
        indexed,
        type,
        body.lowered.plan.types.isLocated(type),
        isFirstWritten(local, node.body),
      ),
    );
}

/** A lone range counts from its start. Otherwise one index from zero serves all inputs. */
function counterOf(body: Body, sources: readonly Source[]): Source | undefined {
  const [only] = sources;
  if (sources.length === 1 && only!.input.kind === "range" && !body.isWide(only!.input.from))
    return only;
  return sources.find(({ input, first }) => input.kind === "range" && js.isZero(first));
}

/** The elements of a short array that is written in the loop's head. */
function writtenElements(node: Expression): readonly Expression[] | null {
  const array = node.kind === "address" ? node.place : node;
  const { type, span } = array;
  if (type.kind !== "array" || type.length === 0 || type.length > LONGEST_LIST) return null;
  if (array.kind === "aggregate") return array.entries.map((entry) => entry.value);
  if (array.kind !== "constant" || array.origin !== null) return null;
  const written =
    "kind" in span && span.kind === "array_literal" ? (span as ArrayLiteral).elements : [];
  return Array.from({ length: type.length }, (_, index) =>
    constant(elementValue(array.value, index, type.child), written[index] ?? span),
  );
}

/** The list for `for (const x of …)`: one that is written in the head, or a short one that is gone through once. */
function listOf(body: Body, operand: Expression, local: Local): Code | null {
  const wide = isWideLocal(body, local);
  const isInferred =
    !wide && (["integer", "float", "pointer"].includes(local.type.kind) || isClass(local.type));
  const elements = writtenElements(operand);
  if (elements !== null) {
    const list = js.array(emitOperands(body, elements, (each) => emitAs(body, each, wide)));
    return isInferred ? list : js.cast(list, { kind: "list", element: localType(body, local) });
  }
  // An iterator is several times slower than an index.
  const isCheap =
    body.instance !== null &&
    runsOnce(body.instance) &&
    !body.isHot &&
    (fixedLength(operand.type) ?? Infinity) <= LONGEST_LIST;
  const isPlain = isInferred && !body.lowered.plan.needsCopy(local.type) && !body.isWide(operand);
  return isCheap && isPlain ? emitAs(body, operand, false) : null;
}

/** `for ([_]T{ a, b }) |x|` is `for (const x of [a, b])`. */
function emitEach(body: Body, node: For, destination: Destination): boolean {
  const [input] = node.inputs;
  const capture = node.inputs.length === 1 && input?.kind === "elements" ? input.capture : null;
  if (!capture || capture.byPointer || !isUsed(body, capture.local)) return false;
  const { local } = capture;
  const list = listOf(body, operandsOf(input!)[0]!, local);
  if (list === null) return false;
  const binding = bindingFor(local);
  const start = js.variable("const", binding, list);
  const { label, close } = openLoop(body, node, destination);
  body.fixed.add(binding);
  const rounds = inLoop(body, () => {
    bindLocal(body, local, js.reference(binding));
    emitInto(body, node.body, DISCARD);
  });
  close({ kind: "loop", label, start, test: null, step: null, isEach: true, body: rounds });
  return true;
}

/** `for (items[next..]) |x|` as a loop over `items` that starts at `next`, where that cannot fail. */
function asTailLoop(body: Body, node: For): { whole: For; from: Expression } | null {
  const [input, ...others] = node.inputs;
  if (input?.kind !== "elements" || others.length > 0 || input.operand.kind !== "slice")
    return null;
  const { base, from, to, sentinel } = input.operand;
  if (to !== null || sentinel !== null || constantSlice(base) === null) return null;
  if (body.safe && !body.lowered.ranges.isWithin(from, base, 1n)) return null;
  return { whole: { ...node, inputs: [{ ...input, operand: base }] }, from };
}

export function emitFor(body: Body, loop: For, destination: Destination): void {
  if (emitEach(body, loop, destination)) return;
  const tail = asTailLoop(body, loop);
  const node = tail?.whole ?? loop;
  const first = tail && asIndex(body, tail.from, emitValue(body, tail.from));
  const sources = emitSources(body, node);
  const counter = counterOf(body, sources);
  const named = counter?.input.capture?.local;
  const binding: Binding =
    named?.name && named.name !== "_" ? bindingFor(named) : js.temporary("i");
  const index = js.reference(binding);
  let limit: Code;
  if (sources.length === 1 && counter?.input.kind === "range") {
    limit = counter.end!;
    const { ranges } = body.lowered;
    const least = ranges.of(counter.input.to!)?.minimum ?? 0n;
    const isOrdered =
      js.isZero(counter.first) || (ranges.of(counter.input.from)?.maximum ?? least + 1n) <= least;
    if (body.safe && !isOrdered)
      body.push({ ...js.run(js.helper("checkRange", counter.first, limit)), span: node.span });
  } else {
    const lengths = sources
      .map((source) => lengthOf(body, source))
      .filter((length) => length !== null);
    const isKnown = node.inputs.every((input) =>
      input.kind === "elements"
        ? !isSlice(input.operand.type)
        : operandsOf(input).every((each) => each.kind === "constant"),
    );
    limit =
      body.safe && lengths.length > 1 && !isKnown
        ? { ...js.helper("sameLength", ...lengths), span: node.span }
        : lengths[0]!;
    if (!js.isSimple(limit)) limit = body.hold(limit, "count");
  }
  holdRows(body, node);
  const { label, close } = openLoop(body, node, destination);
  body.fixed.add(binding);
  const rounds = inLoop(body, () => {
    for (const source of sources) {
      if (source !== counter) bindElement(body, node, source, index);
      else if (named !== undefined) bindLocal(body, named, index);
    }
    emitInto(body, node.body, DISCARD);
  });
  const start = js.variable("let", binding, first ?? counter?.first ?? js.number(0));
  const step = js.assignment(index, js.binary(index, "+", js.number(1)));
  close({ kind: "loop", label, start, test: js.binary(index, "<", limit), step, body: rounds });
}
