/** Statements that pass a safety check, or fail it, by the least margin. */
import { rangeOf } from "./bounded.js";
import { findRepeatable, findView } from "./places.js";
import type { Scope } from "./scope.js";
import { edge, integer, withoutPromise, type Integer } from "./types.js";

export function recklessStatement(scope: Scope): string {
  const { random } = scope;
  // A comptime-known operand would make the failure a compile error.
  const place = findRepeatable(
    scope,
    ({ type, isMutable, isCounter }) => type.kind === "integer" && (isMutable || !!isCounter),
  );
  if (!place) return "";
  const { code } = place;
  const type = withoutPromise(place.type as Integer);
  const { low, high } = rangeOf(place);
  const excess = random.pick([0n, 1n, 1n]);
  const fitting = (value: bigint): bigint => (value > type.high ? type.high : value);
  const index = `@intCast(${code})`;
  const view = findView(scope)?.code;
  const size = (high > -low ? high : -low) || 1n;
  const narrower = integer(random.oneIn(2), Math.max(size.toString(2).length - random.below(2), 2));
  const value = random.pick([
    `${code} + ${fitting(type.high - high + excess)}`,
    `${code} - ${fitting(low - type.low + excess)}`,
    `${code} * ${fitting(type.high / size + excess)}`,
    `${code} * ${code}`,
    `@as(${narrower.name}, @intCast(${code}))`,
    `@divTrunc(${edge(random, type.high)}, ${code})`,
    `([_]u8{ 1, 2, 3 })[${index}]`,
    ...(view ? [`${view}[${index}]`, `${view}[${index}..]`] : []),
  ]);
  return `{ support.report(); support.mix(${value}); }`;
}
