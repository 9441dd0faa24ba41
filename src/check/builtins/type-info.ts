/** What `@typeInfo` says about each kind of type. */
import type { Span } from "../../syntax/source.js";
import { typeTag } from "../core/errors.js";
import { namespaceOf } from "../declarations/namespace.js";
import { isGenericFunction } from "../declarations/signature.js";
import type { FunctionType, Type } from "../model/types.js";
import type { Value } from "../model/values.js";
import type { Session } from "../session.js";
import { resolveLayout } from "../types/container-types.js";
import { InferredErrorSet, errorNamesOf } from "../types/error-sets.js";
import { type Data, valueFromData } from "./records.js";
import { describeInColumns } from "./type-columns.js";

function describeFunction(type: FunctionType): Data {
  const isGeneric = isGenericFunction(type);
  const { returnType } = type;
  const infersErrors =
    returnType?.kind === "error_union" && returnType.errorSet instanceof InferredErrorSet;
  return {
    calling_convention: type.callingConvention,
    is_generic: isGeneric,
    is_var_args: type.isVariadic,
    return_type: isGeneric && infersErrors ? null : returnType,
    params: type.parameters.map((parameter) => ({
      is_generic: parameter.type === null,
      is_noalias: parameter.isNoalias,
      type: parameter.type,
    })),
  };
}

function describe(type: Type, span: Span): Data {
  const decls = (namespaceOf(type)?.publicNames() ?? []).map((name) => ({ name }));
  switch (type.kind) {
    case "integer":
      return { signedness: type.signed ? "signed" : "unsigned", bits: type.bits };
    case "float":
      return { bits: type.bits };
    case "pointer":
      return {
        size: type.size,
        is_const: type.isConst,
        is_volatile: type.isVolatile,
        alignment: type.alignment,
        address_space: type.addressSpace,
        child: type.child,
        is_allowzero: type.allowsZero,
        sentinel_ptr: type.sentinel,
      };
    case "array":
      return { len: type.length, child: type.child, sentinel_ptr: type.sentinel };
    case "vector":
      return { len: type.length, child: type.child };
    case "optional":
      return { child: type.child };
    case "error_union":
      return { error_set: type.errorSet, payload: type.payload };
    case "error_set":
      return errorNamesOf(type, span)?.map((name) => ({ name })) ?? null;
    case "struct": {
      const fields = type.fields.map((field) => ({
        name: field.name,
        type: field.type,
        default_value_ptr: field.defaultValue,
        is_comptime: field.isComptime,
        alignment: field.alignment,
      }));
      return {
        layout: type.layout,
        backing_integer: type.backingInteger,
        fields,
        decls,
        is_tuple: type.isTuple,
      };
    }
    case "enum": {
      const fields = type.fields.map(({ name, value }) => ({ name, value }));
      return { tag_type: type.tagType, fields, decls, is_exhaustive: type.isExhaustive };
    }
    case "union": {
      const fields = type.fields.map(({ name, type, alignment }) => ({ name, type, alignment }));
      return { layout: type.layout, tag_type: type.tagType, fields, decls };
    }
    case "function":
      return describeFunction(type);
    default:
      return { decls };
  }
}

export function typeInformation(session: Session, type: Type, span: Span): Value {
  let value = session.typeInformation.get(type);
  if (value === undefined) {
    if ("namespace" in type) resolveLayout(type, span, " for type information query");
    const described = describe(type, span);
    const data = session.release.rules.describesInColumns
      ? { ...(described as object), ...describeInColumns(type, span) }
      : described;
    value = valueFromData(session, session.builtinType("Type"), { [typeTag(type)]: data });
    session.typeInformation.set(type, value);
  }
  return value;
}
