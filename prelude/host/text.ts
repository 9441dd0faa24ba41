/**
 * Zig's strings are bytes, and need not be UTF-8. To pass through a JavaScript string unharmed, a
 * byte outside any valid sequence becomes the lone surrogate 0xdc00 + byte.
 */
import { currentHost } from "./host.js";

/** Writes `text` at `at`, where there must be room for three bytes a code unit. Gives the end. */
export function encodeTextInto(text: string, into: Uint8Array, at: number): number {
  for (let index = 0; index < text.length; index++) {
    const code = text.codePointAt(index)!;
    if (code < 0x80 || code >> 7 === 0xdc80 >> 7) {
      into[at++] = code;
      continue;
    }
    const trailing = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    if (trailing === 3) index++;
    into[at++] = (0xff80 >> trailing) | (code >> (6 * trailing));
    for (let shift = 6 * trailing - 6; shift >= 0; shift -= 6) {
      into[at++] = 0x80 | ((code >> shift) & 0x3f);
    }
  }
  return at;
}

export function encodeText(text: string): Uint8Array {
  const buffer = new Uint8Array(text.length * 3);
  return buffer.subarray(0, encodeTextInto(text, buffer, 0));
}

/** Escapes every byte above 127 unless the whole is valid, which `encodeText` undoes just the same. */
export function decodeText(data: Uint8Array): string {
  try {
    return new TextDecoder("utf8", { fatal: true, ignoreBOM: true }).decode(data);
  } catch {
    return Array.from(data, (byte) => String.fromCharCode(byte < 0x80 ? byte : 0xdc00 + byte)).join(
      "",
    );
  }
}

/** As `std.debug.print` does, ignores a stream that cannot be written. */
export function writeStandardError(data: string | Uint8Array): void {
  try {
    currentHost().write(2, typeof data === "string" ? encodeText(data) : data, null);
  } catch (thrown) {
    if (hostErrorCode(thrown) === undefined) throw thrown;
  }
}

/** The POSIX name of a host's failure; undefined for anything else that is thrown. */
export function hostErrorCode(thrown: unknown): string | undefined {
  const code = (thrown as { code?: unknown } | null)?.code;
  return typeof code === "string" ? code : undefined;
}
