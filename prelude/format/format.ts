/** Zig's format strings as tagged templates. The text is built as bytes, so any byte survives. */
import type { ZigError } from "../language/errors.js";
import { encodeTextInto, writeStandardError } from "../host/text.js";
import { Bytes } from "../slices/slices.js";

/**
 * What stands in a placeholder. A number is an integer. Parts that read memory stay unread until
 * the text is built, since Zig evaluates every argument before it formats the first.
 */
export type FormatPart =
  | string
  | number
  | bigint
  | boolean
  | null
  | Bytes
  | ZigError
  | readonly FormatPart[]
  | (() => FormatPart);

const CHUNK_SIZE = 8192;

// Texts are carved from a shared chunk and never overwritten, so a caller may keep one.
let chunk: Uint8Array | undefined;
let start = 0;
let end = 0;

function reserve(length: number): Uint8Array {
  if (chunk !== undefined && end + length <= chunk.length) return chunk;
  const larger = Bytes.pool.apart(Math.max(CHUNK_SIZE, 2 * (end - start) + length));
  if (chunk !== undefined) larger.set(chunk.subarray(start, end));
  end -= start;
  start = 0;
  return (chunk = larger);
}

function appendText(text: string): void {
  if (text === "") return;
  const into = reserve(text.length * 3);
  end = encodeTextInto(text, into, end);
}

/** The digits of a whole number below 2^31, without making a string of them. */
function appendDigits(value: number): void {
  const into = reserve(10);
  let count = 1;
  for (let rest = value; rest > 9; rest = (rest / 10) | 0) count++;
  end += count;
  for (let rest = value, at = end; count > 0; rest = (rest / 10) | 0, count--)
    into[--at] = 48 + (rest % 10);
}

function append(part: FormatPart | undefined): void {
  if (typeof part === "number" && (part & 0x7fffffff) === part) appendDigits(part | 0);
  else if (typeof part === "function") append(part());
  else if (typeof part !== "object" || !part) appendText(`${part}`);
  else if (part instanceof Bytes) {
    const { buffer, offset, length } = part;
    const into = reserve(length);
    if (length > 64) into.set(part.subarray(), end);
    else for (let index = 0; index < length; index++) into[end + index] = buffer[offset + index]!;
    end += length;
  } else if ("name" in part) append(String(part));
  else for (const inner of part) append(inner);
}

/** The formatted text. */
export function format(strings: readonly string[], ...parts: readonly FormatPart[]): Bytes {
  start = end;
  appendText(strings[0]!);
  for (let index = 0; index < parts.length; index++) {
    append(parts[index]);
    appendText(strings[index + 1]!);
  }
  return new Bytes(reserve(0), start, end - start);
}

let flushEarlierText: (() => void) | undefined;

/** A writer that buffers standard error registers itself, so that prints come out in order. */
export function flushBeforePrinting(flush: () => void): void {
  flushEarlierText = flush;
}

export function printBytes(text: Bytes): void {
  flushEarlierText?.();
  if (text.length > 0) writeStandardError(text.subarray());
}

/** `std.debug.print`: writes to standard error. */
export function print(strings: readonly string[], ...parts: readonly FormatPart[]): void {
  printBytes(format(strings, ...parts));
}
