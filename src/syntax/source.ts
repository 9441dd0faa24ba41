/**
 * Text with one character per byte (each code below 256). Source text, names and string literals
 * are all held this way, because Zig counts columns in bytes and its strings need not be UTF-8.
 */
export type ByteString = string;

export interface Comment {
  /** `//`, `///` or `//!`. */
  readonly kind: "line" | "doc" | "container_doc";
  /** Offset of the first slash. */
  readonly start: number;
  /** Offset of the line's end, before any carriage return. */
  readonly end: number;
}

export interface SourceFile {
  /** The path that diagnostics and traces show. An ordinary string, not a byte string. */
  readonly path: string;
  readonly text: ByteString;
  /** Filled by the tokenizer, in source order. */
  readonly comments: Comment[];
}

export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
  /** The offset that a diagnostic's caret points at: an operator, a call's parenthesis, a name. */
  readonly main: number;
}

export interface Position {
  /** Counted from 1. */
  readonly line: number;
  /** In bytes, counted from 1. */
  readonly column: number;
}

const lineStartsByFile = new WeakMap<SourceFile, number[]>();

function lineStarts(file: SourceFile): number[] {
  let starts = lineStartsByFile.get(file);
  if (starts === undefined) {
    starts = [0];
    for (let at = file.text.indexOf("\n"); at !== -1; at = file.text.indexOf("\n", at + 1)) {
      starts.push(at + 1);
    }
    lineStartsByFile.set(file, starts);
  }
  return starts;
}

export function positionOf(file: SourceFile, offset: number): Position {
  const starts = lineStarts(file);
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle]! <= offset) low = middle;
    else high = middle - 1;
  }
  return { line: low + 1, column: offset - starts[low]! + 1 };
}

export function byteStringFromBytes(bytes: Uint8Array): ByteString {
  // ASCII, which most source is, decodes to itself, and the native decoder is far quicker.
  const decoded = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  if (decoded.length === bytes.length && !decoded.includes("\ufffd")) return decoded;
  const chunk = 8192;
  let text = "";
  for (let at = 0; at < bytes.length; at += chunk) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + chunk)) as string;
  }
  return text;
}

export function bytesFromByteString(text: ByteString): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

const NOT_ASCII = /[\u0080-\uffff]/;

/** A sequence of the length that its first byte announces, or else one stray byte. */
const SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

function decodeValid(text: ByteString): string | null {
  try {
    const decoder = new TextDecoder("utf-8", { ignoreBOM: true, fatal: true });
    return decoder.decode(bytesFromByteString(text));
  } catch {
    return null;
  }
}

/**
 * Reads a byte string as UTF-8. A byte outside any valid sequence becomes the lone surrogate
 * 0xdc00 + byte, so that two names stay different and the prelude can give their bytes back.
 */
export function decodeByteString(text: ByteString): string {
  if (!NOT_ASCII.test(text)) return text;
  const escape = (sequence: ByteString): string =>
    String.fromCharCode(...Array.from(sequence, (byte) => 0xdc00 + byte.charCodeAt(0)));
  return decodeValid(text) ?? text.replace(SEQUENCE, (each) => decodeValid(each) ?? escape(each));
}

export function encodeByteString(text: string): ByteString {
  return NOT_ASCII.test(text) ? byteStringFromBytes(new TextEncoder().encode(text)) : text;
}
