/** Builtins that ask about types. */
import type * as syntax from "../../syntax/tree.js";
import { resolvePeers } from "../coercion/peers.js";
import { declaredHere, fail, failExpected, quoted } from "../core/errors.js";
import { type Frame, because } from "../core/frame.js";
import { constant, typeConstant } from "../core/nodes.js";
import { boolValue, comptimeInteger } from "../core/values.js";
import { checkFlow, evaluateString, evaluateType } from "../evaluate.js";
import { FIELD_NAME_REASON, failNoField, isVisible, memberOf } from "../expressions/fields.js";
import { checkPlace, load } from "../expressions/places.js";
import { alignOf, bitOffsetOf, bitSizeOf, isUninstantiable, offsetOf, sizeOf } from "../layout.js";
import { stringLiteral } from "../memory/strings.js";
import type { Expression } from "../model/nodes.js";
import { isComptimeOnly } from "../model/queries.js";
import { typeName } from "../model/type-name.js";
import type { StructType, Type, UnionType } from "../model/types.js";
import { fieldIndexOf, resolveLayout } from "../types/container-types.js";
import { type Handler, type Handlers, argumentOf } from "./shared.js";
import { typeInformation } from "./type-info.js";

function measuring(measure: (type: Type) => number, what: "size" | "align"): Handler {
  return (frame, node) => {
    const written = argumentOf(node, 0);
    const type = evaluateType(frame, written);
    resolveLayout(type, written, ` for ${what === "size" ? "size" : "alignment"} query`);
    const isOpaque = type.kind === "opaque" || type.kind === "anyopaque";
    if (isUninstantiable(type) && !(isOpaque && what === "align")) {
      fail(
        written,
        `no ${what} available for uninstantiable type ${quoted(type)}`,
        declaredHere(type),
      );
    }
    if (node.name === "sizeOf" && isComptimeOnly(type)) {
      // It was zero until 0.15.
      if (frame.session.options.dialect !== undefined) return constant(comptimeInteger(0), node);
      fail(written, `no size available for comptime-only type ${quoted(type)}`, declaredHere(type));
    }
    return constant(comptimeInteger(measure(type)), node);
  };
}

function offsetting(measure: (type: StructType, index: number) => number): Handler {
  return (frame, node) => {
    const type = evaluateType(frame, argumentOf(node, 0));
    if (type.kind !== "struct") failExpected(argumentOf(node, 0), "struct type", type);
    resolveLayout(type, argumentOf(node, 0), " for field query");
    const index = namedField(frame, node, type);
    if (type.fields[index]!.isComptime) fail(node, "no offset available for comptime field");
    return constant(comptimeInteger(measure(type, index)), node);
  };
}

function namedField(frame: Frame, node: syntax.BuiltinCall, type: StructType | UnionType): number {
  const name = evaluateString(frame, argumentOf(node, 1), FIELD_NAME_REASON);
  const index = fieldIndexOf(type, name);
  return index === -1 ? failNoField(type, name, argumentOf(node, 1)) : index;
}

export const reflectionBuiltins: Handlers = {
  sizeOf: measuring(sizeOf, "size"),
  bitSizeOf: measuring(bitSizeOf, "size"),
  alignOf: measuring(alignOf, "align"),
  offsetOf: offsetting(offsetOf),
  bitOffsetOf: offsetting(bitOffsetOf),
  field: (frame, node) => load(frame, checkPlace(frame, node)),
  This: (frame, node) => typeConstant(frame.scope.namespace.owner, node),

  /** The operands are checked as run-time code that never runs. */
  TypeOf(frame, node) {
    const { comptime, isInTypeOf, trail } = frame;
    const mark = trail.length;
    frame.comptime = null;
    frame.isInTypeOf = true;
    const operands = node.arguments.map((written) => checkFlow(frame, written, null));
    frame.comptime = comptime;
    frame.isInTypeOf = isInTypeOf;
    trail.length = mark;
    return typeConstant(resolvePeers(operands, node), node);
  },

  typeInfo(frame, node) {
    return constant(
      typeInformation(frame.session, evaluateType(frame, argumentOf(node, 0)), node),
      node,
    );
  },

  typeName(frame, node) {
    return constant(
      stringLiteral(frame.session, typeName(evaluateType(frame, argumentOf(node, 0)))),
      node,
    );
  },

  FieldType(frame, node) {
    const type = evaluateType(frame, argumentOf(node, 0));
    if (type.kind !== "struct" && type.kind !== "union") {
      fail(argumentOf(node, 0), `expected struct or union; found ${quoted(type)}`);
    }
    resolveLayout(type, argumentOf(node, 0), " for field query");
    return typeConstant(type.fields[namedField(frame, node, type)]!.type, node);
  },

  hasField(frame, node) {
    const written = argumentOf(node, 0);
    const type = evaluateType(frame, written);
    const name = evaluateString(frame, argumentOf(node, 1), FIELD_NAME_REASON);
    const answer = (has: boolean): Expression => constant(boolValue(has), node);
    if (type.kind === "array") return answer(name === "len");
    if (type.kind === "pointer" && type.size === "slice")
      return answer(name === "len" || name === "ptr");
    if (!("fields" in type)) fail(written, `type ${quoted(type)} does not support '@hasField'`);
    resolveLayout(type, written, " for field query");
    return answer(fieldIndexOf(type, name) !== -1);
  },

  hasDecl(frame, node) {
    const type = evaluateType(frame, argumentOf(node, 0));
    const name = evaluateString(
      frame,
      argumentOf(node, 1),
      because("declaration name must be comptime-known"),
    );
    if (!("namespace" in type) && type.kind !== "anyopaque") {
      fail(argumentOf(node, 0), `expected struct, enum, union, or opaque; found ${quoted(type)}`);
    }
    const member = memberOf(frame, type, name, node);
    return constant(boolValue(member !== null && isVisible(frame, member, node)), node);
  },
};
