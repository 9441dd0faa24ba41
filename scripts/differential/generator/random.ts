import { createHash } from "node:crypto";

function hash(text: string): bigint {
  return BigInt(`0x${createHash("sha256").update(text).digest("hex")}`);
}

/** Choices that depend on the seed alone. */
export class Random {
  private readonly seed: number;
  private readonly percentLeftOut: bigint;
  private readonly features = new Map<string, boolean>();
  private drawn = 0;

  constructor(seed: number) {
    this.seed = seed;
    this.percentLeftOut = this.pick([10n, 30n, 50n, 65n]);
  }

  below(limit: number): number {
    return Number(this.bits(48)) % limit;
  }

  bits(count: number): bigint {
    return BigInt.asUintN(count, hash(`${this.seed} ${this.drawn++}`));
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

  /**
   * Each seed leaves out some features altogether. Most optimisations apply only where a whole
   * program never does something, so a program that did everything would try none of them.
   */
  allows(feature: string): boolean {
    if (!this.features.has(feature)) {
      this.features.set(feature, hash(`${this.seed} ${feature}`) % 100n >= this.percentLeftOut);
    }
    return this.features.get(feature)!;
  }

  /** The result of one of the allowed features. A feature gives null where it does not apply. */
  choose<T>(features: Readonly<Record<string, () => T | null>>): T | null {
    const names = Object.keys(features).filter((name) => this.allows(name));
    while (names.length > 0) {
      const made = features[names.splice(this.below(names.length), 1)[0]!]!();
      if (made !== null) return made;
    }
    return null;
  }
}
