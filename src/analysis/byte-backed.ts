/**
 * Which types lie in bytes wherever they are allocated or cast. An object cannot stand in for memory
 * that the program also sees in another way, so these are views, and the bytes are the only truth.
 */
import { hasDefinedLayout } from "../check/layout.js";
import { directCallee } from "../check/model/children.js";
import type { Expression, Local } from "../check/model/nodes.js";
import type { Global, Namespace } from "../check/model/program.js";
import type { PointerType, Type } from "../check/model/types.js";
import { castKind, pointerIn } from "../ir/casts.js";
import { isGlobal } from "../ir/constants.js";
import {
  elementOf,
  holdsPointer,
  isObject,
  partsOf,
  preludeStructName,
  storageOf,
} from "../ir/forms.js";
import { bodiesOf, type Reachable } from "../ir/program.js";
import { Variables } from "../ir/variables.js";
import { fieldAt, forEachNode, rootOf } from "../ir/walk.js";
import { knownContainer, knownDeclaration, knownFile } from "../std/known.js";
import type { Span } from "../syntax/source.js";
import { TypeUsage } from "./type-usage.js";

/** Whether a pointer into a value of plain numbers may be cast, which would move all its neighbours into bytes. */
function hasCastPart(type: Type, types: TypeUsage): boolean {
  const isCast = (part: Type): boolean =>
    (types.isLocated(part) && types.isCastFrom(part)) || partsOf(part).some(isCast);
  return isObject(type) && types.isAddressed(type) && !holdsPointer(type) && isCast(type);
}

/** Such a cast looks at memory that is in use. One inside an allocator or a container only finds room. */
function castTypes(node: Expression, { file }: Namespace, types: TypeUsage): Type[] {
  if (node.kind !== "builtin" || node.name !== "ptrCast") return [];
  const [from, to] = [pointerIn(node.operands[0]!.type), pointerIn(node.type)];
  if (from === null || to === null || castKind(from, to) !== "memory") return [];
  const findsRoom = file.moduleName === "std" && knownFile(file) !== "mem.zig";
  if (findsRoom) return to.size === "many" && hasCastPart(to.child, types) ? [to.child] : [];
  const isNumbers = (pointer: PointerType): boolean =>
    storageOf(elementOf(pointer) ?? pointer.child) !== null;
  if (isNumbers(from)) return [to.child];
  // One object can still move into bytes when it is first cast. A whole run of them would be ruinous.
  return isNumbers(to) && (from.size !== "one" || hasDefinedLayout(from.child)) ? [from.child] : [];
}

/** The variable that holds the buffer, or a constant pointer to it. */
function bufferOf(argument: Expression): Local | Global | null {
  if (argument.kind === "coerce") return bufferOf(argument.operand);
  if (argument.kind === "slice") return bufferOf(argument.base);
  const root = argument.kind === "address" ? rootOf(argument.place) : null;
  return root?.kind === "local" ? root.local : root?.kind === "global" ? root.global : null;
}

interface Allocation {
  readonly type: Type;
  readonly isPooled: boolean;
}

function allocationAt(node: Expression, { file }: Namespace): Allocation | null {
  if (node.kind !== "intrinsic" || (node.name !== "adoptOne" && node.name !== "adoptMany"))
    return null;
  const isPooled = knownFile(file) === "heap/memory_pool.zig";
  return isPooled || knownFile(file) === "mem/Allocator.zig"
    ? { type: pointerIn(node.type)!.child, isPooled }
    : null;
}

/** Each type, with the code that makes it so. */
export function findByteBacked(
  reachable: Reachable,
  variables: Variables,
  types: TypeUsage,
): Map<Type, Span> {
  const found = new Map<Type, Span>();
  const allocations: Allocation[] = [];
  const compared = new Map<Type, Span>();
  /** Where an allocator gets a buffer that the program may read, and where it has one of its own. */
  const sites: { sharedBuffer?: Span; ownAllocator?: Span } = {};
  const visit = (tree: Expression, namespace: Namespace): void =>
    forEachNode(tree, (node) => {
      for (const type of castTypes(node, namespace, types))
        if (!found.has(type)) found.set(type, node.span);
      const allocation = allocationAt(node, namespace);
      if (allocation !== null) allocations.push(allocation);
      if (node.kind === "comparison" && node.right.kind !== "constant") {
        const pointer = pointerIn(node.left.type);
        if (pointer !== null) compared.set(pointer.child, node.span);
      }
      if (namespace.file.moduleName === "std") return;
      if (node.kind === "aggregate" && preludeStructName(node.type) === "AllocatorVTable")
        sites.ownAllocator ??= node.span;
      if (
        node.kind === "call" &&
        knownDeclaration(directCallee(node)) === "heap/FixedBufferAllocator.zig init"
      ) {
        const buffer = bufferOf(node.arguments[0]!);
        const facts = buffer && variables.of(buffer);
        const isPrivate = buffer !== null && !isGlobal(buffer) && facts?.uses === 1;
        if (!isPrivate) sites.sharedBuffer ??= node.span;
      }
      const holder =
        node.kind === "field" && node.base.type.kind === "struct" ? node.base.type.namespace : null;
      if (
        knownContainer(holder) === "heap/FixedBufferAllocator.zig" &&
        fieldAt(node)?.type.kind === "pointer"
      )
        sites.sharedBuffer ??= node.span;
    });
  for (const [{ namespace }, body] of bodiesOf(reachable)) visit(body, namespace);
  for (const [{ namespace }, initial] of reachable.globals)
    if (initial !== null) visit(initial, namespace);

  for (const { type, isPooled } of allocations) {
    const cause =
      sites.sharedBuffer ??
      (hasDefinedLayout(type) ? sites.ownAllocator : undefined) ??
      // A pool hands out one place again and again, which only the place itself can show.
      (isPooled ? compared.get(type) : undefined);
    if (cause !== undefined && !found.has(type)) found.set(type, cause);
  }
  // What JavaScript makes is a plain object, and what it is given should be one too.
  for (const type of found.keys())
    if (types.exposed.has(type) && !hasDefinedLayout(type)) found.delete(type);
  return found;
}
