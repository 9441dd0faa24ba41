/** `switch`: a JavaScript switch where the items are plain values, and a chain of `if` otherwise. */
import type { Constant, Expression, Prong, Switch } from "../../check/model/nodes.js";
import type { EnumType, UnionType } from "../../check/model/types.js";
import { carriesWord, integerOf, isObject, isPacked } from "../../ir/forms.js";
import { isDispatchLoop } from "../../ir/walk.js";
import * as js from "../../output/build.js";
import { effectsOf } from "../../output/tidy.js";
import type { Statement, SwitchCase } from "../../output/tree.js";
import { decodeByteString } from "../../syntax/source.js";
import { commentsOf } from "../comments.js";
import { enumLiteral, enumObject } from "../declarations/aliases.js";
import { tagOf } from "../names.js";
import { UNSET } from "../support/operations.js";
import { emitAddress, newBox, pointerToField } from "./addresses.js";
import { emitted } from "./arithmetic.js";
import { jumpLabel } from "./blocks.js";
import { variablePlace, type Body, type Code, type Destination } from "./body.js";
import { compare, taggedUnionIn } from "./comparisons.js";
import { captureValue, continuesAfter, isUsed } from "./conditions.js";
import { convert } from "./convert.js";
import { emitInto, variableDestination } from "./destinations.js";
import { declareLocal, localType } from "./locals.js";
import type { Facts } from "./narrowing.js";
import { emitAs, emitValue, isHeldAlike, looksPlain, nameFor } from "./values.js";
import { inLoop } from "./while-loops.js";

/** Above this many items, labels are literals, which an engine turns into a jump table. */
const MOST_NAMED_LABELS = 8;

/** What is switched on. */
interface Subject {
  readonly node: Expression;
  readonly code: Code;
  /** A pointer to it, for captures by pointer of what is not an object. */
  readonly pointer: Code | null;
}

/** A switch that reads best as `a ? b : c`. */
export function isSmallChoice(node: Switch): boolean {
  const tests = node.prongs.reduce(
    (count, prong) => count + prong.items.length + prong.ranges.length,
    0,
  );
  if (node.label !== null || node.type.kind === "void" || node.prongs.length > 3 || tests > 4)
    return false;
  return node.prongs.every(
    (prong) => prong.capture === null && prong.tagCapture === null && looksPlain(prong.body),
  );
}

function isTagged(node: Expression): node is Expression & { type: UnionType } {
  return node.type.kind === "union" && !isPacked(node.type);
}

function enumName({ value, type }: Constant): string | null {
  const field =
    value.kind === "enum"
      ? (type as EnumType).fields.find((each) => each.value === value.value)
      : undefined;
  return field === undefined ? null : decodeByteString(field.name);
}

function fieldIndexOf(type: UnionType, item: Constant): number {
  return type.fields.findIndex((_, index) => tagOf(type, index) === enumName(item));
}

function bindPayload(body: Body, { code }: Subject, type: UnionType, prong: Prong): void {
  const capture = prong.capture!;
  const { local, byPointer } = capture;
  const indexes = prong.items.map((item) => fieldIndexOf(type, item));
  const payloadAt = (index: number): { code: Code; wide: boolean } => {
    const field = type.fields[index]!.type;
    return {
      code: field.kind === "void" ? js.UNDEFINED : js.member(code, "value"),
      wide: carriesWord(field) && body.lowered.plan.widths.ofField(type, index),
    };
  };
  const first = indexes[0]!;
  const payload = type.fields[first]!.type;
  if (byPointer) {
    const { uses, dereferences, addresses } = body.lowered.plan.variables.of(local);
    if (payload.kind === "void")
      return declareLocal(body, local, newBox(body, js.UNDEFINED, payload, false));
    if (
      !isObject(payload) &&
      uses === dereferences &&
      addresses === 0 &&
      body.isSettled(code) &&
      indexes.length === 1
    ) {
      return void body.locals.set(local, {
        code,
        isBoxed: false,
        target: variablePlace(js.member(code, "value")),
      });
    }
    return declareLocal(
      body,
      local,
      pointerToField(
        body,
        code,
        type,
        first,
        js.string("value"),
        payload,
        body.lowered.plan.types.isLocated(payload),
      ),
    );
  }
  if (indexes.every((index) => isHeldAlike(type.fields[index]!.type, payload))) {
    const isWide = indexes.some((index) => payloadAt(index).wide);
    return captureValue(body, capture, payloadAt(first).code, payload, isWide);
  }
  const wide = carriesWord(local.type) && body.lowered.plan.widths.ofLocal(local);
  const converted = (index: number): Code =>
    convert(
      body,
      { ...payloadAt(index), type: type.fields[index]!.type, node: null },
      local.type,
      wide,
    );
  const chosen = indexes
    .slice(1)
    .reduce(
      (rest, index) =>
        js.conditional(
          js.binary(js.member(code, "tag"), "===", js.string(tagOf(type, index))),
          converted(index),
          rest,
        ),
      converted(first),
    );
  captureValue(body, capture, chosen, local.type, wide);
}

function bindCaptures(body: Body, subject: Subject, prong: Prong): void {
  const { node, code, pointer } = subject;
  const { capture, tagCapture } = prong;
  if (isUsed(body, tagCapture))
    declareLocal(
      body,
      tagCapture,
      convert(body, emitted(body, node, code), tagCapture.type, false),
    );
  if (capture === null || !isUsed(body, capture.local)) return;
  const { local } = capture;
  if (isTagged(node) && !prong.isDefault) return bindPayload(body, subject, node.type, prong);
  if (capture.byPointer) return declareLocal(body, local, pointer ?? code);
  const isUnnarrowed =
    node.type.kind === "error_set" && (node.type.names === null || code.kind !== "reference");
  const value = isUnnarrowed ? js.cast(code, localType(body, local)) : code;
  captureValue(body, capture, value, node.type, body.isWide(node));
}

function labelFor(body: Body, { node }: Subject, item: Constant, isMany: boolean): Code {
  const { value } = item;
  if (isTagged(node)) return js.string(enumName(item)!);
  if (value.kind === "error") return js.string(decodeByteString(value.name));
  if (value.kind !== "enum" || !isMany)
    return emitValue(
      body,
      isMany && value.kind === "integer" && item.origin !== null ? { ...item, origin: null } : item,
    );
  const literal = enumLiteral(item.type as EnumType, value.value);
  return literal.kind === "literal"
    ? js.literal(literal.text, enumName(item) ?? undefined)
    : literal;
}

function prongTest(body: Body, { node, code }: Subject, prong: Prong): Code {
  if (isTagged(node)) {
    const tests = prong.items.map((item) =>
      js.binary(js.member(code, "tag"), "===", js.string(enumName(item)!)),
    );
    return tests.reduce((left, right) => js.binary(left, "||", right));
  }
  const subject = emitted(body, node, code);
  const against = (operator: "==" | ">=" | "<=", item: Constant): Code =>
    compare(body, operator, subject, emitted(body, item, emitValue(body, item)));
  const tests = [
    ...prong.items.map((item) =>
      item.value.kind === "bool" ? (item.value.value ? code : js.not(code)) : against("==", item),
    ),
    ...prong.ranges.map(({ from, to }) => js.binary(against(">=", from), "&&", against("<=", to))),
  ];
  return tests.length === 0
    ? js.FALSE
    : tests.reduce((left, right) => js.binary(left, "||", right));
}

function emitProngs(body: Body, node: Switch, subject: Subject, destination: Destination): void {
  const { type } = subject.node;
  const ends: Facts[] = [];
  const isAnyLeft = node.prongs.some((prong) => !continuesAfter(prong.body, destination));
  const emitProng = (prong: Prong): Statement[] =>
    body.collect(() => {
      const facts = body.narrowing.branch(() => {
        bindCaptures(body, subject, prong);
        body.narrowing.learn(subject.code, "exact");
        if (isTagged(subject.node) && prong.items.length === 1 && !prong.isDefault) {
          body.narrowing.establish(subject.code, js.quote(enumName(prong.items[0]!)!));
        }
        const namesError =
          type.kind === "error_set" &&
          prong.body.kind === "unreachable" &&
          js.isSimple(subject.code);
        if (!namesError) return emitInto(body, prong.body, destination);
        const { span } = prong.body;
        body.push({ ...js.run({ ...js.helper("unreachable", subject.code), span }), span });
      });
      // Where every prong comes back, so does all of the subject's type.
      if (continuesAfter(prong.body, destination))
        ends.push(isAnyLeft ? facts : new Map([...facts].filter(([path]) => before.has(path))));
    });
  const before = body.narrowing.branch(() => undefined);
  const comments = (prong: Prong): Statement[] => {
    if (body.commented.has(prong.span.start)) return [];
    body.commented.add(prong.span.start);
    return commentsOf(prong.span).filter((each) => each.kind !== "blank");
  };
  const prongs = [
    ...node.prongs.filter(
      (prong) => !prong.isDefault && prong.items.length + prong.ranges.length > 0,
    ),
    ...node.prongs.filter((prong) => prong.isDefault),
  ];
  const isSwitchable =
    !(destination.kind === "store" && isSmallChoice(node)) &&
    (isTagged(subject.node) || type.kind === "error_set" || integerOf(type) !== null) &&
    prongs.every((prong) => prong.ranges.length === 0);
  if (prongs.length === 0) return body.push(...effectsOf(subject.code), js.returns(UNSET));
  if (!isSwitchable || (prongs.length === 1 && !isTagged(subject.node))) {
    const links = prongs.map((prong, index) => ({
      test: index === prongs.length - 1 ? null : prongTest(body, subject, prong),
      statements: [...comments(prong), ...emitProng(prong)],
      span: prong.span,
    }));
    if (prongs.length === 1) body.push(...effectsOf(subject.code));
    body.push(
      ...links.reduceRight<Statement[]>(
        (rest, { test, statements, span }) =>
          test === null
            ? [{ kind: "block", label: null, body: statements }]
            : [{ ...js.when(test, statements, flat(rest)), span }],
        [],
      ),
    );
    return body.narrowing.join(ends);
  }
  const label = js.label("choice");
  const itemCount = prongs.reduce((count, prong) => count + prong.items.length, 0);
  const isComplete =
    (type.kind === "enum" && type.isExhaustive) || isTagged(subject.node)
      ? "fields" in type && itemCount === type.fields.length
      : false;
  const hasDefault = prongs.at(-1)!.isDefault;
  const cases = prongs.map((prong, index): SwitchCase => {
    const labels = prong.isDefault
      ? []
      : prong.items.map((item) => labelFor(body, subject, item, itemCount > MOST_NAMED_LABELS));
    // TypeScript cannot see that a switch on a number has covered every value.
    const isLast =
      index === prongs.length - 1 && (hasDefault || (!isComplete && !isTagged(subject.node)));
    const statements = emitProng(prong);
    if (continuesAfter(prong.body, destination)) statements.push({ kind: "break", label });
    return {
      tests: isLast ? [...labels, null] : labels,
      body: statements,
      comments: comments(prong),
      span: prong.span,
    };
  });

  if (cases.at(-1)!.tests.at(-1) !== null && !isComplete) {
    cases.push({
      tests: [null],
      body: [js.run(js.helper("panic", js.string("switch on corrupt value")))],
      comments: [],
    });
  }
  const operand = isTagged(subject.node)
    ? js.member(subject.code, "tag")
    : type.kind === "error_set"
      ? js.member(subject.code, "name")
      : subject.code;
  body.push({ kind: "switch", label, operand, cases, span: node.span });
  body.narrowing.join(ends);
}

function flat(statements: Statement[]): Statement[] {
  const [only] = statements;
  return statements.length === 1 && only?.kind === "block" && only.label === null
    ? only.body
    : statements;
}

function emitSubject(body: Body, node: Switch, destination: Destination): Subject {
  const captures = node.prongs
    .flatMap((prong) => [prong.capture?.local, prong.tagCapture])
    .filter((local) => isUsed(body, local));
  const operand =
    captures.length === 0 ? (taggedUnionIn(node.operand) ?? node.operand) : node.operand;
  const isPointedAt = node.prongs.some((prong) => prong.capture?.byPointer === true);
  if (isPointedAt && !isObject(operand.type)) {
    const pointer = body.hold(
      emitAddress(body, operand, body.isWide(operand)),
      nameFor(body, operand),
    );
    return { node: operand, code: js.member(pointer, "value"), pointer };
  }
  const value = isPointedAt
    ? emitAddress(body, operand, body.isWide(operand))
    : emitValue(body, operand);
  // A wider error set is held alike, but its cases name errors that the operand's type lacks.
  const isWidened = operand.kind === "coerce" && operand.type.kind === "error_set";
  const code = isWidened
    ? js.cast(value, body.typeOf(operand))
    : body.narrowing.widen(value, () => body.typeOf(operand));
  const isUsedOnce =
    captures.length === 0 &&
    !(destination.kind === "store" && isSmallChoice(node)) &&
    code.kind !== "object" &&
    node.prongs.every((prong) => prong.ranges.length === 0) &&
    (integerOf(operand.type) !== null || isTagged(operand) || operand.type.kind === "error_set");
  if (isUsedOnce) return { node: operand, code, pointer: null };
  return {
    node: operand,
    code:
      code.kind === "cast"
        ? body.hold(code, js.temporary(nameFor(body, operand)))
        : body.reuse(code, nameFor(body, operand), operand),
    pointer: null,
  };
}

/** An enum whose bytes the program writes as another type may hold none of its values. */
function checkedSubject(body: Body, subject: Subject, { span }: Switch): Subject {
  const { type } = subject.node;
  if (!body.safe || type.kind !== "enum" || !type.isExhaustive) return subject;
  if (!body.lowered.plan.types.isReinterpreted(type)) return subject;
  const code = body.reuse(subject.code, nameFor(body, subject.node), subject.node);
  body.push({
    ...js.run(js.helper("checkSwitchOperand", enumObject(body.emitter, type), code)),
    span,
  });
  return { ...subject, code };
}

/** A switch that continues with a new operand is a loop around a switch. */
function emitDispatchLoop(body: Body, node: Switch, destination: Destination): void {
  const { operand } = node;
  const wide = body.isWide(operand);
  const label = jumpLabel(node.label, "dispatch");
  const state = js.temporary("state");
  const isPointedAt = node.prongs.some((prong) => prong.capture?.byPointer === true);
  const type = body.typeOf(operand);
  // With captures by pointer, the state is a pointer to each operand in turn.
  const isCell = isPointedAt && !isObject(operand.type);
  const first = isPointedAt ? emitAddress(body, operand, wide) : emitAs(body, operand, wide);
  body.push(
    isCell ? js.variable("let", state, first) : js.variable("let", state, js.cast(first, type)),
  );
  body.narrowing.markFlowTyped(state);
  const current = js.reference(state);
  const next = (value: Expression): void => {
    if (isPointedAt) body.push(js.run(js.assignment(current, emitAddress(body, value, wide))));
    else emitInto(body, value, variableDestination(state, wide));
  };
  body.targets.set(node.label!, {
    destination,
    type: node.type,
    deferDepth: body.defers.length,
    exit: label,
    repeat: { kind: "continue", label },
    restart: next,
  });
  const fresh: Expression = {
    kind: "local",
    type: operand.type,
    span: operand.span,
    local: { name: null, type: operand.type, isConst: true, span: operand.span },
  };
  const rounds = inLoop(body, () => {
    emitProngs(
      body,
      node,
      {
        node: carriesWord(operand.type) ? operand : fresh,
        code: isCell ? js.member(current, "value") : current,
        pointer: isCell ? current : null,
      },
      destination,
    );
    if (
      destination.kind !== "return" &&
      node.prongs.some((prong) => prong.body.type.kind !== "noreturn")
    )
      body.push({ kind: "break", label });
  });
  body.push({
    kind: "loop",
    label,
    start: null,
    test: null,
    step: null,
    body: rounds,
    span: node.span,
  });
}

export function emitSwitch(body: Body, node: Switch, destination: Destination): void {
  if (isDispatchLoop(node)) return emitDispatchLoop(body, node, destination);
  const subject = checkedSubject(body, emitSubject(body, node, destination), node);
  if (node.label === null) return emitProngs(body, node, subject, destination);
  const exit = jumpLabel(node.label, "choice");
  body.targets.set(node.label, {
    destination,
    type: node.type,
    deferDepth: body.defers.length,
    exit,
    repeat: null,
    restart: null,
  });
  body.push({
    kind: "block",
    label: exit,
    body: body.collect(() => emitProngs(body, node, subject, destination)),
  });
}
