/** Brings one checked body into the form that the analyses and the emitter expect. */
import { types } from "../check/model/intern.js";
import type { Block, Call, Constant, Expression, Local } from "../check/model/nodes.js";
import type { CheckedProgram, FunctionInstance, Namespace } from "../check/model/program.js";
import { isComptimeOnly } from "../check/model/queries.js";
import type { Type } from "../check/model/types.js";
import type { ByteString } from "../syntax/source.js";
import { pointerIn } from "../ir/casts.js";
import { isGlobal, isScalar, isSmall, type ConstantExpander } from "../ir/constants.js";
import { rewriteFormatCall } from "./optional/format-templates.js";
import { wyhashCall } from "../analysis/hash-maps.js";
import {
  isOnlyStoredThrough,
  splitAssignment,
  splitDestructuring,
} from "./required/build-in-place.js";
import { inlineKnownCall } from "./optional/inline-known-calls.js";
import { addressCast, linkedCall } from "./required/link-externs.js";
import { poolLocalArrays, splitLocalArrays } from "./optional/split-arrays.js";
import { coerce, constant, intrinsic, isUndefined, type IntrinsicName } from "../ir/build.js";
import { isArrayLike } from "../ir/forms.js";
import { shareReads } from "./optional/share-reads.js";
import { snapshotArguments, snapshotOf } from "./optional/copy-bytes.js";
import { findTables } from "./optional/hoist-tables.js";
import { markTailCalls } from "./required/mark-tail-calls.js";
import { directCallee, forEachNode, mapChildren, rootOf } from "../ir/walk.js";

/** Functions of the `mem/adoption.zig` overlay, whose run-time calls go to the prelude. */
const ALLOCATOR_INTRINSICS: readonly IntrinsicName[] = [
  "adoptOne",
  "adoptMany",
  "adoptSlots",
  "readopt",
  "receiptOfOne",
  "receiptOfMany",
  "takeSpare",
  "keepSpare",
];

function allocatorIntrinsic(call: Call): Expression | null {
  const callee = directCallee(call);
  if (callee?.namespace.file.relativePath !== "mem/adoption.zig") return null;
  const name = ALLOCATOR_INTRINSICS.find((each) => each === callee.name);
  if (name === undefined || callee.namespace.file.moduleName !== "std") return null;
  return intrinsic(name, call.type, call.span, call.arguments);
}

/** The type whose spare objects the node takes or keeps, if it is such a call. */
function sparedType(node: Expression): Type | null {
  const call = node.kind === "call" ? allocatorIntrinsic(node) : null;
  if (call?.kind !== "intrinsic" || !call.name.endsWith("Spare")) return null;
  return pointerIn(call.name === "takeSpare" ? call.type : call.operands[1]!.type)!.child;
}

/** `_ = &x` only tells Zig that `x` is not comptime-known, and `_ = x` that it is used. */
function isIdle(statement: Expression): boolean {
  switch (statement.kind) {
    case "constant":
    case "local":
    case "global":
      return true;
    case "address":
      return isIdle(statement.place);
    case "field":
      return statement.base.type.kind === "struct" && isIdle(statement.base);
    case "call": {
      const callee = directCallee(statement);
      const [test] = statement.arguments;
      return (
        callee?.name === "assert" &&
        callee.namespace.file.moduleName === "std" &&
        test?.kind === "constant" &&
        test.value.kind === "bool" &&
        test.value.value
      );
    }
    case "aggregate":
      return statement.entries.every((entry) => isIdle(entry.value));
    default:
      return false;
  }
}

/** A function that ends with `try f();` returns what `f` does. */
function returnLastTry(body: Block, result: Type): Block {
  const last = body.statements.at(-1);
  if (
    last?.kind !== "try" ||
    last.type.kind !== "void" ||
    result.kind !== "error_union" ||
    result.payload.kind !== "void"
  )
    return body;
  if (body.statements.some((statement) => statement.kind === "defer")) return body;
  const exit: Expression = {
    kind: "return",
    type: types.noreturn,
    span: last.span,
    value: coerce(last.operand, result),
  };
  return { ...body, type: types.noreturn, statements: [...body.statements.slice(0, -1), exit] };
}

export function rewriteBody(
  instance: FunctionInstance,
  body: Block,
  program: CheckedProgram,
  expander: ConstantExpander,
  visibleTypes: ReadonlySet<Type>,
): Block {
  const used = new Set<Local>();
  const addressed = new Set<Local>();
  forEachNode(body, (node) => {
    if (node.kind === "local") used.add(node.local);
    if (node.kind === "constant" && node.origin !== null && !isGlobal(node.origin))
      used.add(node.origin);
    if (node.kind !== "address") return;
    const root = rootOf(node.place);
    if (root.kind === "local") addressed.add(root.local);
  });
  const namespace: Namespace = instance.namespace;
  const declared = new Set<Local>();
  const slots = new Set<Local>();
  const tables = findTables(instance, body);
  const hoist = ({ value, span }: Constant, name: ByteString | null): Expression =>
    expander.hoist(value, value, { namespace, span }, name);

  const visit = (node: Expression): Expression => {
    switch (node.kind) {
      case "constant":
        return tables.written.has(node)
          ? hoist(node, tables.written.get(node)!)
          : expander.expand(node, namespace, declared);
      case "call": {
        const replacement =
          rewriteFormatCall(node, program) ??
          allocatorIntrinsic(node) ??
          linkedCall(node, program) ??
          wyhashCall(node) ??
          inlineKnownCall(node, (local) => addressed.has(local));
        if (replacement !== null) return visit(replacement);
        snapshotArguments(node);
        break;
      }

      case "if": {
        // JavaScript may hold on to an object after it is destroyed, so that one is not used again.
        const spared = sparedType(node.condition.operand);
        if (spared !== null && visibleTypes.has(spared))
          return constant({ kind: "void", type: types.void }, node.span);
        break;
      }
      case "return":
        // `toBytes` returns `asBytes(&value).*`.
        if (node.value?.kind === "dereference")
          Object.assign(node.value, {
            pointer: snapshotOf(node.value.pointer) ?? node.value.pointer,
          });
        break;
      case "assign": {
        const { type } = node.value;
        if (isUndefined(node.value) && type.kind === "optional" && type.child.kind !== "pointer") {
          // In Zig the flag of an undefined optional reads as set, and `x.? = …` relies on that.
          const payload = constant({ kind: "undefined", type: type.child }, node.span);
          return visit({ ...node, value: intrinsic("wrap", type, node.span, [payload]) });
        }
        const split = splitAssignment(node, (local) => addressed.has(local), slots);
        if (split !== null) return visit(split);
        break;
      }
      case "destructure": {
        const split = splitDestructuring(node);
        if (split !== null) return visit(split);
        break;
      }
      case "builtin":
        if (addressCast(node) !== null) return visit(addressCast(node)!);
        // The mask is spelled out lane by lane, so it must stay a constant.
        if (node.name === "shuffle")
          return {
            ...node,
            operands: node.operands.map((each, index) => (index === 2 ? each : visit(each))),
          };
        break;
      case "for":
        for (const { capture } of node.inputs) {
          if (capture?.byPointer && isOnlyStoredThrough(capture.local, node.body))
            slots.add(capture.local);
        }
        // A short array in a loop's head is written there, however much is in it.
        for (const input of node.inputs) {
          const list = input.kind === "elements" ? input.operand : null;
          if (
            list?.kind !== "constant" ||
            list.origin !== null ||
            tables.written.has(list) ||
            list.type.kind !== "array" ||
            list.type.length > 16 ||
            isArrayLike(list.type.child) ||
            node.inputs.length > 1
          )
            continue;
          Object.assign(input, {
            operand: expander.build(list.value, { namespace, span: list.span }),
          });
        }
        break;
      case "declare": {
        const { local, value } = node;
        if (!local.isConst || value.kind !== "constant") break;
        const isKept = used.has(local) && (isScalar(value.value) || !isComptimeOnly(local.type));
        if (!isKept) return constant({ kind: "void", type: types.void }, node.span);
        const isHoisted = !isSmall(value.value) || tables.locals.has(local);
        if (isSmall(value.value)) declared.add(local);
        if (isHoisted) return { ...node, value: hoist({ ...value, span: node.span }, local.name) };
        break;
      }
      case "block": {
        const statements = node.statements.filter((each) => !isIdle(each)).map(visit);
        return { ...node, statements: statements.filter((each) => !isIdle(each)) };
      }
      case "sequence": {
        const effects = node.effects.filter((each) => !isIdle(each)).map(visit);
        const result = visit(node.result);
        return effects.length === 0 && result.type === node.type
          ? result
          : { ...node, effects, result };
      }
      default:
        break;
    }
    mapChildren(node, visit);
    return node;
  };
  const rewritten = returnLastTry(visit(body) as Block, instance.returnType);
  markTailCalls(instance, rewritten);
  splitLocalArrays(rewritten);
  if (namespace.file.moduleName === "std") shareReads(rewritten);
  poolLocalArrays(rewritten);
  return rewritten;
}
