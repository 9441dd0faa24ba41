/** Writes values as Zig source. */
import { encodeText } from "../../prelude/host/text.js";

export function stringLiteralOf(text: string): string {
  const spell = (byte: number): string => {
    const character = String.fromCharCode(byte);
    return /[^ -~]|["\\]/.test(character) ? `\\x${byte.toString(16).padStart(2, "0")}` : character;
  };
  return `"${Array.from(encodeText(text), spell).join("")}"`;
}
