/**
 * Calls of std that cost more than the work they stand for, and that sit in hot loops.
 *
 *     mem.swap(u8, &a[i], &a[j])             const swapped = a[i]; a[i] = a[j]; a[j] = swapped;
 *     math.rotr(u32, x, 7)                   (x >> 7) | (x << 25)
 *     mem.readInt(u32, asBytes(&x), .big)    @byteSwap(x)
 */
import { lazily } from "../../analysis/index.js";
import { bitSizeOf } from "../../check/layout.js";
import { types } from "../../check/model/intern.js";
import type { Block, BuiltinName, Call, Expression, Local } from "../../check/model/nodes.js";
import type { FunctionInstance } from "../../check/model/program.js";
import type { Type } from "../../check/model/types.js";
import { constant, intrinsic, readLocal } from "../../ir/build.js";
import { cloneTree } from "../../ir/clone.js";
import { isObject, isWrapper } from "../../ir/forms.js";
import { Variables } from "../../ir/variables.js";
import { directCallee, forEachChild, rewriteTree, someNode } from "../../ir/walk.js";
import { knownDeclaration } from "../../std/known.js";
import type { ArithmeticOperator } from "../../syntax/tree.js";
import { snapshotOf } from "./copy-bytes.js";

const REPEATABLE = new Set<Expression["kind"]>([
  ...(["constant", "local", "global", "field", "element", "dereference"] as const),
  ...(["binary", "coerce"] as const),
]);

export function inlineKnownCalls(body: Block): void {
  const variables = lazily(() => Variables.of([body]));
  const isAddressed = (local: Local): boolean => variables().of(local).addresses > 0;
  rewriteTree(body, (node) => (node.kind === "call" ? inlined(node, isAddressed) : null));
}

/** Null leaves the call as it is. */
function inlined(call: Call, isAddressed: (local: Local) => boolean): Expression | null {
  const callee = directCallee(call);
  if (callee === null) return null;
  switch (knownDeclaration(callee)) {
    case "hash/wyhash.zig Wyhash.hash": {
      const [seed, input] = call.arguments;
      return seed && input
        ? intrinsic("wyhash", call.type, call.span, [seed, snapshotOf(input) ?? input])
        : null;
    }
    case "mem.zig swap":
      return swap(call, isAddressed);
    case "mem.zig readInt":
      return readOwnBytes(call, callee);
    case "math.zig rotl":
    case "math.zig rotr":
      return rotation(call, callee);
    default:
      return null;
  }
}

function isRepeatable(node: Expression): boolean {
  const isCast = (each: Expression): boolean => each.kind === "builtin" && each.name === "intCast";
  return !someNode(node, (each) => !REPEATABLE.has(each.kind) && !isCast(each));
}

function swap(
  { arguments: pointers, span }: Call,
  isAddressed: (local: Local) => boolean,
): Expression | null {
  const [first, second] = pointers.map((each) => (each.kind === "address" ? each.place : null));
  if (!first || !second || !isRepeatable(first) || !isRepeatable(second)) return null;
  const { type } = first;
  // A pointer to a number may point into one of the two values.
  const readsThroughPointer = (node: Expression): boolean =>
    node.kind === "dereference" && !isObject(node.type);
  if (
    (isObject(type) || isWrapper(type)) &&
    [first, second].some((place) => someNode(place, readsThroughPointer))
  )
    return null;
  // The first store must not change which places are meant.
  const mayBeStored = (node: Expression): boolean =>
    node.type === type &&
    (node.kind === "local"
      ? isAddressed(node.local)
      : !["constant", "binary", "coerce"].includes(node.kind));
  let isStable = true;
  for (const place of [first, second]) {
    forEachChild(place, (part) => (isStable &&= !someNode(part, mayBeStored)));
  }
  if (!isStable) return null;
  const local: Local = { name: "swapped", type, isConst: true, span };
  const statement = { type: types.void, span };
  const statements: Expression[] = [
    { ...statement, kind: "declare", local, value: cloneTree(first) },
    { ...statement, kind: "assign", operator: null, target: first, value: cloneTree(second) },
    { ...statement, kind: "assign", operator: null, target: second, value: readLocal(local, span) },
  ];
  return { ...statement, kind: "block", label: null, statements, isSwap: true };
}

function rotation(
  { arguments: given, type, span }: Call,
  callee: FunctionInstance,
): Expression | null {
  const [operand, written] = given;
  const amount = written?.kind === "constant" ? written.value : callee.comptimeArguments[2];
  if (
    type === types.u64 &&
    operand &&
    written?.type.kind === "integer" &&
    written.type.bits <= 32 &&
    amount?.kind !== "integer"
  )
    return intrinsic("rotate64", type, span, [operand, written], callee.name);
  if (type.kind !== "integer" || type.signed || amount?.kind !== "integer") return null;

  if (!operand || !isRepeatable(operand) || operand.kind === "binary") return null;
  const bits = BigInt(type.bits);
  if (amount.value <= 0n || amount.value >= bits) return null;
  const binary = (
    left: Expression,
    operator: ArithmeticOperator,
    right: Expression,
  ): Expression => ({
    kind: "binary",
    type,
    span,
    operator,
    left,
    right,
  });
  // Not the call itself, whose text would be quoted as where the count came from.
  const position = { file: span.file, start: span.start, end: span.end, main: span.main };
  const count = (value: bigint): Expression =>
    constant({ kind: "integer", type: types.u16, value }, position);
  const [toward, back] = callee.name === "rotl" ? (["<<", ">>"] as const) : ([">>", "<<"] as const);
  return binary(
    binary(operand, toward, count(amount.value)),
    "|",
    binary(cloneTree(operand), back, count(bits - amount.value)),
  );
}

function readOwnBytes(
  { arguments: given, type, span }: Call,
  callee: FunctionInstance,
): Expression | null {
  const bytes = given.length === 1 ? snapshotOf(given[0]!) : null;
  const source = bytes?.kind === "intrinsic" ? bytes.operands[0] : undefined;
  const endian = callee.comptimeArguments[2];
  if (source?.type.kind !== "integer" || source.type.bits !== bitSizeOf(type)) return null;
  if (endian?.kind !== "enum" || endian.type.kind !== "enum") return null;
  const builtin = (name: BuiltinName, result: Type, operand: Expression): Expression => ({
    kind: "builtin",
    name,
    type: result,
    span,
    operands: [operand],
    detail: null,
  });
  const value = source.type === type ? source : builtin("bitCast", type, source);
  const isBig = endian.type.fields.some((tag) => tag.name === "big" && tag.value === endian.value);
  return isBig ? builtin("byteSwap", type, value) : value;
}
