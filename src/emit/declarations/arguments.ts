/** The checks that a Debug build makes of what JavaScript passes in. */
import { typeName } from "../../check/model/type-name.js";
import type { Type } from "../../check/model/types.js";
import { isArrayLike, isBoxed, isClass, isSlice, storageOf } from "../../ir/forms.js";
import { isWord } from "../../ir/intervals.js";
import * as js from "../../output/build.js";
import type { Expression, Statement } from "../../output/tree.js";
import { decodeByteString } from "../../syntax/source.js";
import { Emitter } from "../emitter.js";
import { tagOf } from "../names.js";
import { isText } from "../support/boundary.js";
import { enumObject } from "./aliases.js";
import { classOf } from "./classes.js";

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
    ...(storage === null || type.isConst ? ["Array"] : []),
  ];
  return [own, ...others.map((name) => js.literal(name))];
}

function checkOf(
  emitter: Emitter,
  value: Expression,
  type: Type,
  wide: boolean,
  name: string,
): Statement[] {
  const expect = (helper: Parameters<typeof js.helper>[0], ...rest: Expression[]): Statement[] => [
    js.run(
      js.helper(
        helper,
        value,
        js.string(name),
        js.string(decodeByteString(typeName(type))),
        ...rest,
      ),
    ),
  ];
  if (type.kind === "optional" && !isBoxed(type)) {
    const inner = checkOf(emitter, value, type.child, wide, name);
    return inner.length === 0 ? [] : [js.when(js.binary(value, "!==", js.NULL), inner)];
  }
  if (type.kind === "integer") {
    const form = isWord(type) ? (wide ? "word" : "number") : type.bits <= 32 ? "number" : "bigint";
    const spelled = js.string(type.name ?? `${type.signed ? "i" : "u"}${type.bits}`);
    return [
      js.run(
        js.helper(
          "expectInteger",
          value,
          js.string(name),
          spelled,
          js.number(type.bits),
          js.string(form),
        ),
      ),
    ];
  }
  if (type.kind === "bool") return expect("expectPrimitive", js.string("boolean"));
  if (type.kind === "float" && type.bits <= 64)
    return expect("expectPrimitive", js.string("number"));
  if (type.kind === "enum" && type.isExhaustive && type.fields.length > 0)
    return expect("expectMember", enumObject(emitter, type));
  if (type.kind === "union" && type.layout === "auto")
    return expect(
      "expectVariant",
      js.array(type.fields.map((_, index) => js.string(tagOf(type, index)))),
    );
  const classes = acceptedClasses(emitter, type);
  return classes.length === 0 ? [] : expect("expectInstance", ...classes);
}

/** `name` says where the value was passed, for the message. */
export function argumentChecks(
  emitter: Emitter,
  value: Expression,
  type: Type,
  wide: boolean,
  name: string,
): Statement[] {
  return emitter.lowered.checked.mode === "Debug" ? checkOf(emitter, value, type, wide, name) : [];
}
