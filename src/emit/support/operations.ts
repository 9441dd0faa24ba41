/** The three things that differ for each type: its undefined value, its copy, and a store over it. */
import type { PointerType, StructType, Type, UnionType } from "../../check/model/types.js";
import {
  carriesWord,
  elementOf,
  fixedLength,
  integerOf,
  isArrayLike,
  isBoxed,
  isClass,
  isExternUnion,
  isWrapper,
  payloadOf,
  pointerForm,
} from "../../ir/forms.js";
import * as js from "../../output/build.js";
import type { Expression, Property, Statement } from "../../output/tree.js";
import { cloneKey, instantiate, runtimeFields } from "../declarations/classes.js";
import type { Emitter } from "../emitter.js";
import { capitalize, fieldKey, shortName, tagOf } from "../names.js";
import { typeOf } from "../types.js";
import { blankArray, blankRun, emptyRun, sentinelCount } from "./arrays.js";
import { layoutOf } from "./layouts.js";

export const UNSET = js.present(js.UNDEFINED);

/** A generated function that takes and gives values of one type. */
export function typeHelper(
  emitter: Emitter,
  verb: string,
  type: Type,
  wide: boolean,
  names: readonly string[],
  build: (...parameters: Expression[]) => Statement[],
): Expression {
  return js.reference(
    emitter.once(verb, `${type.id}${wide && carriesWord(type) ? " wide" : ""}`, () => {
      const declaration = emitter.declare(
        verb + capitalize(shortName(type)),
        emitter.supportModule(type),
        0,
        true,
      );
      emitter.later(() => {
        const result = typeOf(emitter, type, wide);
        const parameters = names.map((name) => ({ binding: js.temporary(name), type: result }));
        const body = build(...parameters.map(({ binding }) => js.reference(binding)));
        declaration.statements.push({
          kind: "function",
          binding: declaration.binding,
          definition: { parameters, result, body },
        });
      });
      return declaration.binding;
    }),
  );
}

/** The key of a struct's field, or the position of a tuple's. */
export function slotOf(emitter: Emitter, type: StructType, index: number): string | number {
  return type.isTuple ? runtimeFields(emitter, type).indexOf(index) : fieldKey(type, index);
}

export function slotCode(slot: string | number): Expression {
  return typeof slot === "number" ? js.number(slot) : js.string(slot);
}

export function fieldOf(
  emitter: Emitter,
  base: Expression,
  type: StructType,
  index: number,
): Expression {
  const slot = slotOf(emitter, type, index);
  return typeof slot === "number" ? js.index(base, js.number(slot)) : js.member(base, slot);
}

export function variantOf(type: UnionType, index: number, payload: Expression): Expression {
  const tag = { key: "tag", value: js.string(tagOf(type, index)) };
  return js.object(
    type.fields[index]!.type.kind === "void" ? [tag] : [tag, { key: "value", value: payload }],
  );
}

export function isAbsent(code: Expression, type: Type): Expression {
  return type.kind === "error_union" ? js.helper("isError", code) : js.binary(code, "===", js.NULL);
}

export function payloadIn(code: Expression, type: Type): Expression {
  return isBoxed(type) ? js.member(code, "value") : code;
}

export function wrapPayload(code: Expression, type: Type): Expression {
  return isBoxed(type) ? js.object([{ key: "value", value: code }]) : code;
}

function shapeCall(
  emitter: Emitter,
  type: Type,
  name: string,
  ...values: Expression[]
): Expression {
  return js.method(js.helper("shapeOf", layoutOf(emitter, type, true)), name, ...values);
}

function blankPointer(emitter: Emitter, type: PointerType, wide: boolean): Expression {
  if (type.size === "c") return js.NULL;
  const element = elementOf(type);
  if (element !== null && (fixedLength(type) ?? 0) === 0)
    return type.size === "one"
      ? blankRun(emitter, element, 0, wide)
      : emptyRun(emitter, element, wide);
  // A method may be called through an undefined pointer to a struct that has nothing in it.
  return pointerForm(type) === "object" && isClass(type.child) && hasNoFields(type.child)
    ? blankOf(emitter, type.child, wide)
    : UNSET;
}

function hasNoFields({ namespace }: StructType): boolean {
  const span = namespace?.span;
  return (
    span !== undefined &&
    "members" in span &&
    (span.members as { kind: string }[]).every((member) => member.kind !== "container_field")
  );
}

/** What a variable holds while it is `undefined`: something that can be filled in piece by piece. */
export function blankOf(emitter: Emitter, type: Type, wide: boolean): Expression {
  const { widths } = emitter.lowered.plan;
  if (isArrayLike(type)) return blankArray(emitter, type, wide);
  if (type.kind === "enum" && type.fields.length > 0)
    return emitter.define.constant(
      emitter,
      { kind: "enum", type, value: type.fields[0]!.value },
      false,
    );
  const integer = integerOf(type);
  if (integer !== null)
    return emitter.define.constant(emitter, { kind: "integer", type: integer, value: 0n }, false);
  switch (type.kind) {
    case "void":
      return js.UNDEFINED;
    case "bool":
      return js.FALSE;
    case "float":
      return js.literal(type.bits > 64 ? "0n" : "0");
    case "optional":
    case "null":
      return js.NULL;
    case "error_union":
      return wrapPayload(blankOf(emitter, type.payload, wide), type);
    case "pointer":
      return blankPointer(emitter, type, wide);
    case "struct":
      if (runtimeFields(emitter, type).length === 0)
        return type.isTuple ? js.array([]) : instantiate(emitter, type, []);
      return js.call(
        typeHelper(emitter, "blank", type, false, [], () => {
          const properties = runtimeFields(emitter, type).map((index) => ({
            key: fieldKey(type, index),
            value: blankOf(emitter, type.fields[index]!.type, widths.ofField(type, index)),
          }));
          return [
            js.returns(
              type.isTuple
                ? js.array(properties.map(({ value }) => value))
                : instantiate(emitter, type, properties),
            ),
          ];
        }),
      );
    case "union": {
      if (isExternUnion(type)) return shapeCall(emitter, type, "blank");
      const index = type.fields.findIndex((field) => field.type.kind !== "noreturn");
      if (index === -1) return UNSET;
      return js.call(
        typeHelper(emitter, "blank", type, false, [], () => [
          js.returns(
            variantOf(
              type,
              index,
              blankOf(emitter, type.fields[index]!.type, widths.ofField(type, index)),
            ),
          ),
        ]),
      );
    }
    default:
      return UNSET;
  }
}

export function hasTag(code: Expression, type: UnionType, index: number): Expression {
  return js.binary(js.member(code, "tag"), "===", js.string(tagOf(type, index)));
}

function copyUnion(emitter: Emitter, type: UnionType, source: Expression): Statement[] {
  const { needsCopy, widths } = emitter.lowered.plan;
  const deep = type.fields.flatMap((field, index) => (needsCopy(field.type) ? [index] : []));
  const cases = deep.map((index) => {
    const payload = copyOf(
      emitter,
      js.member(source, "value"),
      type.fields[index]!.type,
      widths.ofField(type, index),
    );
    return { index, exit: js.returns(variantOf(type, index, payload)) };
  });
  const rest =
    deep.length === type.fields.length
      ? cases.pop()!.exit
      : js.returns(js.helper("copyVariant", source));
  return [...cases.map(({ index, exit }) => js.when(hasTag(source, type, index), [exit])), rest];
}

/** A copy that shares nothing changeable with `code`. `isAside` keeps a `clone` out of the class. */
export function copyOf(
  emitter: Emitter,
  code: Expression,
  type: Type,
  wide: boolean,
  isAside = false,
): Expression {
  if (!emitter.lowered.plan.needsCopy(type)) return code;
  if (isArrayLike(type))
    return sentinelCount(type) > 0
      ? js.helper("copyArray", code, js.number(1))
      : js.helper("copyArray", code);
  if (isClass(type) && !isAside) return js.method(code, cloneKey(emitter, type));
  const mayBeView =
    type.kind === "union" && !isAside && emitter.lowered.plan.types.isReinterpreted(type);
  if (isExternUnion(type) || mayBeView) return shapeCall(emitter, type, "copy", code);
  return js.call(
    typeHelper(emitter, "copy", type, wide, ["source"], (source) => {
      if (type.kind === "union") return copyUnion(emitter, type, source);
      if (isWrapper(type)) {
        const copied = wrapPayload(
          copyOf(emitter, payloadIn(source, type), payloadOf(type), wide),
          type,
        );
        return [js.returns(js.conditional(isAbsent(source, type), source, copied))];
      }
      const struct = type as StructType;
      if (!struct.isTuple)
        return [
          js.returns(instantiate(emitter, struct, copiedFields(emitter, struct, source, true))),
        ];
      return [
        js.returns(
          js.array(
            runtimeFields(emitter, struct).map((index) =>
              copyOf(
                emitter,
                fieldOf(emitter, source, struct, index),
                struct.fields[index]!.type,
                emitter.lowered.plan.widths.ofField(struct, index),
              ),
            ),
          ),
        ),
      ];
    }),
    code,
  );
}

/** Stores a copy of `source` in `target`, which is an assignable expression. */
function storePart(
  emitter: Emitter,
  target: Expression,
  source: Expression,
  type: Type,
  wide: boolean,
): Statement {
  if (!emitter.lowered.plan.types.storesInPlace(type))
    return js.run(js.assignment(target, copyOf(emitter, source, type, wide)));
  const stored = storeOver(emitter, target, source, type, wide);
  return js.run(isWrapper(type) ? js.assignment(target, stored) : stored);
}

/** The payloads of a union that a pointer may be watching. */
export function watchedPayloads(emitter: Emitter, type: UnionType): number[] {
  return type.fields.flatMap((field, index) =>
    emitter.lowered.plan.types.storesInPlace(field.type) ? [index] : [],
  );
}

/** Makes the object `target` equal to `source`, sharing nothing with it, and gives what is stored. */
export function storeOver(
  emitter: Emitter,
  target: Expression,
  source: Expression,
  type: Type,
  wide: boolean,
): Expression {
  const { widths } = emitter.lowered.plan;

  if (isArrayLike(type)) return js.helper("copyElements", target, source);
  if (isExternUnion(type)) return shapeCall(emitter, type, "store", target, source);
  return js.call(
    typeHelper(emitter, "assign", type, wide, ["target", "source"], (into, from) => {
      if (isWrapper(type)) {
        const isEitherAbsent = js.binary(isAbsent(into, type), "||", isAbsent(from, type));
        const replace = js.when(isEitherAbsent, [js.returns(copyOf(emitter, from, type, wide))]);
        if (!isBoxed(type))
          return [replace, js.returns(storeOver(emitter, into, from, payloadOf(type), wide))];
        return [
          replace,
          storePart(emitter, payloadIn(into, type), payloadIn(from, type), payloadOf(type), wide),
          js.returns(into),
        ];
      }
      if (type.kind === "union") {
        const kept = watchedPayloads(emitter, type).map((index) =>
          js.when(js.binary(hasTag(into, type, index), "&&", hasTag(from, type, index)), [
            storePart(
              emitter,
              js.member(into, "value"),
              js.member(from, "value"),
              type.fields[index]!.type,
              widths.ofField(type, index),
            ),
            js.returns(into),
          ]),
        );
        const isDeep = type.fields.some((field) => emitter.lowered.plan.needsCopy(field.type));
        return [
          ...kept,
          js.returns(
            js.helper("setVariant", into, isDeep ? copyOf(emitter, from, type, wide) : from),
          ),
        ];
      }
      const struct = type as StructType;
      const stores = runtimeFields(emitter, struct).map((index) =>
        storePart(
          emitter,
          fieldOf(emitter, into, struct, index),
          fieldOf(emitter, from, struct, index),
          struct.fields[index]!.type,
          widths.ofField(struct, index),
        ),
      );
      return [...stores, js.returns(into)];
    }),
    target,
    source,
  );
}

/** The fields of `source`, each copied if it must be. */
export function copiedFields(
  emitter: Emitter,
  type: StructType,
  source: Expression,
  isAside = false,
): Property[] {
  return runtimeFields(emitter, type).map((index) => {
    const key = fieldKey(type, index);
    return {
      key,
      value: copyOf(
        emitter,
        js.member(source, key),
        type.fields[index]!.type,
        emitter.lowered.plan.widths.ofField(type, index),
        isAside,
      ),
    };
  });
}
