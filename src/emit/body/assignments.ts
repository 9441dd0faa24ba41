/** Assignment, compound assignment and destructuring. */
import type { Assign, Destructure, Expression } from "../../check/model/nodes.js";
import type { Type } from "../../check/model/types.js";
import { isUndefined } from "../../ir/build.js";
import { carriesWord, elementOf, isObject, isPacked, isSlice, isWrapper } from "../../ir/forms.js";
import { enclosingPlace } from "../../ir/walk.js";
import * as js from "../../output/build.js";
import { effectsOf } from "../../output/tidy.js";
import { hasSharedParts } from "../../representation/ownership.js";
import { runtimeFields } from "../declarations/classes.js";
import { copyOf, fieldOf } from "../support/operations.js";
import { binaryOperation, emitted } from "./arithmetic.js";
import type { Body, Code, Destination, Place } from "./body.js";
import { emitConstantValue } from "./constants.js";
import { convert, type Emitted } from "./convert.js";
import { deliver, emitInto } from "./destinations.js";
import { emitFlatMove } from "./flat-runs.js";
import {
  bindingFor,
  declareLocal,
  isBoxedLocal,
  isSpecific,
  isUnionTyped,
  isWideLocal,
} from "./locals.js";
import { asElement, emitPlace } from "./places.js";
import { emitAs, emitValue, looksPlain, nameFor, notePurpose } from "./values.js";

/** Whether writing the place reads it too. */
function readsWhenWritten(target: Expression, inPlace: boolean): boolean {
  const enclosing = enclosingPlace(target);
  return (
    (inPlace && isWrapper(target.type)) ||
    (enclosing !== null &&
      (isPacked(enclosing.type) || isSlice(enclosing.type) || readsWhenWritten(enclosing, false)))
  );
}

function destinationFor(
  body: Body,
  target: Expression,
  place: Place,
  inPlace = false,
): Destination {
  const reusesLanes = target.kind === "local" && target.type.kind === "vector";
  return { kind: "store", place, wide: body.isWide(target), inPlace, reusesLanes };
}

function emitCompound(body: Body, node: Assign): void {
  const { target, value } = node;
  const before = looksPlain(value) ? [] : [value];
  const place = emitPlace(body, target, { isRepeated: true, before });
  let current = place.read();
  const mark = body.statements.length;
  const operand = emitValue(body, value);
  if (body.statements.length > mark && !body.lowered.order.commutes(target, [value])) {
    const held = body.collect(() => (current = body.hold(current, nameFor(body, target))));
    body.statements.splice(mark, 0, ...held);
  }
  const outcome = { ...target, span: node.span };
  const result = binaryOperation(
    body,
    node.operator!,
    emitted(body, target, current),
    emitted(body, value, operand),
    outcome,
    body.isWide(target),
  );
  if (result.kind === "call") result.span = node.span;
  deliver(body, result, outcome, destinationFor(body, target, place, node.keepsObject));
}

export function emitAssign(body: Body, node: Assign): void {
  const { target, value } = node;
  if (node.operator !== null) return emitCompound(body, node);
  if (target.kind === "field") notePurpose(body, value, nameFor(body, target));
  if (isUndefined(value)) {
    if (body.lowered.order.hasEffects(target)) body.push(...effectsOf(emitValue(body, target)));
    return;
  }
  if (emitFlatMove(body, node)) return;
  const { keepsObject = false } = node;
  const isRepeated = readsWhenWritten(target, keepsObject);
  // A value that adds statements runs before the place is written, and must not move the place.
  const hasStatements =
    !looksPlain(value) ||
    (body.lowered.order.hasEffects(value) && body.lowered.order.hasEffects(target));
  const place = emitPlace(body, target, { isRepeated, before: hasStatements ? [value] : [] });
  emitInto(body, value, destinationFor(body, target, place, keepsObject));
  if (
    !isUnionTyped(target.type) ||
    target.kind === "element" ||
    isPacked(enclosingPlace(target)?.type ?? target.type)
  )
    return;
  // A store into the object is a call, after which TypeScript still believes what it knew before.
  if (!(keepsObject && isObject(target.type)))
    body.narrowing.assigned(place.read(), isSpecific(value));
}

function elementAt(body: Body, source: Emitted, index: number): Emitted {
  const { type, code } = source;
  if (type.kind !== "struct")
    return {
      code: asElement(body, js.method(code, "get", js.number(index)), elementOf(type)!),
      type: (type as Type & { child: Type }).child,
      wide: source.wide,
      node: null,
    };
  const field = type.fields[index]!;
  if (field.isComptime)
    return {
      code: emitConstantValue(body.emitter, field.defaultValue!, false),
      type: field.type,
      wide: false,
      node: null,
    };
  return {
    code: fieldOf(body.emitter, code, type, index),
    type: field.type,
    wide: carriesWord(field.type) && body.lowered.plan.widths.ofField(type, index),
    node: null,
  };
}

/** Whether `const [a, b] = value` says it all. */
function isPlainUnpacking(body: Body, { targets, value }: Destructure): boolean {
  const { type } = value;
  if (hasSharedParts(body.lowered.plan, type)) return false;
  if (
    type.kind !== "struct" ||
    runtimeFields(body.emitter, type).length !== targets.length ||
    value.kind === "aggregate"
  )
    return false;
  return targets.every((target, index) => {
    if (target.kind !== "declare") return target.kind === "discard";
    const { local } = target;
    const keepsForm =
      !carriesWord(local.type) ||
      isWideLocal(body, local) === body.lowered.plan.widths.ofField(type, index);
    return (
      local.type === type.fields[index]!.type &&
      keepsForm &&
      !isBoxedLocal(body, local) &&
      !body.lowered.plan.variables.of(local).isAssigned
    );
  });
}

export function emitDestructure(body: Body, node: Destructure): void {
  const { targets, value } = node;
  const wide = body.isWide(value);
  if (isPlainUnpacking(body, node)) {
    const code = emitAs(body, value, wide);
    const bindings = targets.map((target) => {
      if (target.kind !== "declare") return null;
      const binding = bindingFor(target.local);
      body.fixed.add(binding);
      body.locals.set(target.local, { code: js.reference(binding), isBoxed: false });
      return binding;
    });
    return body.push({ kind: "unpack", keyword: "const", bindings, value: code, span: node.span });
  }
  const places = targets.map((target) =>
    target.kind === "assign"
      ? emitPlace(body, target.place, { isRepeated: true, before: [value] })
      : null,
  );
  const whole = emitAs(body, value, wide);
  const source = emitted(body, value, body.hold(whole, "parts", value));
  targets.forEach((target, index) => {
    if (target.kind === "discard") return;
    const part = elementAt(body, source, index);
    const own =
      hasSharedParts(body.lowered.plan, value.type) && value.kind !== "aggregate"
        ? { ...part, code: copyOf(body.emitter, part.code, part.type, part.wide) }
        : part;
    const converted = (type: Type, isWide: boolean): Code => convert(body, own, type, isWide);
    if (target.kind === "declare")
      return declareLocal(
        body,
        target.local,
        converted(target.local.type, isWideLocal(body, target.local)),
      );
    deliver(
      body,
      converted(target.place.type, body.isWide(target.place)),
      target.place,
      destinationFor(body, target.place, places[index]!, target.keepsObject),
    );
  });
}
