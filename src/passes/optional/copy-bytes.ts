/**
 * Bytes that are only read, and at once, need not stay in step with the value that they came from.
 * A copy of them is far cheaper than moving the value into bytes for good.
 *
 *     hasher.update(std.mem.asBytes(&key))   →   hasher.update(encode(key))
 */
import { sizeOf } from "../../check/layout.js";
import { types } from "../../check/model/intern.js";
import type { Call, Expression } from "../../check/model/nodes.js";
import type { PointerType, Type } from "../../check/model/types.js";
import { coerce, dereference, intrinsic } from "../../ir/build.js";
import {
  elementOf,
  fixedLength,
  isArrayLike,
  isSlice,
  partsOf,
  pointerForm,
} from "../../ir/forms.js";
import { directCallee } from "../../ir/walk.js";

function holdsPointer(type: Type): boolean {
  return type.kind === "pointer" || partsOf(type).some(holdsPointer);
}

/** The single pointer whose bytes the node shows. */
function pointerBehind(node: Expression): Expression | null {
  if (node.kind === "coerce") return pointerBehind(node.operand);
  const callee = node.kind === "call" ? directCallee(node) : null;
  const isAsBytes = callee?.name === "asBytes" && callee.namespace.file.moduleName === "std";
  const operand = isAsBytes
    ? (node as Call).arguments[0]
    : node.kind === "builtin" && node.name === "ptrCast"
      ? node.operands[0]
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
  const pointer = pointerBehind(node);
  if (pointer === null) return null;
  const { child } = pointer.type as PointerType;
  if ((fixedLength(type) ?? sizeOf(child)) !== sizeOf(child)) return null;
  return intrinsic("encode", type, node.span, [dereference(pointer, child)]);
}

/** Std keeps bytes that it is given only as a container's key or item, whose type has a name. */
function mayKeep(call: Call, index: number): boolean {
  const callee = directCallee(call);
  if (callee?.namespace.file.moduleName !== "std" || callee.node.kind !== "function") return true;
  const name = callee.parameters[index]?.name;
  return (
    callee.node.parameters.find((each) => each.name?.text === name)?.type?.kind === "identifier"
  );
}

/** Replaces the arguments that the callee can only read, and cannot hand back. */
export function snapshotArguments(call: Call): void {
  if (
    !call.arguments.some(
      (each) =>
        each.type.kind === "pointer" && each.type.isConst && elementOf(each.type) === types.u8,
    )
  )
    return;
  if (holdsPointer(call.type)) return;
  const values = call.arguments.map((each, index) =>
    each.type.kind === "pointer" && each.type.isConst && !mayKeep(call, index)
      ? (snapshotOf(each) ?? each)
      : each,
  );
  Object.assign(call, { arguments: values });
}
