/** `base[from..to]`. */
import type { Slicing } from "../../check/model/nodes.js";
import type { PointerType } from "../../check/model/types.js";
import { isScalar } from "../../ir/constants.js";
import { elementOf, fixedLength, isCPointer, isSlice } from "../../ir/forms.js";
import * as js from "../../output/build.js";
import type { Body, Code } from "./body.js";
import { emitConstantValue } from "./constants.js";
import { asIndex } from "./places.js";
import { castPointer } from "./pointer-casts.js";
import { emitOperands, emitValue } from "./values.js";

function hasSentinel(type: PointerType): boolean {
  return (
    (type.size === "one" && type.child.kind === "array" ? type.child.sentinel : type.sentinel) !==
    null
  );
}

/** `items[from..][0..length]` makes one slice, not two. */
function emitWindow(body: Body, node: Slicing): Code | null {
  const { base, from, to } = node;
  if (
    base.kind !== "slice" ||
    base.to !== null ||
    to === null ||
    node.sentinel !== null ||
    base.sentinel !== null
  )
    return null;
  const source = base.base.type as PointerType;
  const isFromStart =
    from.kind === "constant" && from.value.kind === "integer" && from.value.value === 0n;
  if (!isFromStart || elementOf(source) === null || isCPointer(source) || hasSentinel(source))
    return null;
  const [run, start, length] = emitOperands(body, [base.base, base.from, to], (each) =>
    each === base.base ? emitValue(body, each) : asIndex(body, each, emitValue(body, each)),
  ) as [Code, Code, Code];
  const known = fixedLength(source);
  const [last, most] = [base.from, to].map((each) => body.lowered.ranges.of(each)?.maximum);
  const isProven =
    known !== null && last !== undefined && most !== undefined && last + most <= BigInt(known);
  return js.method(
    run,
    body.safe && !isProven && (known !== null || isSlice(source)) ? "window" : "view",
    start,
    length,
  );
}

function emitRange(body: Body, node: Slicing): Code {
  const source = node.base.type as PointerType;
  const result = node.type as PointerType;
  const nodes = node.to === null ? [node.base, node.from] : [node.base, node.from, node.to];
  const [base, from, to] = emitOperands(body, nodes, (each) =>
    each === node.base ? emitValue(body, each) : asIndex(body, each, emitValue(body, each)),
  ) as [Code, Code, Code?];
  if (elementOf(source) === null) {
    const length = fixedLength(result) ?? 1;
    const run = castPointer(
      body,
      base,
      source,
      { ...source, size: "slice" },
      body.isWide(node),
      false,
    );
    return length === 1 ? run : js.method(run, "view", from, js.number(0));
  }
  const run = isCPointer(source)
    ? body.safe
      ? js.helper("present", base)
      : js.present(base)
    : base;
  const known = fixedLength(source);
  if (known === null && !isSlice(source)) {
    if (to === undefined) return js.isZero(from) ? run : js.method(run, "plus", from);
    return js.isZero(from)
      ? js.method(run, "view", from, to)
      : js.method(run, body.safe ? "span" : "range", from, to);
  }
  if (to === undefined && js.isZero(from)) return run;
  const length = fixedLength(result);
  if (known !== null && length !== null && node.from.kind === "constant")
    return length === known && js.isZero(from)
      ? run
      : js.method(run, "view", from, js.number(length));
  if (to === undefined) return js.method(run, body.safe ? "slice" : "range", from);
  // The sentinel may be taken as an element.
  const whole =
    body.safe && hasSentinel(source) && !hasSentinel(result) ? js.helper("withSentinel", run) : run;
  return js.method(
    whole,
    body.safe
      ? node.sentinel !== null && !hasSentinel(source)
        ? "sliceBefore"
        : "slice"
      : "range",
    from,
    to,
  );
}

export function emitSlicing(body: Body, node: Slicing): Code {
  const run = emitWindow(body, node) ?? emitRange(body, node);
  const { sentinel } = node;
  const isCheckable =
    sentinel !== null &&
    isScalar(sentinel) &&
    (isSlice(node.type) || fixedLength(node.type) !== null);
  if (run.kind === "call") run.span ??= node.span;
  return body.safe && isCheckable
    ? js.helper("checkSentinel", run, emitConstantValue(body.emitter, sentinel, false))
    : run;
}
