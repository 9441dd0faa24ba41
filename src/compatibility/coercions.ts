/** Conversions that older releases made implicitly. */
import { coerce } from "../check/coercion/coerce.js";
import { mismatchInMemory } from "../check/coercion/in-memory.js";
import type { Frame } from "../check/core/frame.js";
import { declareNode, sequence, temporary, typeConstant } from "../check/core/nodes.js";
import { namespaceOf } from "../check/declarations/namespace.js";
import { checkSealed } from "../check/evaluate.js";
import { addressOf, dereferencePlace, load, valuePlace } from "../check/expressions/places.js";
import { pointerType, types } from "../check/model/intern.js";
import type { Expression } from "../check/model/nodes.js";
import type { PointerType, StructType, Type } from "../check/model/types.js";
import type { Span } from "../syntax/source.js";
import type * as syntax from "../syntax/tree.js";
import { type Layer, callMember, isStandardFile } from "./layer.js";

/** The type of a `.{ .a = 1 }` or `.{}` that had no result type. */
function isAnonymous(type: Type): type is StructType {
  if (type.kind !== "struct") return false;
  if (type.isTuple) return type.fields.length === 0;
  const span = namespaceOf(type)?.span;
  return span !== undefined && "kind" in span && span.kind === "struct_literal";
}

export function olderCoercion(
  frame: Frame,
  expression: Expression,
  type: Type,
  span: Span,
  release: number,
  layer: Layer,
): Expression | null {
  const source = expression.type;
  const byHelper = (name: string, ...operands: Expression[]): Expression =>
    coerce(frame, callMember(frame, layer.helper(frame, name), operands, span), type, span);
  const pointee = source.kind === "pointer" && source.size === "one" ? source.child : null;
  const loadPointee = (): Expression => load(frame, dereferencePlace(expression, span));

  if (release <= 13 && isAnonymous(source) && isRecord(type)) {
    return fromFields(frame, expression, source, type, span);
  }
  if (release <= 8 && pointee === type && isStandardFile(type, "mem/Allocator.zig", "Random.zig"))
    return loadPointee();
  if (release === 5 && pointee?.kind === "array" && pointee.sentinel && type.kind === "array") {
    return coerce(frame, loadPointee(), type, span);
  }
  for (const name of ["File", "Dir"]) {
    if (isStandardFile(source, `older/parts/${name}.zig`) && isStandardFile(type, `Io/${name}.zig`))
      return byHelper("today", expression);
  }
  if (release <= 13 && source === types.u8 && namespaceOf(type)?.qualifiedName === "mem.Alignment")
    return byHelper("alignmentOf", expression);
  const [from, to] =
    source.kind === "error_union" && type.kind === "error_union"
      ? [source.payload, type.payload]
      : [source, type];
  if (release <= 13 && from.kind === "pointer" && to.kind === "pointer" && addsInnerConst(from, to))
    return byHelper("recast", typeConstant(to, span), expression);
  if (type.kind !== "pointer") return null;
  const isUsersFunction =
    (pointee ?? source).kind === "function" && frame.scope.namespace.file.moduleName !== "std";
  if (release <= 13 && isUsersFunction && isMakeFunction(type.child))
    return byHelper("makeFunction");
  if (release <= 14 && pointee !== null && isSameRun(pointee, type.child) && type.size === "one")
    return byHelper("recast", typeConstant(type, span), expression);
  if (release <= 13 && pointee !== null && isAnonymous(pointee) && type.size === "one") {
    if (!type.isConst || !isRecord(type.child)) return null;
    const value = fromFields(frame, loadPointee(), pointee, type.child, span);
    return coerce(frame, addressOf(frame, valuePlace(value), span), type, span);
  }
  if (release <= 10 && source.kind === "pointer" && source.isConst && !type.isConst) {
    const { file, start, end } = expression.span;
    const isLiteral = file.text[start] === "&" && file.text[end - 1] === "}";
    if (isLiteral && pointee !== null) return byHelper("temporary", expression);
  }
  if (release <= 5 && source.kind === "array" && type.size === "slice" && type.isConst) {
    return coerce(frame, addressOf(frame, valuePlace(expression), span), type, span);
  }
  return null;
}

/** `[][]u8` was accepted as `[][]const u8`, though a constant could then be stored through it. */
function addsInnerConst(source: PointerType, target: PointerType): boolean {
  if (source.isConst || target.isConst || source.child.kind !== "pointer") return false;
  return mismatchInMemory(pointerType({ ...target, isConst: true }), source, false) === null;
}

/** An array and a vector of the same elements were one type in memory. */
function isSameRun(source: Type, target: Type): boolean {
  if (source.kind === target.kind || !("length" in source && "length" in target)) return false;
  return source.length === target.length && source.child === target.child;
}

function isMakeFunction(type: Type): boolean {
  const options = type.kind === "function" ? type.parameters[1]?.type : null;
  return !!options && namespaceOf(options)?.qualifiedName === "Build.Step.MakeOptions";
}

function isRecord(type: Type): boolean {
  return type.kind === "union" || (type.kind === "struct" && !type.isTuple);
}

/** Checks `.{ .a = source.a, … }` against the type, so that every rule for literals applies. */
function fromFields(
  frame: Frame,
  expression: Expression,
  source: StructType,
  type: Type,
  span: Span,
): Expression {
  const at = { file: span.file, start: span.start, end: span.end, main: span.main };
  const name = "anonymous struct";
  const operand: syntax.Node = { kind: "identifier", ...at, name, quoted: true };
  const fields = source.fields.map(({ name: text }): syntax.FieldInitializer => {
    const value: syntax.Node = { kind: "field", ...at, operand, name: { ...at, text } };
    return { name: { ...at, text }, value };
  });
  const { scope } = frame;
  const local = temporary(source, span);
  const isKnown = expression.kind === "constant";
  frame.scope = isKnown ? scope.withValue(name, expression.value) : scope.withLocal(name, local);
  const literal = checkSealed(frame, { kind: "struct_literal", ...at, type: null, fields }, type);
  frame.scope = scope;
  return isKnown ? literal : sequence([declareNode(local, expression, span)], literal);
}
