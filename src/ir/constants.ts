/**
 * Turns compound comptime values into ordinary nodes, so that later passes see every pointer and
 * struct that the program holds. What stays a constant has no structure that matters to them:
 * scalars, arrays of numbers, string literals, functions and `undefined`.
 *
 *     const p: *const Point = comptime &origin;   →   address(global origin)
 */
import { pointerType, types } from "../check/model/intern.js";
import type { Constant, Expression, GlobalReference, Local } from "../check/model/nodes.js";
import type { Global, Namespace } from "../check/model/program.js";
import { isComptimeOnly, targetKey, valueKey } from "../check/model/queries.js";
import type { Field, PointerType, Type } from "../check/model/types.js";
import type { PointerValue, SliceValue, Target, Value } from "../check/model/values.js";
import { CompileError } from "../syntax/diagnostic.js";
import type { ByteString, Span } from "../syntax/source.js";
import type * as syntax from "../syntax/tree.js";
import {
  addressOf,
  castPointer,
  coerce,
  constant,
  intrinsic,
  readLocal,
  usizeConstant,
} from "./build.js";
import {
  elementOf,
  fixedLength,
  isArrayLike,
  isObject,
  isPacked,
  isWrapper,
  payloadOf,
  storageOf,
} from "./forms.js";

/** A constant with more scalars than this is made once, not at each use. */
const INLINE_LIMIT = 48;
/** Each slice of a literal repeats the literal in the output, so a longer one is cut up instead. */
const LONGEST_SHARED_LITERAL = 200;
/** Where comptime-only values seem to be: below the addresses that the prelude hands out. */
const COMPTIME_ADDRESSES = 0x1000_0000n;

/** Through a pointer, run time may read the ordinary fields of a comptime-only struct, and no more. */
function isUnreadable(type: Type): boolean {
  if (type.kind === "array") return isUnreadable(type.child);
  return isComptimeOnly(type) && type.kind !== "struct";
}

export function isGlobal(origin: Global | Local): origin is Global {
  return "namespace" in origin;
}

export function elementValue(value: Value, index: number, type: Type): Value {
  if (value.kind === "aggregate") return value.elements[index]!;
  if (value.kind === "repeated") return value.element;
  if (value.kind === "bytes")
    return { kind: "integer", type, value: BigInt(value.bytes.charCodeAt(index)) };
  return { kind: "undefined", type };
}

/** The bytes of an array of `u8`, if all are defined. */
export function bytesOfArray(value: Value): ByteString | null {
  if (value.kind === "bytes") return value.bytes;
  if (value.kind !== "aggregate" || value.type.kind !== "array" || value.type.child !== types.u8)
    return null;
  let text = "";
  for (const element of value.elements) {
    if (element.kind !== "integer") return null;
    text += String.fromCharCode(Number(element.value));
  }
  return text;
}

/** What a pointer shows, if it points into nameless constant text. */
export function stringOf(value: Value): ByteString | null {
  if (value.kind !== "pointer" && value.kind !== "slice") return null;
  if (elementOf(value.type) !== types.u8) return null;
  const { target } = value;
  const [whole, from] = target.kind === "element" ? [target.parent, target.index] : [target, 0];
  if (whole.kind !== "allocation" || whole.type.kind !== "array") return null;
  const { sentinel } = whole.type;
  if (sentinel !== null && (sentinel.kind !== "integer" || sentinel.value !== 0n)) return null;
  const stored = whole.allocation.value;
  // An array that is written as numbers reads better as numbers.
  if (stored.kind !== "bytes" && value.kind === "pointer" && sentinel === null) return null;
  const text = bytesOfArray(stored);
  if (text === null) return null;
  const length = value.kind === "slice" ? value.length : fixedLength(value.type);
  if (length === null) return from === 0 ? text : null;
  const pointer = value.type as PointerType;
  const endsWith = pointer.child.kind === "array" ? pointer.child.sentinel : pointer.sentinel;
  if (from + length > text.length || (endsWith !== null && from + length !== text.length))
    return null;
  return text.slice(from, from + length);
}

/** A slice of a string literal keeps its place in it, which pointer arithmetic can show. */
function isPartOfLiteral(value: PointerValue | SliceValue): boolean {
  const { target } = value;
  const whole = target.kind === "element" ? target.parent : target;
  if (whole.kind !== "allocation" || whole.type.kind !== "array" || whole.type.sentinel === null)
    return false;
  return whole.type.length <= LONGEST_SHARED_LITERAL && stringOf(value)!.length < whole.type.length;
}

function weigh(value: Value, limit: number): number {
  if (value.kind === "payload" || value.kind === "union") return weigh(value.payload, limit);
  if (value.kind === "bytes") return value.bytes.length;
  if (value.kind !== "aggregate" || isPacked(value.type)) return 1;
  let weight = 0;
  for (const element of value.elements) if ((weight += weigh(element, limit)) > limit) break;
  return weight;
}

export function isSmall(value: Value, limit = INLINE_LIMIT): boolean {
  return weigh(value, limit) <= limit;
}

/** Whether the value is a number, a bool, an enum or the like, which has no identity. */
export function isScalar(value: Value): boolean {
  if (value.kind === "aggregate" || value.kind === "union") return isPacked(value.type);
  return !["payload", "bytes", "repeated", "pointer", "slice"].includes(value.kind);
}

function holdsDefault(field: Field, value: Value): boolean {
  try {
    const preset = field.defaultValue;
    return (
      preset !== null &&
      (preset === value || (isSmall(value) && valueKey(preset) === valueKey(value)))
    );
  } catch (thrown) {
    // Zig never looks at a default that nothing uses, so a fault in it is no fault here.
    if (thrown instanceof CompileError) return false;
    throw thrown;
  }
}

/** Where an expansion stands, which is where the globals that it makes are put. */
export interface Site {
  readonly namespace: Namespace;
  readonly span: Span;
}

export class ConstantExpander {
  private readonly hoisted = new Map<object | number, Global>();
  private readonly addresses = new Map<string, bigint>();
  /** The globals that stand for nameless memory. */
  readonly nameless = new Set<Global>();

  /** `declared` holds the comptime-known locals that the function declares. */
  expand(node: Constant, namespace: Namespace, declared: ReadonlySet<Local>): Expression {
    const { value, origin, span } = node;
    const site = { namespace, span };
    if (isScalar(value)) return node;
    if (origin !== null && !isComptimeOnly(origin.type) && keepsName(origin.type, node.type)) {
      if (isGlobal(origin))
        return coerce({ kind: "global", type: origin.type, span, global: origin }, node.type);
      if (declared.has(origin)) return coerce(readLocal(origin, span), node.type);
    }
    return isSmall(value)
      ? this.build(value, site)
      : this.hoist(value, value, site, origin?.name ?? null);
  }

  /** Makes the value once, as a global of its own. */
  hoist(
    identity: object | number,
    value: Value,
    site: Site,
    name: ByteString | null,
  ): GlobalReference {
    let global = this.hoisted.get(identity);
    if (global === undefined) {
      const text = name ?? describe(value.type);
      const node: syntax.Variable = {
        kind: "variable",
        file: site.span.file,
        start: site.span.start,
        end: site.span.end,
        main: site.span.main,
        name: { ...site.span, text },
        isConst: true,
        isPublic: false,
        isComptime: false,
        isThreadLocal: false,
        modifier: null,
        library: null,
        type: null,
        alignment: null,
        addressSpace: null,
        section: null,
        value: null,
      };
      global = { name: text, namespace: site.namespace, node, type: value.type, value };
      this.hoisted.set(identity, global);
      this.nameless.add(global);
    }
    return { kind: "global", type: global.type, span: site.span, global };
  }

  build(value: Value, site: Site): Expression {
    const { type } = value;
    const { span } = site;
    const isNumber = value.kind === "integer" || value.kind === "float";
    if (isUnreadable(type) && !isNumber) return constant({ kind: "undefined", type }, span);
    if (isScalar(value)) return constant(value, span);
    if (isArrayLike(type)) {
      if (storageOf(type.child) !== null) return constant(value, span);
      if (value.kind === "repeated") {
        if (value.element.kind === "undefined") return constant({ kind: "undefined", type }, span);
        return intrinsic("repeated", type, span, [this.build(value.element, site)]);
      }
    }
    switch (value.kind) {
      case "payload":
        return intrinsic("wrap", type, span, [this.build(value.payload, site)]);
      case "union": {
        const entries = [
          { index: value.fieldIndex, value: this.build(value.payload, site), isDefault: false },
        ];
        return { kind: "aggregate", type, span, entries, inPlace: false };
      }
      case "aggregate": {
        const fields = type.kind === "struct" ? type.fields : null;
        const entries = value.elements.flatMap((element, index) => {
          const field = fields?.[index];
          if (field?.isComptime) return [];
          const isDefault = field !== undefined && holdsDefault(field, element);
          return [{ index, value: this.build(element, site), isDefault }];
        });
        return { kind: "aggregate", type, span, entries, inPlace: false };
      }
      case "pointer":
      case "slice":
        return this.pointer(value, site);
      default:
        return constant(value, span);
    }
  }

  private pointer(value: PointerValue | SliceValue, site: Site): Expression {
    const { target } = value;
    const { span } = site;
    const type = value.type as PointerType;
    if (stringOf(value) !== null && !isPartOfLiteral(value)) return constant(value, span);
    if (target.kind === "function") {
      const own = pointerType({ size: "one", child: target.declaration.type, isConst: true });
      return castPointer(constant({ kind: "pointer", type: own, target }, span), type);
    }
    const length = value.kind === "slice" ? value.length : fixedLength(type);
    const element = elementOf(type);
    if (
      element === null ||
      (value.kind === "pointer" && target.type === type.child && type.size === "one")
    ) {
      return this.pointerTo(target, type, site);
    }
    const view = (base: Expression, from: number): Expression =>
      from === 0 && fixedLength(base.type) === length && length !== null
        ? castPointer(base, type)
        : intrinsic("view", type, span, [
            base,
            usizeConstant(from, span),
            usizeConstant(length ?? 0, span),
          ]);
    const [whole, from] = target.kind === "element" ? [target.parent, target.index] : [target, 0];
    if (isArrayLike(whole.type) && whole.type.child === element && !isUnreadable(element)) {
      return view(
        this.pointerTo(
          whole,
          pointerType({
            size: "one",
            child: whole.type,
            isConst: type.isConst,
            alignment: type.alignment,
          }),
          site,
        ),
        from,
      );
    }
    if (length === 0 && target.kind === "allocation" && !isComptimeOnly(element))
      return constant({ kind: "undefined", type }, span);
    const many = pointerType({
      size: type.size === "c" ? "c" : "many",
      child: element,
      isConst: type.isConst,
    });
    const start = this.pointerTo(target, many, site);
    return length === null ? castPointer(start, type) : view(start, 0);
  }

  private pointerTo(target: Target, type: PointerType, site: Site): Expression {
    const { span } = site;
    if (target.kind === "address") {
      const operands = [usizeConstant(target.address, span)];
      return { kind: "builtin", name: "ptrFromInt", type, span, operands, detail: "unchecked" };
    }
    if (target.kind === "reinterpreted") {
      const parentType = pointerType({
        size: "one",
        child: target.parent.type,
        isConst: type.isConst,
        alignment: type.alignment,
      });
      const parent = this.pointerTo(target.parent, parentType, site);
      return target.byteOffset === 0
        ? castPointer(parent, type)
        : intrinsic("offset", type, span, [parent], target.byteOffset);
    }
    if (isUnreadable(target.type) && target.kind !== "function") {
      // Such a pointer can be held and compared at run time, but never read.
      const key = targetKey(target);
      if (!this.addresses.has(key)) {
        this.addresses.set(key, COMPTIME_ADDRESSES + 4096n * BigInt(this.addresses.size));
      }
      const address = this.addresses.get(key)!;
      return this.pointerTo({ kind: "address", type: target.type, address }, type, site);
    }
    const place = this.place(target, type.isConst, site);
    // The address must ask for the alignment, or a small array would stay in its pool.
    const { isConst, alignment } = type;
    const own = pointerType({ size: "one", child: place.type, isConst, alignment });
    return castPointer({ ...addressOf(place, isConst), type: own }, type);
  }

  private place(target: Target, isConst: boolean, site: Site): Expression {
    const { span } = site;
    const { type } = target;
    switch (target.kind) {
      case "global":
        return { kind: "global", type, span, global: target.global };
      case "allocation": {
        const { value } = target.allocation;
        const text = pointerType({ size: "one", child: type, isConst: true });
        const pointer: Value = { kind: "pointer", type: text, target };
        if (stringOf(pointer) !== null)
          return { kind: "dereference", type, span, pointer: constant(pointer, span) };
        // `&.{ 1, 2 }` reads best where it stands.
        const written = "kind" in span ? (span as syntax.Node) : null;
        const isWrittenHere =
          written?.kind === "unary" &&
          written.operand.kind === "array_literal" &&
          isSmall(value, 16);
        // What the literal itself points at was written elsewhere, and has its own address.
        if (isWrittenHere) return this.build(value, { ...site, span: written.operand });
        if (fixedLength(type) === 0) return this.build(value, site);
        // Equal constants have one id, and in Zig one address.
        return this.hoist(target.allocation.id, value, site, null);
      }
      case "field":
      case "element":
      case "payload": {
        if (isUnreadable(target.parent.type))
          return this.hoist(target, valueAt(target), site, null);
        const base = this.place(target.parent, isConst, site);
        if (target.kind === "field")
          return { kind: "field", type, span, base, index: target.index };
        if (target.kind === "payload") return { kind: "unwrap", type, span, base };
        const many = pointerType({ size: "many", child: type, isConst });
        return {
          kind: "element",
          type,
          span,
          base: castPointer(addressOf(base, isConst), many),
          index: usizeConstant(target.index, span),
        };
      }
      default: {
        const pointer = this.pointerTo(
          target,
          pointerType({ size: "one", child: type, isConst }),
          site,
        );
        return { kind: "dereference", type, span, pointer };
      }
    }
  }
}

/** What is in constant memory that has no run-time form as a whole. */
function valueAt(target: Target): Value {
  const unknown: Value = { kind: "undefined", type: target.type };
  if (target.kind === "allocation") return target.allocation.value;
  if (target.kind === "global") return target.global.value ?? unknown;
  if (target.kind !== "field" && target.kind !== "element" && target.kind !== "payload")
    return unknown;
  const parent = valueAt(target.parent);
  if (parent.kind === "payload" || parent.kind === "union") return parent.payload;
  return target.kind === "payload" ? unknown : elementValue(parent, target.index, target.type);
}

/** Whether the named constant can stand for the coerced one at no cost. */
function keepsName(from: Type, to: Type): boolean {
  if (from === to) return true;
  if (isWrapper(to)) return keepsName(from, payloadOf(to));
  if (from.kind === "array" && to.kind === "array")
    return from.child === to.child && to.sentinel === null;
  return (
    from.kind === "pointer" &&
    to.kind === "pointer" &&
    elementOf(from) === elementOf(to) &&
    elementOf(to) !== null
  );
}

function describe(type: Type): string {
  if (isArrayLike(type)) return "table";
  const name = isObject(type) && "namespace" in type ? type.namespace?.name : null;
  if (!name) return "constant";
  return name === "VTable" ? "vtable" : `constant${name}`;
}
