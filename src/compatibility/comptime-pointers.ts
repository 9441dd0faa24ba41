/** Until 0.15 a pointer to something comptime-only, such as `[]const type`, was comptime-only too. */
import type { Type } from "../check/model/types.js";

const PRIMITIVES = ["type", "comptime_int", "comptime_float", "enum_literal"];
const FIELD_INFORMATION = /^older\.parts\.type_info\..*Field$/;

/** It looks into no struct behind a pointer, since that struct may be the one being declared. */
function isComptimeOnlyPointee(type: Type): boolean {
  if ("child" in type) return isComptimeOnlyPointee(type.child);
  const name = "namespace" in type ? type.namespace?.qualifiedName : undefined;
  return name === undefined ? PRIMITIVES.includes(type.kind) : FIELD_INFORMATION.test(name);
}

export function pointsAtComptimeOnly(type: Type): boolean {
  if (type.kind === "pointer") return isComptimeOnlyPointee(type.child);
  if ("child" in type) return pointsAtComptimeOnly(type.child);
  if (type.kind !== "struct" && type.kind !== "union") return false;
  return type.fields.some((field) => !field.isComptime && pointsAtComptimeOnly(field.type));
}
