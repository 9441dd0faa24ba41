/**
 * `fmt`: the placeholders that need more than `${value}`.
 *
 * Options read `[[fill]alignment][+][width][.precision]`, as in Zig after the colon, except for
 * the `+`, which marks a signed integer: with a width, std writes its sign even when positive.
 * A null or an error may stand for any value, as under `{?d}` and `{!d}`.
 */
import { isError, type ZigError } from "../language/errors.js";
import { floatText, type FloatBits } from "./decimal.js";
import type { FormatPart } from "./format.js";
import { encodeText } from "../host/text.js";
import { panic } from "../language/panic.js";
import { Bytes } from "../slices/slices.js";
import { tagName } from "../language/variants.js";

interface Options {
  readonly fill: string;
  readonly alignment: string;
  readonly signed: boolean;
  readonly width: number;
  readonly precision: number | null;
}

type Maybe<Value> = Value | ZigError | null;

/** The size of the buffer in which `Writer.printFloat` renders. */
const FLOAT_ROOM = 347;
/** Options with a run-time width are made without end. */
const MOST_CACHED_OPTIONS = 256;

const parsedOptions = /* @__PURE__ */ new Map<string, Options>();

const PLAIN: Options = { fill: " ", alignment: ">", signed: false, width: 0, precision: null };

function parseOptions(text: string): Options {
  if (text === "") return PLAIN;
  let options = parsedOptions.get(text);
  if (options === undefined) {
    const [, fill = " ", alignment = ">", sign, width, precision] =
      /^(?:(.)?([<^>]))?(\+)?(\d+)?(?:\.(\d+))?$/s.exec(text) ??
      panic(`bad format options "${text}"`);
    options = {
      fill,
      alignment,
      signed: sign !== undefined,
      width: Number(width ?? 0),
      precision: precision === undefined ? null : Number(precision),
    };
    if (parsedOptions.size < MOST_CACHED_OPTIONS) parsedOptions.set(text, options);
  }
  return options;
}

/** Widths count bytes. */
function pad(
  part: string | Bytes,
  length: number,
  { fill, alignment, width }: Options,
): FormatPart {
  const padding = width - length;
  if (padding <= 0) return part;
  const before = alignment === "<" ? 0 : alignment === "^" ? Math.floor(padding / 2) : padding;
  return [fill.repeat(before), part, fill.repeat(padding - before)];
}

function integer(
  value: Maybe<number | bigint>,
  base: number,
  upper: boolean,
  text: string,
): FormatPart {
  if (typeof value === "object") return aligned(value, text);
  const options = parseOptions(text);
  const digits =
    (options.signed && options.width > 0 && value >= 0 ? "+" : "") + value.toString(base);
  return pad(upper ? digits.toUpperCase() : digits, digits.length, options);
}

function aligned(
  value: Maybe<number | bigint | boolean | string | Bytes>,
  options: string,
): FormatPart {
  if (typeof value === "number" || typeof value === "bigint")
    return integer(value, 10, false, options);
  if (value instanceof Bytes) return pad(value, value.length, parseOptions(options));
  if (isError(value)) return value;
  const text = String(value);
  return pad(text, encodeText(text).length, parseOptions(options));
}

function float(
  value: Maybe<number | bigint>,
  bits: FloatBits,
  scientific: boolean,
  text: string,
): FormatPart {
  if (typeof value === "object") return aligned(value, text);
  const options = parseOptions(text);
  const digits = floatText(value, bits, scientific, options.precision, FLOAT_ROOM) ?? "(float)";
  return pad(digits, digits.length, options);
}

function hex(value: Maybe<number | bigint | Bytes>, upper: boolean, options: string): FormatPart {
  if (!(value instanceof Bytes)) return integer(value, 16, upper, options);
  return () => {
    const digits = Array.from(value.subarray(), (byte) => byte.toString(16).padStart(2, "0")).join(
      "",
    );
    return upper ? digits.toUpperCase() : digits;
  };
}

interface List<Item> {
  readonly length: number;
  get(index: number): Item;
}

function list(items: List<FormatPart>): FormatPart;
function list<Item>(items: List<Item>, each: (item: Item) => FormatPart): FormatPart;
function list(items: List<FormatPart>, each = (item: FormatPart): FormatPart => item): FormatPart {
  return () => {
    const parts: FormatPart[] = ["{ "];
    for (let index = 0; index < items.length; index++)
      parts.push(index === 0 ? "" : ", ", each(items.get(index)));
    parts.push(" }");
    return parts;
  };
}

function span(start: Bytes, options = ""): FormatPart {
  return () => {
    let length = 0;
    while (start.get(length)) length++;
    return aligned(start.view(0, length), options);
  };
}

/** A placeholder that Zig code writes, to the writer that the text goes to. */
export class DeferredPart {
  declare readonly write: (writer: never) => unknown;

  constructor(write: (writer: never) => unknown) {
    this.write = write;
  }
}

type Numeric = Maybe<number | bigint>;

export interface Formatters {
  /** `fmt(value, ">4")` pads an integer, a string or a bool. */
  (value: Maybe<number | bigint | boolean | string | Bytes>, options: string): FormatPart;
  /** `{d}`, of an `f64` unless `bits` says otherwise. */
  float(value: Numeric, options?: string, bits?: FloatBits): FormatPart;
  /** `{e}`. */
  scientific(value: Numeric, options?: string, bits?: FloatBits): FormatPart;
  /** `{x}`, of an integer or of bytes. */
  hex(value: Maybe<number | bigint | Bytes>, options?: string): FormatPart;
  /** `{X}`. */
  upperHex(value: Maybe<number | bigint | Bytes>, options?: string): FormatPart;
  /** `{o}`. */
  octal(value: Numeric, options?: string): FormatPart;
  /** `{b}`. */
  binary(value: Numeric, options?: string): FormatPart;
  /** `{c}`: one byte. */
  char(byte: number, options?: string): FormatPart;
  /** `{u}`. */
  codePoint(code: number): string;
  /** `{s}`, of a `[*:0]const u8`. */
  span: typeof span;
  /** `{any}`, of an array, a slice or a vector. `each` formats an element. */
  list: typeof list;
  /** `{t}`, of an enum. */
  tag: typeof tagName;
  /** `{f}`: the value's own `format` method. */
  by<Value, Writer>(method: (value: Value, writer: Writer) => unknown, value: Value): DeferredPart;
  /** Whatever std writes for itself, such as `{any}` of a struct. */
  with<Writer, Rest extends unknown[]>(
    write: (writer: Writer, ...rest: Rest) => unknown,
    ...rest: Rest
  ): DeferredPart;
}

export const fmt: Formatters = /* @__PURE__ */ Object.assign(aligned, {
  float: (value, options = "", bits = 64) => float(value, bits, false, options),
  scientific: (value, options = "", bits = 64) => float(value, bits, true, options),
  hex: (value, options = "") => hex(value, false, options),
  upperHex: (value, options = "") => hex(value, true, options),
  octal: (value, options = "") => integer(value, 8, false, options),
  binary: (value, options = "") => integer(value, 2, false, options),
  char: (byte, options = "") =>
    pad(String.fromCharCode(byte < 0x80 ? byte : 0xdc00 + byte), 1, parseOptions(options)),
  codePoint: (code) =>
    String.fromCodePoint(code > 0x10ffff || code >> 11 === 0xd800 >> 11 ? 0xfffd : code),
  span,
  list,
  tag: tagName,
  by: (method, value) => new DeferredPart((writer) => method(value, writer)),
  with: (write, ...rest) => new DeferredPart((writer) => write(writer, ...rest)),
} satisfies Pick<Formatters, keyof Formatters>);

/** Behind `std.fmt.float.render`. Gives the length written, or null if `into` is too small. */
export function renderFloat(
  into: Bytes,
  value: number | bigint,
  bits: number,
  scientific: boolean,
  precision: number | bigint | null,
): number | null {
  const text = floatText(
    value,
    bits as FloatBits,
    scientific,
    precision === null ? null : Number(precision),
    into.length,
  );
  if (text === null) return null;
  for (let index = 0; index < text.length; index++) into.set(index, text.charCodeAt(index));
  return text.length;
}
