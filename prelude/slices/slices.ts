/** Strings: literals, and the text that JavaScript passes in. */
import { rememberOrigin } from "../memory/blocks.js";
import { encodeText } from "../host/text.js";
import { Bytes } from "./byte-slices.js";

export { Bytes };

/** What an undefined slice of bytes holds. */
export const NO_BYTES: Bytes = /* @__PURE__ */ Bytes.blank(0);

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
  if (found === undefined) {
    // The name of a tag or an error may hold bytes that are not UTF-8.
    const hasEscapes = /\p{Surrogate}/u.test(text);
    found = hasEscapes
      ? Bytes.from(encodeText(`${text}\0`)).slice(0, encodeText(text).length)
      : bytes(text);
    literals.set(text, found);
  }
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
