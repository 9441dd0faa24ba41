/** Peer type resolution: the one type to which several expressions can all be coerced. */
import type { Span } from "../../syntax/source.js";
import { fail, note, quoted } from "../core/errors.js";
import { resultOf } from "../core/nodes.js";
import { partOf, undefinedValue } from "../core/values.js";
import {
  arrayType,
  errorUnionType,
  optionalType,
  tupleType,
  types,
  vectorType,
} from "../model/intern.js";
import type { Expression } from "../model/nodes.js";
import { valueKey } from "../model/queries.js";
import type { ErrorSetType, FloatType, IntegerType, StructType, Type } from "../model/types.js";
import type { Value } from "../model/values.js";
import { peerErrorSet } from "../types/error-sets.js";
import { isFloat, isInteger, isNumber, isTuple } from "../types/properties.js";
import { mismatchInMemory, sameSentinel } from "./in-memory.js";
import { floatHoldsEveryValue } from "./numbers.js";
import { peerPointer } from "./peer-pointers.js";

export interface Peer {
  readonly type: Type;
  readonly value: Value | null;
}

export function resolvePeers(expressions: readonly Expression[], span: Span): Type {
  const first = expressions[0]!.type;
  if (expressions.every((expression) => expression.type === first)) return first;
  if (expressions.length === 2) {
    // An integer beside a literal is most of what comptime arithmetic asks about.
    const other = expressions[1]!.type;
    if (first.kind === "integer" && other.kind === "comptime_int") return first;
    if (first.kind === "comptime_int" && other.kind === "integer") return other;
  }
  const peers = expressions.map((expression): Peer => {
    const result = resultOf(expression);
    return { type: result.type, value: result.kind === "constant" ? result.value : null };
  });
  const type = peerType(peers);
  if (type !== null) return type;
  let second = 1;
  while (peerType(peers.slice(0, second + 1)) !== null) second++;
  const partner = peers.findIndex((peer) => peerType([peer, peers[second]!]) === null);
  const pair = [
    expressions[partner === -1 || partner > second ? 0 : partner]!,
    expressions[second]!,
  ];
  return fail(
    span,
    `incompatible types: ${pair.map((each) => quoted(each.type)).join(" and ")}`,
    pair.map((each) => note(each.span, `type ${quoted(each.type)} here`)),
  );
}

function payloadOf({ type, value }: Peer): Peer {
  if (type.kind !== "optional" && type.kind !== "error_union") return { type, value };
  const inner = type.kind === "optional" ? type.child : type.payload;
  const payload = value?.kind === "payload" ? value.payload : value && undefinedValue(inner);
  return { type: inner, value: payload };
}

/** Of two types that differ only as `const` or an error set makes them, the more general. */
export function commonInMemory(first: Type, second: Type, isMutable: boolean = false): Type | null {
  if (mismatchInMemory(first, second, isMutable) === null) return first;
  return mismatchInMemory(second, first, isMutable) === null ? second : null;
}

export function peerType(all: readonly Peer[]): Type | null {
  const peers = all.filter(({ type }) => type.kind !== "noreturn" && type.kind !== "undefined");
  if (peers.length === 0) {
    return all.some(({ type }) => type.kind === "undefined") ? types.undefined : types.noreturn;
  }
  const first = peers[0]!.type;
  if (peers.every(({ type }) => type === first)) return first;
  if (peers.every(({ type }) => isNumber(type))) return peerNumber(peers);
  const has = (kind: Type["kind"]): boolean => peers.some(({ type }) => type.kind === kind);
  if (has("error_set") || has("error_union")) return peerError(peers);
  const hasCPointer = peers.some(({ type }) => type.kind === "pointer" && type.size === "c");
  if (hasCPointer)
    return peerPointer(
      peers.filter(({ type }) => type.kind !== "null" && !isInteger(type)).map(payloadOf),
    );
  if (has("null") || has("optional")) {
    const child = peerType(peers.filter(({ type }) => type.kind !== "null").map(payloadOf));
    return child && optionalType(child);
  }
  if (has("vector") || has("array")) return peerList(peers, has("vector"));
  if (has("pointer")) return peerPointer(peers);
  if (has("enum") || has("union")) return peerTagged(peers);
  if (peers.every(({ type }) => isTuple(type))) return peerTuple(peers);
  if (!has("function")) return null;
  return peers.reduce<Type | null>((type, peer) => type && commonInMemory(type, peer.type), first);
}

function peerError(peers: readonly Peer[]): Type | null {
  let set: ErrorSetType | null = null;
  for (const { type } of peers) {
    const own = type.kind === "error_union" ? type.errorSet : type;
    if (own.kind === "error_set") set = set === null ? own : peerErrorSet(set, own);
  }
  const payloads = peers
    .filter(({ type }) => type.kind !== "error_set")
    .map((peer) => (peer.type.kind === "error_union" ? payloadOf(peer) : peer));
  if (payloads.length === 0) return set;
  const payload = peerType(payloads);
  return payload && errorUnionType(set!, payload);
}

function widest<Number extends IntegerType | FloatType>(list: readonly Number[]): Number | null {
  return list.reduce<Number | null>(
    (best, type) => (best && best.bits >= type.bits ? best : type),
    null,
  );
}

function peerNumber(peers: readonly Peer[]): Type | null {
  const list = peers.map(({ type }) => type);
  if (list.some(isFloat)) {
    const float = widest(list.filter((type) => type.kind === "float"));
    const fits = ({ type, value }: Peer): boolean =>
      type.kind !== "integer" ||
      value !== null ||
      (float !== null && floatHoldsEveryValue(float, type));
    return peers.every(fits) ? (float ?? types.comptimeFloat) : null;
  }
  const integers = list.filter((type) => type.kind === "integer");
  const signed = widest(integers.filter((type) => type.signed));
  const unsigned = widest(integers.filter((type) => !type.signed));
  if (signed === null || unsigned === null) return signed ?? unsigned;
  if (signed.bits > unsigned.bits) return signed;
  // With a constant among them, the widest type is tried and the coercion decides.
  if (peers.every(({ value }) => value === null)) return null;
  if (unsigned.bits > signed.bits) return unsigned;
  return list.indexOf(signed) < list.indexOf(unsigned) ? signed : unsigned;
}

function peerList(peers: readonly Peer[], isVector: boolean): Type | null {
  let length: number | null = null;
  let sentinel: Value | null | undefined;
  const children: Peer[] = [];
  for (const { type, value } of peers) {
    const isList = type.kind === "array" || type.kind === "vector";
    if (!isList && !isTuple(type)) return null;
    const own = isList ? type.length : (type as StructType).fields.length;
    if ((length ??= own) !== own) return null;
    if (!isList) continue;
    children.push({ type: type.child, value: value && undefinedValue(type.child) });
    const end = type.kind === "array" ? type.sentinel : null;
    sentinel = sentinel === undefined || sameSentinel(sentinel, end) ? end : null;
  }
  if (isVector) {
    const child = peerType(children);
    const isDense = peers.some(({ type }) => type.kind === "vector" && type.isDense);
    return child && vectorType(length!, child, isDense);
  }
  const child = children.reduce<Type | null>(
    (type, peer) => type && commonInMemory(type, peer.type),
    children[0]!.type,
  );
  return child && arrayType(length!, child, sentinel ? { ...sentinel, type: child } : null);
}

function peerTagged(peers: readonly Peer[]): Type | null {
  let found: Type | null = null;
  for (const { type } of peers) {
    if (type.kind === "enum_literal" || type === found) continue;
    if (type.kind !== "enum" && type.kind !== "union") return null;
    if (found === null || (type.kind === "union" && type.tagType === found)) found = type;
    else if (found.kind !== "union" || found.tagType !== type) return null;
  }
  return found;
}

function peerTuple(peers: readonly Peer[]): Type | null {
  const tuples = peers.map(({ type }) => type as StructType);
  const { length } = tuples[0]!.fields;
  if (tuples.some((tuple) => tuple.fields.length !== length)) return null;
  const elements = [];
  for (let index = 0; index < length; index++) {
    const fields = tuples.map((tuple) => tuple.fields[index]!);
    const type = peerType(
      fields.map((field, at) => {
        const whole = peers[at]!.value;
        return { type: field.type, value: whole ? partOf(whole, index) : field.defaultValue };
      }),
    );
    if (type === null) return null;
    const value = fields.find((field) => field.type === type)?.defaultValue ?? null;
    const agrees = (other: Value | null): boolean =>
      other !== null &&
      value !== null &&
      (valueKey(other) === valueKey(value) || sameSentinel(other, value));
    elements.push({
      type,
      value: fields.every((field) => agrees(field.defaultValue)) ? value : null,
    });
  }
  return tupleType(elements);
}
