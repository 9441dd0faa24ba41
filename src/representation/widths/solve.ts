/** Settles the size of every slot. */
import { findComponents } from "../../analysis/components.js";
import { COUNT, HUGE, NARROW_LIMIT, Use, type Graph, type Rule, type Slot } from "./slots.js";

/** How many terms of full size a running sum is taken to have. */
const TERMS_IN_A_SUM = 2 ** 14;
/** A smaller factor round a cycle is a capacity that grows, or a walk down a tree. */
const LEAST_RADIX = 8;

type RulesBySlot = Map<Slot, Rule[]>;

export function solve({ rules }: Graph): void {
  const readers: RulesBySlot = new Map();
  const writers: RulesBySlot = new Map();
  for (const rule of rules) {
    rule.inputs = rule.inputs.map((input) => input.representative);
    rule.output = rule.output.representative;
    add(writers, rule.output, rule);
    for (const input of rule.inputs) {
      add(readers, input, rule);
      if (rule.kind === "reduction") input.use(Use.other);
    }
  }
  const parsed = findParsedNumbers(rules, readers);
  accountForCycles(rules, readers);
  boundIndexes(rules, writers);
  for (const rule of parsed) rule.estimate = () => HUGE;
  const pending = new Set(rules);
  for (const rule of pending) {
    pending.delete(rule);
    const { output } = rule;
    const estimate = rule.estimate(...rule.inputs.map((input) => input.size));
    // Rounding up to a power of two bounds how often a slot can rise.
    const size = Math.min(powerOfTwoFrom(estimate), rule.limit, HUGE);
    if (output.isPinned || !(size > output.size)) continue;
    output.size = size;
    output.blame(rule.inputs.find((input) => input.cause !== null)?.cause ?? rule.site);
    for (const reader of readers.get(output) ?? []) pending.add(reader);
  }
}

function powerOfTwoFrom(size: number): number {
  const power = 2 ** Math.ceil(Math.log2(size));
  // The logarithm of a number just above 2^52 rounds to 52.
  return power < size ? 2 * power : power;
}

function add(table: RulesBySlot, slot: Slot, rule: Rule): void {
  const list = table.get(slot);
  if (list) list.push(rule);
  else table.set(slot, [rule]);
}

/**
 * A sum that feeds one of its operands is a counter or a total. One that feeds both doubles, as
 * Fibonacci numbers do; but not if it only adds up recursive calls, which take as long as they count.
 */
function accountForCycles(rules: readonly Rule[], readers: RulesBySlot): void {
  const sums = rules.filter((rule) => rule.kind === "sum");
  const components = findComponents(
    sums.map((rule) => rule.output),
    (slot) =>
      (readers.get(slot) ?? [])
        .filter((rule) => rule.kind !== "reduction" && !rule.output.isPinned)
        .map((rule) => rule.output),
  );
  for (const rule of sums) {
    const cycle = components.get(rule.output)!;
    const isFed = rule.inputs.map((input) => components.get(input) === cycle);
    if (!isFed.includes(true)) continue;
    const doubles =
      !isFed.includes(false) &&
      (cycle.some((slot) => slot.isMemory) || !cycle.some((slot) => slot.isResult));
    const total = (size: number, index: number): number =>
      isFed[index] || size <= COUNT || size >= HUGE ? size : size * TERMS_IN_A_SUM;
    // Even a counter passes the limit, or twice the limit, if it starts near enough.
    rule.estimate = (...sizes) =>
      doubles || sizes.some((size) => size >= NARROW_LIMIT)
        ? HUGE
        : Math.max(COUNT, ...sizes.map(total));
  }
}

/** The products in `n = n * 10 + digit` and `n = n << 8 | byte`, which input makes as large as it likes. */
function findParsedNumbers(rules: readonly Rule[], readers: RulesBySlot): Set<Rule> {
  const products = rules.filter((rule) => rule.kind === "product");
  const components = findComponents(
    products.map((rule) => rule.output),
    (slot) =>
      (readers.get(slot) ?? [])
        .filter(
          (rule) => rule.kind !== "reduction" && !rule.output.isPinned && !rule.output.isBoundary,
        )
        .map((rule) => rule.output),
  );
  return new Set(
    products.filter((rule) => {
      const isFed = rule.inputs.map(
        (input) => components.get(input) === components.get(rule.output),
      );
      const factor = rule.estimate(
        ...rule.inputs.map((input, index) => (isFed[index] ? 1 : input.size)),
      );
      return isFed.includes(true) && factor >= LEAST_RADIX;
    }),
  );
}

/** A result that ends up as an index or a length would be out of bounds long before it was huge. */
function boundIndexes(rules: readonly Rule[], writers: RulesBySlot): void {
  const nearby = spreadUses(writers, (slot) => !slot.isBoundary);
  const anywhere = spreadUses(writers, () => true);
  const unstored = spreadUses(writers, (slot) => !slot.isMemory);
  for (const rule of rules) {
    if (rule.kind === "copy" || rule.kind === "reduction") continue;
    const near = nearby.get(rule.output) ?? 0;
    const far = anywhere.get(rule.output) ?? 0;
    const isIndex =
      near & Use.index || (far & Use.index && (rule.isBookkeeping || !(far & Use.other)));
    // A value from outside is often compared first, just because it may be huge.
    if (!isIndex || (rule.kind === "conversion" && far & Use.compared)) continue;
    const estimate = rule.estimate.bind(rule);
    // What is far larger than any index already, such as a wrapped -1, stays so.
    const isHuge = (size: number): boolean => size > COUNT * TERMS_IN_A_SUM;
    // Memory may hold a length in one place and `1 << bit` in others, as a bit set's words do.
    const isStoredFirst = !((unstored.get(rule.output) ?? 0) & Use.index);
    const isMask = (sizes: number[]): boolean =>
      isStoredFirst && (far & Use.bitwise) !== 0 && sizes.every((size) => size <= 64);
    rule.estimate = (...sizes) =>
      sizes.some(isHuge) || isMask(sizes)
        ? estimate(...sizes)
        : Math.min(estimate(...sizes), COUNT);
  }
}

/** For each slot, the uses of every slot that its value reaches undiminished. */
function spreadUses(writers: RulesBySlot, canCross: (slot: Slot) => boolean): Map<Slot, number> {
  const uses = new Map<Slot, number>();
  const pending = new Set(writers.keys());
  for (const slot of pending) uses.set(slot, slot.uses);
  for (const slot of pending) {
    pending.delete(slot);
    if (!canCross(slot) && !slot.isPinned) continue;
    const own = slot.isPinned ? Use.index : (uses.get(slot) ?? 0);
    for (const rule of writers.get(slot) ?? []) {
      if (rule.kind === "reduction") continue;
      for (const input of rule.inputs) {
        const before = uses.get(input) ?? 0;
        if ((before | own) === before) continue;
        uses.set(input, before | own);
        pending.add(input);
      }
    }
  }
  return uses;
}
