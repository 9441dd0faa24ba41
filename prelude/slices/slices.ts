import { rememberOrigin } from "../memory/blocks.js";
import { compact } from "./compact.js";
import { Elements } from "./elements.js";
import { outOfBounds } from "../language/panic.js";
import { Pool } from "./pool.js";

/** A run of `u8`, which is also Zig's string. */
export class Bytes extends Elements<number> {
  declare readonly buffer: Uint8Array;
  declare readonly offset: number;
  declare readonly length: number;

  constructor(buffer: Uint8Array, offset: number, length: number) {
    super();
    this.buffer = buffer;
    this.offset = compact(offset);
    this.length = compact(length);
  }

  static readonly pool = /* @__PURE__ */ new Pool(Uint8Array);

  static blank(length: number): Bytes {
    const { pool } = Bytes;
    if (!pool.serves(length)) return new Bytes(pool.apart(length), 0, length);
    const offset = pool.take(length);
    return new Bytes(pool.buffer, offset, length);
  }

  at(index: number): number {
    if (index >= this.length || index < 0) outOfBounds(index, this.length);
    return this.buffer[(this.offset + index) | 0]!;
  }

  set(index: number, value: number): void {
    if (index >= this.length || index < 0) outOfBounds(index, this.length);
    this.buffer[(this.offset + index) | 0] = value;
  }

  get(index: number): number {
    return this.buffer[(this.offset + index) | 0]!;
  }

  put(index: number, value: number): void {
    this.buffer[(this.offset + index) | 0] = value;
  }

  view(from: number, length: number): this {
    return new Bytes(this.buffer, this.offset + from, length) as this;
  }

  /** Shares a typed array's memory, and copies an ordinary array. */
  static from(values: Bytes | Uint8Array | readonly number[]): Bytes {
    if (values instanceof Bytes) return values;
    if (values instanceof Uint8Array) return new Bytes(values, 0, values.length);
    const made = Bytes.blank(values.length);
    for (let index = 0; index < values.length; index++) made.put(index, values[index]!);
    return made;
  }

  /** The same memory as a typed array. */
  toTypedArray(): Uint8Array {
    if (this.length === 0) return new Uint8Array(0);
    return this.buffer.subarray(this.offset, this.offset + this.length);
  }

  /** Decodes the bytes as UTF-8. */
  override toString(): string {
    return new TextDecoder("utf8", { ignoreBOM: true }).decode(this.toTypedArray());
  }

  override toJSON(): unknown {
    return this.toString();
  }
}

/** What an undefined slice of bytes holds. */
export const NO_BYTES = /* @__PURE__ */ Bytes.blank(0);

/** What an exported function takes for a `[]const u8`. */
export type BytesLike = Bytes | Uint8Array | string;

/** A string is encoded as UTF-8, and gets a zero after its end as Zig's literals have. */
export function bytes(value: BytesLike): Bytes {
  if (typeof value !== "string") return Bytes.from(value);
  const encoded = rememberOrigin(new TextEncoder().encode(`${value}\0`));
  return new Bytes(encoded, 0, encoded.length - 1);
}

let literals: Map<string, Bytes> | undefined;

/** A string literal. It is encoded once, so it has one address. */
export function literal(text: string): Bytes {
  let found = (literals ??= new Map<string, Bytes>()).get(text);
  if (found === undefined) literals.set(text, (found = bytes(text)));
  return found;
}

let binaryLiterals: Map<string, Bytes> | undefined;

/** A string literal that is not UTF-8: each character stands for one byte. */
export function binaryLiteral(text: string): Bytes {
  let found = (binaryLiterals ??= new Map<string, Bytes>()).get(text);
  if (found === undefined) {
    found = new Bytes(Bytes.pool.apart(text.length + 1), 0, text.length);
    for (let index = 0; index < text.length; index++) found.put(index, text.charCodeAt(index));
    binaryLiterals.set(text, found);
  }
  return found;
}
