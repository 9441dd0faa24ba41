/**
 * Bytes that are only read, and at once, need not stay in step with the value that they came from.
 * A copy of them is far cheaper than moving the value into bytes for good.
 *
 *     hasher.update(std.mem.asBytes(&key))   →   hasher.update(encode(key))
 */
import { Fate } from "../../analysis/points-to.js";
import { findStillReachable } from "../../analysis/reachability.js";
import { sizeOf } from "../../check/layout.js";
import { types } from "../../check/model/intern.js";
import type { Call, Expression } from "../../check/model/nodes.js";
import type { PointerType } from "../../check/model/types.js";
import { coerce, dereference, intrinsic } from "../../ir/build.js";
import {
  elementOf,
  fixedLength,
  holdsPointer,
  isArrayLike,
  isSlice,
  pointerForm,
} from "../../ir/forms.js";
import { bodiesOf, isForeignFunction, isPreludeFunction } from "../../ir/program.js";
import { childrenOf, directCallee, forEachNode, update } from "../../ir/walk.js";
import { knownDeclaration } from "../../std/known.js";
import { reanalyse, type Lowering } from "../pass.js";

/** `pointer[0..1]`, and a `*T` as a `*[1]T`, point where the pointer does. */
function withoutArrayOfOne(node: Expression): Expression {
  const isCast = node.kind === "builtin" && node.name === "ptrCast";
  const inner =
    node.kind === "slice"
      ? node.base
      : node.kind === "coerce"
        ? node.operand
        : isCast
          ? node.operands[0]!
          : null;
  const source = inner?.type;
  if (source?.kind !== "pointer" || source.size !== "one" || fixedLength(node.type) !== 1)
    return node;
  const isSame =
    source.child === elementOf(node.type) ||
    (fixedLength(source) === 1 && elementOf(source) === elementOf(node.type));
  return isSame ? withoutArrayOfOne(inner!) : node;
}

/** The single pointer whose bytes the node shows. */
function shownPointer(node: Expression): Expression | null {
  if (node.kind === "coerce") return shownPointer(node.operand);
  const callee = node.kind === "call" ? directCallee(node) : null;
  const isAsBytes = knownDeclaration(callee) === "mem.zig asBytes";
  const operand = isAsBytes
    ? (node as Call).arguments[0]
    : node.kind === "builtin" && node.name === "ptrCast"
      ? withoutArrayOfOne(node.operands[0]!)
      : undefined;
  const type = operand?.type;
  if (
    type?.kind !== "pointer" ||
    type.size !== "one" ||
    type.bitRange !== null ||
    isArrayLike(type.child)
  )
    return null;
  return pointerForm(type) === "object" || pointerForm(type) === "cell" ? operand! : null;
}

/** A copy of the bytes that `node` points at, or null if it is not such a pointer. */
export function snapshotOf(node: Expression): Expression | null {
  const { type } = node;
  const inner = node.kind === "coerce" ? node.operand : node;
  if (inner.kind === "slice" && inner.from.kind === "constant" && inner.to?.kind === "constant") {
    const base = snapshotOf(inner.base);
    return base && coerce({ ...inner, base }, type);
  }
  if (elementOf(type) !== types.u8 || (!isSlice(type) && fixedLength(type) === null)) return null;
  const pointer = shownPointer(node);
  if (pointer === null) return null;
  const { child } = pointer.type as PointerType;
  if ((fixedLength(type) ?? sizeOf(child)) !== sizeOf(child)) return null;
  return intrinsic("encode", type, node.span, [dereference(pointer, child)]);
}

/** The value that an `encode` in the node reads. */
function encodedIn(node: Expression): Expression {
  return node.kind === "intrinsic" ? node.operands[0]! : encodedIn(childrenOf(node)[0]!);
}

export function copyBytes(program: Lowering): void {
  const { reachable, analyses } = program;
  /** The callee must only read the bytes, and the value must stay as it is until the callee returns. */
  const copyArgument = (call: Call, argument: Expression, index: number): Expression => {
    const callee = directCallee(call);
    const copied = callee && !holdsPointer(call.type) ? snapshotOf(argument) : null;
    const parameter = callee?.parameters[index];
    if (copied === null || callee === null || parameter === undefined || isForeignFunction(callee))
      return argument;
    const fate = analyses.pointsTo().fateOfValue(parameter);
    const isOnlyRead = isPreludeFunction(callee)
      ? isSlice(parameter.type) && parameter.type.isConst
      : (fate & ~Fate.passed) === 0;
    if (!isOnlyRead) return argument;
    return analyses.effects().mayChange(encodedIn(copied), call.arguments.slice(index + 1), callee)
      ? argument
      : copied;
  };

  // The analyses must see the trees as they were, so nothing changes until all is decided.
  const changes: (() => void)[] = [];
  for (const [, body] of bodiesOf(reachable)) {
    forEachNode(body, (node) => {
      if (node.kind === "call") {
        const values = node.arguments.map((each, index) => copyArgument(node, each, index));
        if (values.some((each, index) => each !== node.arguments[index]))
          changes.push(() => update(node, { arguments: values }));
      }
      // `toBytes` returns `asBytes(&value).*`, which reads the bytes at once.
      const read = node.kind === "return" || node.kind === "declare" ? node.value : null;
      const pointer = read?.kind === "dereference" ? snapshotOf(read.pointer) : null;
      if (read?.kind === "dereference" && pointer !== null)
        changes.push(() => update(read, { pointer }));
    });
  }
  if (changes.length === 0) return;
  for (const change of changes) change();
  program.reachable = findStillReachable(program.checked, program.roots, reachable);
  reanalyse(program);
}
