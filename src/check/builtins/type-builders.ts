/** Builtins that make types: `@Int`, `@Pointer`, `@Struct` and the rest. */
import type { ByteString, Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { fail, failExpected, note } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { typeConstant } from "../core/nodes.js";
import { partsOf } from "../core/values.js";
import {
  conventionOfValue,
  validateParameterType,
  validateReturnType,
  validateVariadic,
} from "../declarations/signature.js";
import { evaluateDefined, evaluateInteger, evaluateType } from "../evaluate.js";
import { readOrFail } from "../memory/access.js";
import { readArray, readString } from "../memory/strings.js";
import {
  arrayType,
  functionType,
  integerType,
  optionalType,
  pointerType,
  tupleType,
  types,
} from "../model/intern.js";
import { valueKey } from "../model/queries.js";
import type { ContainerLayout, PointerType, Type } from "../model/types.js";
import type { IntegerValue, TypeValue, UnionValue, Value } from "../model/values.js";
import {
  Enum,
  type EnumShape,
  Struct,
  type StructShape,
  Union,
  type UnionShape,
} from "../types/container-types.js";
import { internContainer } from "../types/containers.js";

import { type PlacedField, enumShape, structShape, unionShape } from "../types/shapes.js";
import {
  enumNameOf,
  evaluateOption,
  evaluateTagType,
  validateAlignment,
  validateSentinelType,
  validatedPointer,
} from "../types/type-expressions.js";
import { validateFieldType } from "../types/validity.js";
import { defined, flagIn, optionIn } from "./records.js";
import { type Handler, type Handlers, OPERAND_REASON, argumentOf } from "./shared.js";
import { validateLaneType } from "./vectors.js";
import { vectorIn } from "../types/vectors.js";

/** A slice of any length, or a pointer to an array of the length given. */
function evaluateList(
  frame: Frame,
  node: syntax.Node,
  child: Type,
  length: number | null,
): Value[] {
  const type = pointerType(
    length === null
      ? { size: "slice", child, isConst: true }
      : { size: "one", child: arrayType(length, child), isConst: true },
  );
  const array = readArray(evaluateDefined(frame, node, type, OPERAND_REASON), node);
  return partsOf(array).map((part) => defined(part, node));
}

function evaluateTypes(frame: Frame, node: syntax.Node, length: number | null): Type[] {
  return evaluateList(frame, node, types.type, length).map((value) => (value as TypeValue).value);
}

function evaluateNames(frame: Frame, node: syntax.Node, keyword: string): ByteString[] {
  const text = pointerType({ size: "slice", child: types.u8, isConst: true });
  const names = evaluateList(frame, node, text, null).map((value) => readString(value, node));
  const positions = new Map<ByteString, number>();
  names.forEach((name, index) => {
    const earlier = positions.get(name);
    if (earlier !== undefined) {
      const cause = note(node, `previous field at index '${earlier}'`);
      fail(node, `duplicate ${keyword} field '${name}' at index '${index}'`, [cause]);
    }
    positions.set(name, index);
  });
  return names;
}

function evaluateOptional(frame: Frame, node: syntax.Node, child: Type): Value | null {
  const value = evaluateDefined(frame, node, optionalType(child), OPERAND_REASON);
  return value.kind === "payload" ? defined(value.payload, node) : null;
}

function alignmentIn(attributes: Value, span: Span): number | null {
  const value = optionIn(attributes, "align", span);
  return value && validateAlignment((value as IntegerValue).value, span);
}

function evaluateFields(
  frame: Frame,
  node: syntax.BuiltinCall,
  keyword: "struct" | "union",
  layout: string,
): PlacedField[] {
  const names = evaluateNames(frame, argumentOf(node, 2), keyword);
  const [typeSpan, at] = [argumentOf(node, 3), argumentOf(node, 4)];
  const fieldTypes = evaluateTypes(frame, typeSpan, names.length);
  const attributesType = frame.session.builtinType(
    `Type.${keyword === "struct" ? "Struct" : "Union"}Field.Attributes`,
  );
  return evaluateList(frame, at, attributesType, names.length).map((attributes, index) => {
    const type = fieldTypes[index]!;
    const alignment = alignmentIn(attributes, at);
    const isComptime = keyword === "struct" && flagIn(attributes, "comptime", at);
    const pointer = keyword === "struct" ? optionIn(attributes, "default_value_ptr", at) : null;
    const defaultValue = pointer?.kind === "pointer" ? readOrFail(pointer.target, type, at) : null;
    if (isComptime && defaultValue === null)
      fail(at, "comptime field without default initialization value");
    if (isComptime && layout !== "auto")
      fail(at, `${layout} struct fields cannot be marked comptime`);
    if (alignment !== null && layout === "packed")
      fail(at, `packed ${keyword} fields cannot be aligned`);
    return { name: names[index]!, type, alignment, isComptime, defaultValue, span: null, typeSpan };
  });
}

function fieldsKey(fields: readonly PlacedField[]): string {
  const describe = ({
    name,
    type,
    alignment,
    isComptime,
    defaultValue,
  }: PlacedField): unknown[] => [
    name,
    type.id,
    alignment,
    isComptime,
    defaultValue && valueKey(defaultValue),
  ];
  return JSON.stringify(fields.map(describe));
}

function building(build: (frame: Frame, node: syntax.BuiltinCall) => Type): Handler {
  return (frame, node) => typeConstant(build(frame, node), node);
}

function containerHead(frame: Frame, node: syntax.BuiltinCall): [ContainerLayout, Type | null] {
  const layout = evaluateOption(
    frame,
    argumentOf(node, 0),
    "Type.ContainerLayout",
  ) as ContainerLayout;
  const argument = evaluateOptional(frame, argumentOf(node, 1), types.type) as TypeValue | null;
  return [layout, argument?.value ?? null];
}

export const typeBuilders: Handlers = {
  EnumLiteral: building(() => types.enumLiteral),

  Int: building((frame, node) => {
    const signed = evaluateOption(frame, argumentOf(node, 0), "Signedness") === "signed";
    return integerType(
      signed,
      Number(evaluateInteger(frame, argumentOf(node, 1), types.u16, OPERAND_REASON)),
    );
  }),

  Vector: building((frame, node) => {
    const length = Number(evaluateInteger(frame, argumentOf(node, 0), types.u32, OPERAND_REASON));
    const child = evaluateType(frame, argumentOf(node, 1));
    validateLaneType(child, argumentOf(node, 1));
    return vectorIn(frame, length, child);
  }),

  Tuple: building((frame, node) => {
    const elements = evaluateTypes(frame, argumentOf(node, 0), null);
    for (const type of elements) validateFieldType(type, "struct", "auto", argumentOf(node, 0));
    return tupleType(elements.map((type) => ({ type, value: null })));
  }),

  Pointer: building((frame, node) => {
    const size = evaluateOption(
      frame,
      argumentOf(node, 0),
      "Type.Pointer.Size",
    ) as PointerType["size"];
    const at = argumentOf(node, 1);
    const attributes = evaluateDefined(
      frame,
      at,
      frame.session.builtinType("Type.Pointer.Attributes"),
      OPERAND_REASON,
    );
    const child = evaluateType(frame, argumentOf(node, 2));
    const written = argumentOf(node, 3);
    const isNull = written.kind === "identifier" && written.name === "null";
    const sentinel = isNull ? null : evaluateOptional(frame, written, child);
    if (sentinel !== null) {
      if (size === "one" || size === "c")
        fail(written, "sentinels are only allowed on slices and unknown-length pointers");
      validateSentinelType(child, written);
    }
    const addressSpace = optionIn(attributes, "addrspace", at);
    const options = {
      size,
      child,
      sentinel,
      isConst: flagIn(attributes, "const", at),
      isVolatile: flagIn(attributes, "volatile", at),
      allowsZero: flagIn(attributes, "allowzero", at),
      alignment: alignmentIn(attributes, at),
      addressSpace: addressSpace === null ? "generic" : enumNameOf(addressSpace),
    };
    return validatedPointer(options, argumentOf(node, 2));
  }),

  Fn: building((frame, node) => {
    const { session } = frame;
    const parameterTypes = evaluateTypes(frame, argumentOf(node, 0), null);
    const perParameter = session.builtinType("Type.Fn.Param.Attributes");
    const parameters = evaluateList(
      frame,
      argumentOf(node, 1),
      perParameter,
      parameterTypes.length,
    ).map((attributes, index) => {
      const type = parameterTypes[index]!;
      validateParameterType(type, argumentOf(node, 0));
      return {
        type,
        isComptime: false,
        isNoalias: flagIn(attributes, "noalias", argumentOf(node, 1)),
      };
    });
    const returnType = evaluateType(frame, argumentOf(node, 2));
    validateReturnType(returnType, argumentOf(node, 2));
    const at = argumentOf(node, 3);
    const attributes = evaluateDefined(
      frame,
      at,
      session.builtinType("Type.Fn.Attributes"),
      OPERAND_REASON,
    );
    const callingConvention = conventionOfValue(optionIn(attributes, "callconv", at) as UnionValue);
    const isVariadic = flagIn(attributes, "varargs", at);
    if (isVariadic) validateVariadic(callingConvention, at);
    return functionType({ parameters, returnType, callingConvention, isVariadic });
  }),

  Struct: building((frame, node) => {
    const { naming } = frame;
    const [layout, backing] = containerHead(frame, node);
    if (backing !== null && layout !== "packed") {
      fail(argumentOf(node, 1), "non-packed struct does not support backing integer type");
    }
    const fields = evaluateFields(frame, node, "struct", layout);
    frame.naming = naming;
    const key = `${layout},${backing?.id ?? 0},${fieldsKey(fields)}`;
    const resolve = (): StructShape =>
      structShape(layout, fields, backing, node, argumentOf(node, 1));
    return internContainer(
      frame,
      node,
      "struct",
      key,
      (namespace) => new Struct(namespace, layout, resolve),
    );
  }),

  Union: building((frame, node) => {
    const { naming } = frame;
    const [layout, argument] = containerHead(frame, node);
    const at = argumentOf(node, 1);
    if (argument !== null && layout === "extern")
      fail(at, "extern union does not support enum tag type");
    const tagType = layout === "auto" ? argument : null;
    if (tagType !== null && tagType.kind !== "enum") failExpected(at, "enum tag type", tagType);
    const fields = evaluateFields(frame, node, "union", layout);
    frame.naming = naming;
    const key = `${layout},${argument?.id ?? 0},${fieldsKey(fields)}`;
    const resolve = (): UnionShape =>
      unionShape(layout, fields, tagType, layout === "packed" ? argument : null, node, at);
    return internContainer(
      frame,
      node,
      "union",
      key,
      (namespace) => new Union(namespace, layout, resolve),
    );
  }),

  Enum: building((frame, node) => {
    const { naming } = frame;
    const tagType = evaluateTagType(frame, argumentOf(node, 0));
    const isExhaustive =
      evaluateOption(frame, argumentOf(node, 1), "Type.Enum.Mode") === "exhaustive";
    const names = evaluateNames(frame, argumentOf(node, 2), "enum");
    const valueSpan = argumentOf(node, 3);
    const fields = evaluateList(frame, valueSpan, tagType, names.length).map((tag, index) => {
      return { name: names[index]!, value: (tag as IntegerValue).value, span: null, valueSpan };
    });
    frame.naming = naming;
    const key = JSON.stringify([
      tagType.id,
      isExhaustive,
      names,
      fields.map(({ value }) => String(value)),
    ]);
    const resolve = (): EnumShape => enumShape(fields, tagType, isExhaustive, true, node);
    return internContainer(frame, node, "enum", key, (namespace) => new Enum(namespace, resolve));
  }),
};
