/** Moves between plain data and comptime values of `std.builtin`'s types, guided by the type. */
import type { ByteString, Span } from "../../syntax/source.js";
import { failUndefined } from "../core/errors.js";
import { VOID, boolValue, integerValue, optionalValue, partOf, typeValue } from "../core/values.js";
import { constantTarget } from "../memory/allocations.js";
import { sliceOfConstants, stringSlice } from "../memory/strings.js";
import type { StructType, Type } from "../model/types.js";
import type { Value } from "../model/values.js";
import type { Session } from "../session.js";
import { fieldIndexOf } from "../types/container-types.js";
import { enumValueAt } from "../types/properties.js";

/** A value stands for a pointer to it. A union is a record of one entry, or just a name. */
export type Data =
  | null
  | boolean
  | number
  | bigint
  | ByteString
  | Type
  | Value
  | readonly Data[]
  | { readonly [name: string]: Data };

type Entries = Readonly<Record<string, Data>>;

export function valueFromData(session: Session, type: Type, data: Data): Value {
  switch (type.kind) {
    case "bool":
      return boolValue(data as boolean);
    case "integer":
    case "comptime_int":
      return integerValue(type, BigInt(data as number));
    case "type":
      return typeValue(data as Type);
    case "optional":
      return optionalValue(type, data === null ? null : valueFromData(session, type.child, data));
    case "enum":
      return enumValueAt(type, fieldIndexOf(type, data as string));
    case "pointer":
      if (type.size === "one")
        return { kind: "pointer", type, target: constantTarget(data as Value) };
      if (typeof data === "string") return stringSlice(session, data, type);
      return sliceOfConstants(
        type,
        (data as Data[]).map((each) => valueFromData(session, type.child, each)),
      );
    case "struct": {
      const elements = type.fields.map((field) => {
        const entry = (data as Entries)[field.name];
        return entry === undefined
          ? field.defaultValue!
          : valueFromData(session, field.type, entry);
      });
      return { kind: "aggregate", type, elements };
    }
    case "union": {
      const [name, entry] =
        typeof data === "string" ? [data, {}] : Object.entries(data as Entries)[0]!;
      const fieldIndex = fieldIndexOf(type, name);
      return {
        kind: "union",
        type,
        fieldIndex,
        payload: valueFromData(session, type.fields[fieldIndex]!.type, entry),
      };
    }
    default:
      return VOID;
  }
}

export function defined(value: Value, span: Span): Value {
  return value.kind === "undefined" ? failUndefined(span) : value;
}

/** A field of a struct of options, looked through its optional; null when that is null. */
export function optionIn(record: Value, name: ByteString, span: Span): Value | null {
  const value = defined(partOf(record, fieldIndexOf(record.type as StructType, name)), span);
  if (value.kind === "null") return null;
  return value.kind === "payload" ? defined(value.payload, span) : value;
}

export function flagIn(record: Value, name: ByteString, span: Span): boolean {
  const value = optionIn(record, name, span);
  return value?.kind === "bool" && value.value;
}
