/** The fields, the constructor and the `clone` of a class. */
import type { StructType } from "../../check/model/types.js";
import { isUndefined } from "../../ir/build.js";
import { isObject } from "../../ir/forms.js";
import * as js from "../../output/build.js";
import type * as output from "../../output/tree.js";
import { Body } from "../body/body.js";
import { emitAs } from "../body/values.js";
import { commentsOf } from "../comments.js";
import { argumentChecks } from "../declarations/arguments.js";
import {
  classOf,
  defaultOf,
  FIELD_ORDER,
  instantiate,
  requireConstructor,
  runtimeFields,
} from "../declarations/classes.js";
import type { Emitter } from "../emitter.js";
import { containerName, fieldKey } from "../names.js";
import { isText, receivedField } from "../support/boundary.js";
import { copiedFields } from "../support/operations.js";
import { fieldTypeOf, typeOf } from "../types.js";
import { wordField } from "./word-fields.js";

const CONSTRUCTOR_ORDER = -1;

const CLONE_ORDER = Number.MAX_SAFE_INTEGER;

function plainField(emitter: Emitter, type: StructType, index: number): output.ClassMember[] {
  const { span } = type.fields[index]!;
  const comments = type.namespace!.name === null ? [] : commentsOf(span);
  const own = fieldTypeOf(emitter, type, index);
  return [
    { kind: "field", key: fieldKey(type, index), type: own, comments, order: FIELD_ORDER, span },
  ];
}

export function buildConstructor(emitter: Emitter, type: StructType): output.ClassMember {
  const { roots, plan } = emitter.lowered;
  const { widths, types: usage } = plan;
  const body = new Body(emitter, type.namespace!, null);
  const fields = js.temporary("fields");
  const isPublic = roots.types.includes(type);
  const properties = runtimeFields(emitter, type).map((index): output.PropertyType => {
    const key = fieldKey(type, index);
    const fieldType = type.fields[index]!.type;
    const preset = defaultOf(emitter, type, index);
    const takesText = isPublic && isText(fieldType);
    let value = js.member(js.reference(fields), key);
    if (preset !== null && fieldType.kind !== "void") {
      const fallback = emitAs(body, preset, widths.ofField(type, index));
      const isNull =
        preset.kind === "constant" && (preset.value.kind === "null" || isUndefined(preset));
      const mayBeNull =
        fieldType.kind === "optional" ||
        fieldType.kind === "error_union" ||
        (fieldType.kind === "pointer" && fieldType.size === "c");
      value =
        mayBeNull && !isNull
          ? js.conditional(js.binary(value, "===", js.UNDEFINED), fallback, value)
          : js.binary(value, "??", fallback);
    }
    const field = js.member(js.literal("this"), key);
    const store = js.run(
      js.assignment(field, isPublic ? receivedField(emitter, value, fieldType) : value),
    );
    body.push({ ...store, span: type.fields[index]!.span ?? undefined });
    if (isPublic)
      body.push(
        ...argumentChecks(
          emitter,
          field,
          fieldType,
          widths.ofField(type, index),
          `${containerName(type)}.${key}`,
        ),
      );
    // JavaScript reads `value.interface` with no `&` at which to note the parent.
    if (isPublic && isObject(fieldType) && usage.hasParentLink(type, index)) {
      body.push(js.run(js.helper("linkedField", js.literal("this"), js.string(key))));
    }
    return {
      key,
      type: takesText ? js.preludeType("BytesLike") : fieldTypeOf(emitter, type, index),
      optional: preset !== null,
    };
  });
  const parameters = [{ binding: fields, type: js.recordType(properties) }];
  return {
    kind: "constructor",
    definition: { parameters, result: null, body: body.statements },
    comments: [],
    order: CONSTRUCTOR_ORDER,
  };
}

export function defineFields(
  emitter: Emitter,
  type: StructType,
  fields: readonly number[],
): output.ClassMember[] {
  const owner = classOf(emitter, type);
  return fields.flatMap(
    (index) => wordField(emitter, owner, type, index) ?? plainField(emitter, type, index),
  );
}

export function defineClone(emitter: Emitter, type: StructType, key: string): output.ClassMember {
  const self = js.literal("this");
  const fields = runtimeFields(emitter, type);
  const isShallow =
    fields.length > 0 &&
    !fields.some((index) => emitter.lowered.plan.needsCopy(type.fields[index]!.type));
  const made = isShallow
    ? js.construct(requireConstructor(emitter, type), self)
    : instantiate(emitter, type, copiedFields(emitter, type, self));
  const definition = {
    parameters: [],
    result: typeOf(emitter, type, false),
    body: [js.returns(made)],
  };
  return { kind: "method", key, modifier: "", definition, comments: [], order: CLONE_ORDER };
}
