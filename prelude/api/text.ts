/** Slices of `u8` in the plain API: strings, or `Uint8Array`s where the settings say so. */
import { rememberOrigin } from "../memory/blocks.js";
import { Bytes } from "../slices/byte-slices.js";
import { bytes } from "../slices/slices.js";
import type { Call, Converter } from "./call.js";
import { builtInKindOf } from "./describe.js";

/** What the plain API takes for a slice of `u8`. */
export type TextOrBytes = string | Uint8Array | Uint8ClampedArray | ArrayBuffer;

export interface TextForm {
  /** It comes out as a `Uint8Array`. */
  readonly isBinary?: boolean;
  readonly isMutable?: boolean;
  readonly sentinel?: number;
  /** A many-pointer, which ends at its first sentinel. */
  readonly isUnbounded?: boolean;
  /** Of a pointer to an array, such as a string literal. */
  readonly length?: number;
}

let encoder: InstanceType<typeof TextEncoder> | undefined;
let decoder: InstanceType<typeof TextDecoder> | undefined;

/** The same memory as a `Uint8Array` of this realm, or null if the value is not bytes. */
export function byteArrayOf(value: unknown): Uint8Array | null {
  if (value instanceof Uint8Array) return value;
  const kind = builtInKindOf(value);
  if (kind === "ArrayBuffer") return new Uint8Array(value as ArrayBuffer);
  if (!ArrayBuffer.isView(value) || !/^Uint8(Clamped)?Array$/.test(kind)) return null;
  return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
}

/** UTF-8 has no form for half of a surrogate pair, and `TextEncoder` would quietly replace it. */
function isWellFormed(text: string): boolean {
  return (text as { isWellFormed?(): boolean }).isWellFormed?.() ?? !/\p{Surrogate}/u.test(text);
}

export function copyOfBytes(run: Bytes): Uint8Array<ArrayBuffer> {
  return new Uint8Array(run.subarray());
}

function encode(value: unknown, name: string, needsRoomToEnd: boolean, call: Call): Bytes {
  if (typeof value === "string") {
    if (!isWellFormed(value))
      call.wrongKind(value, `${name} (a string without half of a surrogate pair)`);
    // `bytes` adds a zero, and so copies the string once more.
    if (needsRoomToEnd) return bytes(value);
    const encoded = rememberOrigin((encoder ??= new TextEncoder()).encode(value));
    return new Bytes(encoded, 0, encoded.length);
  }
  const array = byteArrayOf(value);
  if (array === null) call.wrongKind(value, `${name} (a string, a Uint8Array or an ArrayBuffer)`);
  return Bytes.from(array);
}

function decode(run: Bytes, call: Call): string | Uint8Array {
  decoder ??= new TextDecoder("utf8", { fatal: true, ignoreBOM: true });
  try {
    return decoder.decode(run.subarray());
  } catch (thrown) {
    if ((thrown as Error).name !== "TypeError") throw thrown;
    return call.isLoading ? copyOfBytes(run) : call.invalidText();
  }
}

export function plainText(name: string, form: TextForm = {}): Converter {
  const { isBinary = false, isMutable = false, sentinel, isUnbounded = false, length } = form;
  const contentsOf = (value: unknown): Bytes => {
    const run = value as Bytes;
    if (!isUnbounded) return length === undefined ? run : run.view(0, length);
    const end = run.buffer.indexOf(sentinel!, run.offset);
    return run.view(0, (end === -1 ? run.buffer.length : end) - run.offset);
  };
  const fromZig = (value: unknown, call: Call): unknown => {
    // A pointer that Zig has left undefined.
    if (value === undefined) return value;
    return isBinary ? copyOfBytes(contentsOf(value)) : decode(contentsOf(value), call);
  };
  return {
    name,
    fromZig,
    toZig(value, call) {
      const run = encode(value, name, sentinel !== undefined, call);
      if (length !== undefined && run.length !== length) call.wrongKind(value, name);
      if (sentinel === undefined) return run;
      if (isUnbounded && run.subarray().includes(sentinel))
        call.wrongKind(value, `${name} (text without the byte ${sentinel}, which would end it)`);
      // A string is encoded with one byte to spare.
      const isOwn = typeof value === "string";
      const ended = isOwn ? run : Bytes.blank(run.length + 1).view(0, run.length);
      if (!isOwn) ended.subarray().set(run.subarray());
      if (!isOwn && isMutable) call.afterwards(() => run.subarray().set(ended.subarray()));
      ended.put(run.length, sentinel);
      return ended;
    },
    refresh(old, value, call) {
      const given = typeof old === "string" ? null : byteArrayOf(old);
      if (given === null) return fromZig(value, call);
      const now = contentsOf(value).subarray();
      const isSame = now.length === given.length && now.every((byte, at) => byte === given[at]);
      return isSame ? old : new Uint8Array(now);
    },
    lend(value, call) {
      const plain = fromZig(value, call);
      if (isBinary && isMutable)
        call.afterwards(() =>
          contentsOf(value)
            .subarray()
            .set(plain as Uint8Array),
        );
      return plain;
    },
  };
}
