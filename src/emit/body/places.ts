/** Reading and writing variables, fields, elements and what pointers point at. */
import type { Element, Expression, FieldAccess, Unwrap } from "../../check/model/nodes.js";
import type { Type, UnionType } from "../../check/model/types.js";
import {
  hasSentinel,
  isBoxed,
  isCPointer,
  isExternUnion,
  isObject,
  isPacked,
  isSlice,
  isWord,
  pointerForm,
  storageOf,
} from "../../ir/forms.js";
import { isPlace } from "../../ir/walk.js";
import * as js from "../../output/build.js";
import { someExpression } from "../../output/walk.js";
import { globalOf } from "../declarations/globals.js";
import { packedGetter, packedSetter, type Packed } from "../declarations/packed.js";
import { fieldKey, tagOf } from "../names.js";
import { fieldOf, storeOver } from "../support/operations.js";
import { typeOf } from "../types.js";
import { variablePlace, type Body, type Code, type Place } from "./body.js";
import { emitOperands, emitValue, nameFor } from "./values.js";

/** How a place is going to be used. */
export interface Access {
  /** It is both read and written, so its parts must be evaluated only once. */
  readonly isRepeated: boolean;
  /** What is evaluated between finding the place and using it. */
  readonly before: readonly Expression[];
}

export const ONCE: Access = { isRepeated: false, before: [] };

/** Holds a pointer or index in a constant if the access would otherwise see it twice or late. */
function pin(body: Body, node: Expression, code: Code, access: Access): Code {
  const isCostly =
    access.isRepeated &&
    someExpression(code, (each) => each.kind === "call" || each.kind === "new");
  const isLate = access.before.length > 0 && !body.lowered.order.commutes(node, access.before);
  if (!isCostly && !isLate) return code;
  const name = nameFor(body, node);
  return body.hold(code, name === "value" && node.type.kind === "integer" ? "index" : name);
}

/** The object that holds a field or element. */
function holderOf(body: Body, base: Expression, access: Access): Code {
  if (!isPlace(base) || !isObject(base.type)) return pin(body, base, emitValue(body, base), access);
  const code = emitPlace(body, base, { ...access, isRepeated: false }).read();
  return access.isRepeated && !js.isSimple(code) ? body.hold(code, nameFor(body, base)) : code;
}

/** A value that is replaced whole when a part of it is written. */
function wholeOf(body: Body, base: Expression, access: Access): Place {
  return isPlace(base) ? emitPlace(body, base, access) : variablePlace(emitValue(body, base));
}

export function asIndex(body: Body, node: Expression, code: Code): Code {
  const mayBeBig = code.kind === "literal" ? code.text.endsWith("n") : body.isWide(node);
  return mayBeBig ? js.call(js.literal("Number"), code) : code;
}

export function activeVariant(body: Body, union: Code, type: UnionType, index: number): Code {
  return js.helper(body.safe ? "variant" : "asVariant", union, js.string(tagOf(type, index)));
}

/** A made-up length, such as the greatest `usize`, stays exact, though no slice can be so long. */
function asLength(code: Code): Code {
  const isHuge = code.kind === "literal" && code.text.endsWith("n");
  return isHuge
    ? js.cast(js.cast(code, js.keywordType("unknown")), js.keywordType("number"))
    : code;
}

function fieldPlace(body: Body, node: FieldAccess, access: Access): Place {
  const { emitter } = body;
  const { base, index } = node;
  const { type } = base;
  if (isSlice(type)) {
    const whole = wholeOf(body, base, access);
    const resized = (start: Code, length: Code): Code =>
      whole.write(js.method(start, "view", js.number(0), length));
    if (index === 0)
      return {
        read: () => whole.read(),
        write: (value) => resized(value, js.member(whole.read(), "length")),
      };
    return {
      read: () => js.member(whole.read(), "length"),
      write: (value) => resized(whole.read(), asLength(value)),
    };
  }
  if (isPacked(type)) {
    const whole = wholeOf(body, base, access);
    return {
      read: () => js.call(packedGetter(emitter, type as Packed, index), whole.read()),
      write: (value) =>
        whole.write(js.call(packedSetter(emitter, type as Packed, index), whole.read(), value)),
    };
  }
  const holder = holderOf(body, base, access);
  if (type.kind === "struct") return variablePlace(fieldOf(emitter, holder, type, index));
  const union = type as UnionType;
  if (isExternUnion(union)) return variablePlace(js.member(holder, fieldKey(union, index)));
  const isKnown =
    base.kind === "local" &&
    base.local.isConst &&
    body.narrowing.isEstablished(holder, js.quote(tagOf(union, index)));
  if (isKnown)
    return variablePlace(node.type.kind === "void" ? js.UNDEFINED : js.member(holder, "value"));
  const active = {
    ...activeVariant(
      body,
      body.narrowing.widen(holder, () => body.typeOf(base)),
      union,
      index,
    ),
    span: node.span,
  };
  if (node.type.kind !== "void") return variablePlace(js.member(active, "value"));
  return { read: () => js.unary("void", active), write: (value) => js.binary(active, ",", value) };
}

export interface Indexed {
  readonly run: Code;
  readonly index: Code;
  /** The access itself must check the index. */
  readonly isChecked: boolean;
}

export function emitIndexed(body: Body, node: Element, access: Access, holder?: Code): Indexed {
  const { base, isChecked = false } = node;
  const reachesSentinel = isChecked && hasSentinel(base.type);
  const baseAccess = { isRepeated: access.isRepeated || reachesSentinel, before: access.before };
  const [run, position] = emitOperands(body, [base, node.index], (each) =>
    each === base
      ? (holder ?? holderOf(body, base, baseAccess))
      : pin(body, each, asIndex(body, each, emitValue(body, each)), access),
  ) as [Code, Code];
  const present = isCPointer(base.type) ? js.present(run) : run;
  if (!reachesSentinel) return { run: present, index: position, isChecked };
  return {
    run,
    index: js.helper("sentinelIndex", position, js.member(run, "length")),
    isChecked: false,
  };
}

/** A run of enums is a run of plain numbers, so what is read from it needs its type back. */
export function asElement(body: Body, code: Code, type: Type, shown = type): Code {
  return type.kind === "enum" && type.isExhaustive && storageOf(type) !== null
    ? js.cast(code, typeOf(body.emitter, shown, false))
    : code;
}

function isHeldAsIs(type: Type): boolean {
  return (
    (type.kind === "integer" || type.kind === "float") && !isWord(type) && storageOf(type) !== null
  );
}

export function elementPlace(
  body: Body,
  indexed: Indexed,
  { type, span }: Pick<Expression, "type" | "span">,
): Place {
  const { run, index, isChecked } = indexed;
  if (
    !isChecked &&
    run.kind === "reference" &&
    body.instance !== null &&
    body.lowered.plan.indexesBuffers(body.instance) &&
    isHeldAsIs(type)
  ) {
    const entry = js.index(
      js.member(run, "buffer"),
      js.binary(js.member(run, "offset"), "+", index),
    );
    return {
      read: () => js.present(entry),
      write: (value) => ({ ...js.assignment(entry, value), span }),
    };
  }
  return {
    read: () => {
      // A run of `void` holds nothing to read.
      if (type.kind === "void" && !isChecked && js.isSimple(run) && js.isSimple(index))
        return js.UNDEFINED;
      return asElement(body, { ...js.method(run, isChecked ? "at" : "get", index), span }, type);
    },
    write: (value) => ({ ...js.method(run, isChecked ? "set" : "put", index, value), span }),
    slot: () => ({ ...js.method(run, isChecked ? "slotAt" : "slot", index), span }),
  };
}

export function presentValue(body: Body, code: Code, node: Expression): Code {
  if (node.kind === "local" && node.local.isConst && body.narrowing.isEstablished(code, ""))
    return code;
  const widened = body.narrowing.widen(code, () => body.typeOf(node));
  return body.safe ? js.helper("present", widened) : js.present(widened);
}

function unwrapPlace(body: Body, node: Unwrap, access: Access): Place {
  const { base } = node;
  const whole = wholeOf(body, base, access);
  const open = (): Code => ({
    ...(base.type.kind === "error_union"
      ? js.helper("succeeded", whole.read())
      : presentValue(body, whole.read(), base)),
    span: node.span,
  });
  if (isBoxed(base.type))
    return {
      read: () => js.member(open(), "value"),
      write: (value) => js.assignment(js.member(open(), "value"), value),
    };
  return { read: open, write: (value) => whole.write(value) };
}

export function emitPlace(body: Body, node: Expression, access: Access = ONCE): Place {
  switch (node.kind) {
    case "local": {
      const { code, isBoxed: inBox } = body.locals.get(node.local)!;
      return variablePlace(inBox ? js.member(code, "value") : code);
    }
    case "global": {
      const { binding, isBoxed: inBox } = globalOf(body.emitter, node.global, node.span);
      return variablePlace(
        inBox ? js.member(js.reference(binding), "value") : js.reference(binding),
      );
    }
    case "dereference": {
      const { pointer } = node;
      const target = pointer.kind === "local" ? body.locals.get(pointer.local)?.target : undefined;
      if (target !== undefined) return target;
      const code = pin(body, pointer, emitValue(body, pointer), access);
      const form = pointer.type.kind === "pointer" ? pointerForm(pointer.type) : "object";
      if (form === "cell") return variablePlace(js.member(code, "value"));
      if (form === "elements")
        return elementPlace(
          body,
          { run: presentValue(body, code, pointer), index: js.number(0), isChecked: false },
          node,
        );
      return {
        read: () => code,
        write: (value) => storeOver(body.emitter, code, value, node.type, body.isWide(node)),
      };
    }
    case "field":
      return fieldPlace(body, node, access);
    case "element": {
      const row = body.heldRows.get(node);
      return row ? variablePlace(row) : elementPlace(body, emitIndexed(body, node, access), node);
    }
    case "unwrap":
      return unwrapPlace(body, node, access);
    default:
      return variablePlace(emitValue(body, node));
  }
}
