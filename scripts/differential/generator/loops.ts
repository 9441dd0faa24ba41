/** Loops. Each has a small fixed bound. */
import { markStatement } from "../parts.js";
import { boundedTerm, fit } from "./bounded.js";
import { runtimeCondition, runtimeValue } from "./control.js";
import { expression } from "./expressions.js";
import { findPlace, findView, observe, sliceOf, smallIndex } from "./places.js";
import { including, type Place, type Scope } from "./scope.js";
import { block, statements } from "./statements.js";
import { anyInteger, COLOUR, edge, LONGEST_SLICE, USIZE, wordInteger } from "./types.js";
import type { Integer } from "./types.js";

function counter(code: string, type: Integer, low: bigint, high: bigint): Place {
  return { code, type, isMutable: false, isCounter: true, range: { low, high } };
}

/** `first` starts each round, and the captures are shown at its end. */
export function loop(scope: Scope, head: string, captures: readonly Place[], first = ""): string {
  const { random } = scope;
  const label = scope.freshName("loop");
  const jumps = random.allows("loop jumps") ? [`break :${label}`, `continue :${label}`] : [];
  const inside = including({ ...scope, exits: [...scope.exits, ...jumps] }, ...captures);
  const body = statements(inside, 3, (end) =>
    [
      jumps.length > 0 ? markStatement(`if (${runtimeCondition(end)}) ${random.pick(jumps)};`) : "",
      ...captures.map((capture) => observe(end, capture)),
    ].join("\n"),
  );
  const otherwise = random.allows("loop else") && random.oneIn(3) ? ` else ${block(scope)}` : "";
  return `${label}: ${head} {\n${first}\n${body}\n}${otherwise}`;
}

/** A counter that starts at zero, or runs across one of the edges. */
export function countingLoop(scope: Scope): string {
  const { random } = scope;
  const name = scope.freshName("i");
  const chosen = random.oneIn(3) ? anyInteger(random) : wordInteger(random);
  const type = chosen.bits < 8 ? USIZE : chosen;
  const step = random.pick([1n, 1n, 1n, 2n, 3n]);
  const span = step * BigInt(1 + random.below(4));
  const crossing =
    edge(random, type.high - span - step) * (type.signed && random.oneIn(3) ? -1n : 1n);
  const start = random.oneIn(2) ? 0n : crossing > 2n ? crossing - 2n : crossing;
  const end = start + span;
  const limit = random.oneIn(2)
    ? String(end)
    : `${fit(random, boundedTerm(scope, type), type, { low: 0n, high: span }).code} + ${start}`;
  const counting = (from: bigint, head: string, low: bigint, high: bigint, first = ""): string =>
    `{ var ${name}: ${type.name} = ${from}; ${loop(scope, head, [counter(name, type, low, high)], first)}\nsupport.mix(${name}); }`;
  const next = `(${name} += ${step})`;
  return random.pick([
    () => counting(start, `while (${name} < ${limit}) : ${next}`, start, end - step),
    () => counting(start, `while (${name} <= ${limit}) : ${next}`, start, end),
    () => counting(start, `while (${name} != ${end}) : ${next}`, start, end - step),
    () => counting(end, `while (${name} > ${start})`, start, end - step, `${name} -= ${step};`),
    () => counting(end, `while (${name} > ${start}) : (${name} -= ${step})`, start + step, end),
    () => counting(start, `while (${name} < ${end})`, start + step, end, `${name} += ${step};`),
    () => loop(scope, `for (0..${smallIndex(scope, 3)}) |${name}|`, [counter(name, USIZE, 0n, 2n)]),
    () => {
      const from = edge(random, USIZE.high - 3n);
      const head = `for (${from}..${from + 3n}) |${name}|`;
      return loop(scope, head, [counter(name, USIZE, from, from + 2n)]);
    },
    () => {
      const index = { ...counter(name, USIZE, 0n, 1n), isCounter: false };
      return `${scope.isComptime ? "" : "inline "}for (0..2) |${name}| ${block(including({ ...scope, exits: [] }, index), () => `support.mix(${name});`)}`;
    },
  ])();
}

/** A total that grows by checked arithmetic, for as many rounds as keep it near an edge. */
export function accumulation(scope: Scope): string {
  const { random } = scope;
  const type = wordInteger(random);
  const [total, other, index] = ["total", "total", "i"].map((stem) => scope.freshName(stem));
  const goal = random.oneIn(3) ? type.high / 2n : edge(random, type.high / 4n) * 2n;
  const term = (high: bigint): string => {
    const range = { low: type.signed ? -high : 0n, high };
    const inside = including(scope, counter(index!, USIZE, 0n, 100n));
    return fit(random, boundedTerm({ ...inside, isPure: true }, type), type, range).code;
  };
  const roundsOf = (factor: number): number =>
    Math.max(Math.floor(Math.log(Number(goal)) / Math.log(factor)) - 1, 0);
  const radix = random.pick([2, 3, 10, 256]);
  const [rounds, update] = random.pick<() => [number, string]>([
    () => [4, `${total} += ${term(goal / 4n)};`],
    () => [4, `${total} = ${term(goal / 4n)} + ${total};`],
    () => [4, `${other} = ${total}; ${total} = ${other} + ${term(goal / 4n)};`],
    () => [4, `${total} = @max(${total}, ${term(goal)});`],
    () => [roundsOf(radix), `${total} = ${total} * ${radix} + ${term(BigInt(radix - 1))};`],
    () => [roundsOf(2), `${total} += ${total}; ${total} |= 1;`],
    () => [roundsOf(2), `${total} <<= 1; ${total} ^= ${term(1n)};`],
    () => [roundsOf(1.62), `${total} += ${other}; ${other} = ${total} - ${other};`],
    () => [6, `${total} = @mod(${total} * 31 + ${term(goal / 2n)}, ${goal / 64n + 1n});`],
  ])();
  const bound = goal + 8n;
  const result = counter(total!, type, type.signed ? -bound : 0n, bound);
  const count = random.oneIn(2) ? rounds : `support.hide(@as(u8, ${rounds}))`;
  return `{ var ${total}: ${type.name} = 1; var ${other}: ${type.name} = 1;
for (0..${count}) |${index}| { ${update} }
support.mix(${total}); support.mix(${other}); ${statements(including(scope, result), 2)} }`;
}

export function elementLoop(scope: Scope): string | null {
  const { random } = scope;
  const [name, second] = [scope.freshName("item"), scope.freshName("item")];
  const index = counter(scope.freshName("i"), USIZE, 0n, LONGEST_SLICE);
  const view = findView(scope);
  if (!view) return null;
  const copy = { code: name, type: view.child, isMutable: false };
  const pointer = { code: `${name}.*`, type: view.child, isMutable: true };
  const items = sliceOf(scope, view);
  return random.choose({
    "by value": () => loop(scope, `for (${items}) |${name}|`, [copy]),
    "by pointer": () => loop(scope, `for (${items}) |*${name}|`, [pointer]),
    "with index": () => loop(scope, `for (${items}, 0..) |${name}, ${index.code}|`, [copy, index]),
    "in pairs": () => {
      const head = `for (${view.code}[1..], ${view.code}[0 .. ${view.code}.len - 1]) |*${name}, ${second}|`;
      return loop(scope, head, [pointer, { ...copy, code: second }]);
    },
    iterators: () => {
      const iterator = scope.freshName("iterator");
      const head = `while (${iterator}.next()) |${name}|`;
      return `{ var ${iterator}: support.Iterator(${view.child.name}) = .{ .items = ${items} }; ${loop(scope, head, [pointer])} }`;
    },
    "many-pointers": () => {
      const [many, end] = [scope.freshName("many"), scope.freshName("end")];
      const head = `while (${many} != ${end}) : (${many} += 1)`;
      const body = loop(scope, head, [{ ...pointer, code: `${many}[0]` }]);
      return `{ var ${many} = ${view.code}.ptr; const ${end} = ${many} + ${view.code}.len; ${body} }`;
    },
    "over arrays": () => {
      const array = findPlace(scope, ({ type, isMutable }) => isMutable && type.kind === "array");
      if (!array || array.type.kind !== "array") return null;
      const type = array.type.child;
      if (random.oneIn(2))
        return loop(scope, `for (&${array.code}) |*${name}|`, [{ ...pointer, type }]);
      return loop(scope, `for (${runtimeValue(scope, array.type)}) |${name}|`, [{ ...copy, type }]);
    },
  });
}

export function labelledSwitch(scope: Scope): string {
  const label = scope.freshName("state");
  const onward = (to: string): string =>
    block(scope, (end) => markStatement(`if (${runtimeCondition(end)}) continue :${label} ${to};`));
  return `${label}: switch (support.hide(${expression(scope, COLOUR)})) {
.red => ${onward(".green")},
.green => ${onward(".blue")},
.blue => ${block(scope)},
}`;
}
