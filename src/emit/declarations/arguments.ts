/** The checks that a Debug build makes of what JavaScript passes in. */
import { typeName } from "../../check/model/type-name.js";
import type { StructType, Type, UnionType } from "../../check/model/types.js";
import { isWord } from "../../ir/intervals.js";
import { fixedLength, isArrayLike, isBoxed, isClass, isSlice, storageOf } from "../../ir/forms.js";
import { decodeByteString } from "../../syntax/source.js";
import { Emitter } from "../emitter.js";
import { capitalize, shortName, tagOf } from "../names.js";
import { isText } from "../support/boundary.js";
import { typeOf } from "../types.js";
import * as js from "../../output/build.js";
import type { PreludeValue } from "../../output/prelude-names.js";
import type { Expression, Statement } from "../../output/tree.js";
import { enumObject } from "./aliases.js";
import { classOf, runtimeFields } from "./classes.js";

function acceptedClasses(emitter: Emitter, type: Type): Expression[] {
  if (isClass(type)) return [js.reference(classOf(emitter, type).binding)];
  const element = isSlice(type) || isArrayLike(type) ? type.child : null;
  if (element === null) return [];
  const storage = storageOf(element);
  const own = js.prelude(storage?.run ?? "Slice");
  if (!isSlice(type)) return [own];
  const others = [
    ...(isText(type) ? ["String"] : []),
    ...(storage === null ? [] : [storage.array]),
    ...(storage === null || type.isConst || type.sentinel === null ? ["Array"] : []),
  ];
  return [own, ...others.map((name) => js.literal(name))];
}

/** A function that checks a value of the type, or null where there is nothing to check. */
function checkerOf(emitter: Emitter, type: Type, wide: boolean): Expression | null {
  const [value, name] = [js.temporary("value"), js.temporary("name")];
  const build = (): Statement[] =>
    type.kind === "union" || (type.kind === "struct" && type.isTuple)
      ? partChecks(emitter, js.reference(value), type, js.reference(name))
      : checkOf(emitter, js.reference(value), type, wide, js.reference(name));
  return emitter.once("checker", `${type.id} ${wide}`, () => {
    // Only a union can lead back to itself, so any other type is looked into at once.
    const known = hasVariants(type) ? null : type.kind === "union" ? [] : build();
    if (known?.length === 0) return null;
    const module = emitter.supportModule(type);
    const { binding, statements } = emitter.declare(
      `expect${capitalize(shortName(type))}`,
      module,
      0,
      true,
    );
    emitter.later(() => {
      const parameters = [
        { binding: value, type: typeOf(emitter, type, wide) },
        { binding: name, type: js.keywordType("string") },
      ];
      const definition = { parameters, result: js.keywordType("void"), body: known ?? build() };
      statements.push({ kind: "function", binding, definition });
    });
    return js.reference(binding);
  });
}

function hasVariants(type: Type): boolean {
  return type.kind === "union" && type.layout === "auto";
}

function labelOf(type: Type): Expression {
  return js.string(decodeByteString(typeName(type)));
}

/** The checks of a union's tag and payload, or of a tuple's length and elements. */
function partChecks(
  emitter: Emitter,
  value: Expression,
  type: StructType | UnionType,
  name: Expression,
): Statement[] {
  const part = (code: Expression, index: number, step: string): Statement[] => {
    const inner: Expression = { kind: "template", tag: null, texts: ["", step], values: [name] };
    const wide = emitter.lowered.plan.widths.ofField(type, index);
    return checkOf(emitter, code, type.fields[index]!.type, wide, inner);
  };
  if (type.kind === "struct") {
    const fields = runtimeFields(emitter, type);
    return [
      js.run(js.helper("expectLength", value, name, labelOf(type), js.number(fields.length))),
      ...fields.flatMap((index, at) => part(js.index(value, js.number(at)), index, `[${at}]`)),
    ];
  }
  const tags = type.fields.map((_, index) => js.string(tagOf(type, index)));
  const payloads = tags.flatMap((tag, index) => {
    const checks = part(js.member(value, "value"), index, ".value");
    return checks.length === 0
      ? []
      : [js.when(js.binary(js.member(value, "tag"), "===", tag), checks)];
  });
  return [
    js.run(js.helper("expectVariant", value, name, labelOf(type), js.array(tags))),
    ...payloads,
  ];
}

function checkOf(
  emitter: Emitter,
  value: Expression,
  type: Type,
  wide: boolean,
  name: Expression,
): Statement[] {
  const expect = (helper: PreludeValue, ...rest: Expression[]): Statement[] => [
    js.run(js.helper(helper, value, name, labelOf(type), ...rest)),
  ];
  const expectCell = (item: Type): Statement[] => {
    const checker = checkerOf(emitter, item, wide);
    return expect("expectCell", ...(checker === null ? [] : [checker]));
  };
  if (type.kind === "optional") {
    const inner = isBoxed(type)
      ? expectCell(type.child)
      : checkOf(emitter, value, type.child, wide, name);
    // The check of a pointer lets `undefined` pass, since Zig code may leave a pointer so.
    const checks = [
      ...(type.child.kind === "pointer" && !isSlice(type.child) ? expect("expectDefined") : []),
      ...inner,
    ];
    return checks.length === 0 ? [] : [js.when(js.binary(value, "!==", js.NULL), checks)];
  }
  if (type.kind === "integer") {
    const form = isWord(type) ? (wide ? "word" : "number") : type.bits <= 32 ? "number" : "bigint";
    const spelled = js.string(type.name ?? `${type.signed ? "i" : "u"}${type.bits}`);
    return [
      js.run(
        js.helper("expectInteger", value, name, spelled, js.number(type.bits), js.string(form)),
      ),
    ];
  }
  if (type.kind === "bool") return expect("expectPrimitive", js.string("boolean"));
  if (type.kind === "float" && type.bits <= 64)
    return expect("expectPrimitive", js.string("number"));
  if (type.kind === "enum" && type.isExhaustive && type.fields.length > 0)
    return expect("expectMember", enumObject(emitter, type));
  if (hasVariants(type) || (type.kind === "struct" && type.isTuple))
    return [js.run(js.call(checkerOf(emitter, type, false)!, value, name))];
  if (
    type.kind === "pointer" &&
    type.size === "one" &&
    ["integer", "float", "bool"].includes(type.child.kind)
  )
    return expectCell(type.child);
  const length = fixedLength(type);
  const classes = acceptedClasses(emitter, type);
  const element = isSlice(type) && !isText(type) ? checkerOf(emitter, type.child, wide) : null;
  return [
    ...(classes.length === 0 ? [] : expect("expectInstance", ...classes)),
    ...(length === null ? [] : expect("expectLength", js.number(length))),
    ...(element === null ? [] : [js.run(js.helper("expectElements", value, name, element))]),
  ];
}

/** `name` says where the value was passed, for the message. */
export function argumentChecks(
  emitter: Emitter,
  value: Expression,
  type: Type,
  wide: boolean,
  name: string,
): Statement[] {
  return emitter.lowered.checked.mode === "Debug"
    ? checkOf(emitter, value, type, wide, js.string(name))
    : [];
}
