/** What `@typeInfo` says from Zig 0.17 on, where that differs: lists of names, types and attributes. */
import type { Span } from "../../syntax/source.js";
import { namespaceOf } from "../declarations/namespace.js";
import { types } from "../model/intern.js";
import type { Field, Type } from "../model/types.js";
import { errorNamesOf } from "../types/error-sets.js";
import type { Data } from "./records.js";

function columnsOf(fields: readonly Field[]): Record<string, Data> {
  return {
    field_names: fields.map(({ name }) => name),
    field_types: fields.map(({ type }) => type),
    field_attrs: fields.map((field) => ({
      comptime: field.isComptime,
      align: field.alignment,
      default_value_ptr: field.defaultValue,
    })),
  };
}

/** Adds to what earlier releases say. std's own types pick the entries that they have. */
export function describeInColumns(type: Type, span: Span): Record<string, Data> {
  const decl_names = namespaceOf(type)?.publicNames() ?? [];
  switch (type.kind) {
    case "pointer":
      return {
        attrs: {
          const: type.isConst,
          volatile: type.isVolatile,
          allowzero: type.allowsZero,
          addrspace: type.addressSpace,
          align: type.alignment,
        },
      };
    case "error_set":
      return { error_names: errorNamesOf(type, span) };
    case "struct":
    case "union":
      return { ...columnsOf(type.fields), backing_integer: type.backingInteger, decl_names };
    case "enum":
      return {
        tag_type: type.isUninstantiable ? types.noreturn : type.tagType,
        mode: type.isExhaustive ? "exhaustive" : "nonexhaustive",
        field_names: type.fields.map(({ name }) => name),
        field_values: type.fields.map(({ value }) => value),
        decl_names,
      };
    case "function":
      return {
        attrs: { callconv: type.callingConvention, varargs: type.isVariadic },
        param_types: type.parameters.map((parameter) => parameter.type),
        param_attrs: type.parameters.map(({ isNoalias }) => ({ noalias: isNoalias })),
      };
    default:
      return { decl_names };
  }
}
