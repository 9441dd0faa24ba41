/**
 * Calls of std that cost more than the work they stand for, and that sit in hot loops.
 *
 *     mem.swap(u8, &a[i], &a[j])             const swapped = a[i]; a[i] = a[j]; a[j] = swapped;
 *     math.rotr(u32, x, 7)                   (x >> 7) | (x << 25)
 *     mem.readInt(u32, asBytes(&x), .big)    @byteSwap(x)
 */
import { bitSizeOf } from "../../check/layout.js";
import { types } from "../../check/model/intern.js";
import type { Block, BuiltinName, Call, Expression, Local } from "../../check/model/nodes.js";
import type { FunctionInstance } from "../../check/model/program.js";
import type { Type } from "../../check/model/types.js";
import type { ArithmeticOperator } from "../../syntax/tree.js";
import { constant, intrinsic, readLocal } from "../../ir/build.js";
import { isObject, isWrapper } from "../../ir/forms.js";
import { snapshotOf } from "./copy-bytes.js";
import { directCallee, forEachChild, mapChildren, someNode } from "../../ir/walk.js";

const REPEATABLE = new Set<Expression["kind"]>([
  ...(["constant", "local", "global", "field", "element", "dereference"] as const),
  ...(["binary", "coerce"] as const),
]);

const swapped = new WeakSet<Local>();

/** `isAddressed` says whether a pointer to the local may exist. Null leaves the call as it is. */
export function inlineKnownCall(
  call: Call,
  isAddressed: (local: Local) => boolean,
): Expression | null {
  const callee = directCallee(call);
  const { file, parent } = callee?.namespace ?? {};
  if (!callee || file?.moduleName !== "std" || parent !== null) return null;
  switch (`${file.relativePath} ${callee.name}`) {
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

/** Of a repeatable tree. A node may be used only once. */
function copyOf(node: Expression): Expression {
  const copy = node.kind === "builtin" ? { ...node, operands: [...node.operands] } : { ...node };
  mapChildren(copy, copyOf);
  return copy;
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
    { ...statement, kind: "declare", local, value: copyOf(first) },
    { ...statement, kind: "assign", operator: null, target: first, value: copyOf(second) },
    { ...statement, kind: "assign", operator: null, target: second, value: readLocal(local, span) },
  ];
  swapped.add(local);
  return { ...statement, kind: "block", label: null, statements };
}

/** The two places, if the block stands for a call of `mem.swap` and no later rewrite has changed it. */
export function swappedPlaces(block: Block): [Expression, Expression] | null {
  const [held, first, second] = block.statements;
  const isIntact =
    held?.kind === "declare" && swapped.has(held.local) && block.statements.length === 3;
  return isIntact && first?.kind === "assign" && second?.kind === "assign"
    ? [first.target, second.target]
    : null;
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
    binary(copyOf(operand), back, count(bits - amount.value)),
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
