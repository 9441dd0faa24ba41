import { createHash } from "node:crypto";

/** Choices that depend on the seed alone. */
export class Random {
  private readonly seed: number;
  private drawn = 0;

  constructor(seed: number) {
    this.seed = seed;
  }

  below(limit: number): number {
    return Number(this.bits(48)) % limit;
  }

  bits(count: number): bigint {
    const digest = createHash("sha256").update(`${this.seed} ${this.drawn++}`).digest("hex");
    return BigInt.asUintN(count, BigInt(`0x${digest}`));
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)]!;
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  /** From one to `most` things. */
  some<T>(most: number, make: (index: number) => T): T[] {
    return Array.from({ length: 1 + this.below(most) }, (_, index) => make(index));
  }
}
