import { outOfBounds } from "../language/panic.js";
import { Bytes } from "./slices.js";

/**
 * An array of up to 16 bytes that was read out of a flat struct, and so never changes. It is held
 * in four words, which an engine can keep in registers, and gets memory only if someone asks.
 */
class Words {
  declare readonly length: number;
  declare private readonly first: number;
  declare private readonly second: number;
  declare private readonly third: number;
  declare private readonly fourth: number;
  declare private stored: Bytes | null;

  constructor(length: number, first: number, second = 0, third = 0, fourth = 0) {
    this.length = length;
    this.first = first;
    this.second = second;
    this.third = third;
    this.fourth = fourth;
    this.stored = null;
  }

  get buffer(): Uint8Array {
    return this.inMemory().buffer;
  }

  get offset(): number {
    return this.inMemory().offset;
  }

  word(at: number): number {
    return at < 8 ? (at < 4 ? this.first : this.second) : at < 12 ? this.third : this.fourth;
  }

  at(index: number): number {
    if (index >= this.length || index < 0) outOfBounds(index, this.length);
    return this.get(index);
  }

  get(index: number): number {
    return (this.word(index) >>> (index << 3)) & 0xff;
  }

  view(from: number, length: number): Bytes {
    return this.inMemory().view(from, length);
  }

  private inMemory(): Bytes {
    if (this.stored !== null) return this.stored;
    const stored = Bytes.blank(this.length);
    for (let index = 0; index < this.length; index++) stored.put(index, this.get(index));
    return (this.stored = stored);
  }
}

type ShortBytesClass = new (length: number, ...words: number[]) => Bytes;

/** It is `Bytes` without running that constructor, which then meets objects of only one shape. */
export const ShortBytes: ShortBytesClass = /* @__PURE__ */ (() => {
  Object.setPrototypeOf(Words.prototype, Bytes.prototype);
  Words.prototype.constructor = Bytes;
  return Words as unknown as ShortBytesClass;
})();

function composeWord(bytes: Bytes, at: number): number {
  let word = 0;
  for (let index = Math.min(at + 4, bytes.length) - 1; index >= at; index--)
    word = (word << 8) | bytes.get(index);
  return word;
}

/** The four bytes from `at` on, or as many as there are, lowest first. */
export function wordOfBytes(bytes: Bytes, at: number): number {
  return bytes instanceof Words ? bytes.word(at) : composeWord(bytes, at);
}
