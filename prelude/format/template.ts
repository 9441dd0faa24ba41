/** A format with placeholders that Zig code writes, so that the text goes to a writer in pieces. */
import { ErrorValue, type ZigError } from "../language/errors.js";
import { DeferredPart } from "./values.js";
import { format, type FormatPart } from "./format.js";
import type { Opaque } from "../memory/opaque.js";
import type { Bytes } from "../slices/slices.js";

interface Template {
  readonly strings: readonly string[];
  readonly parts: readonly (FormatPart | DeferredPart)[];
}

type WriteFailed = ZigError<"WriteFailed">;

/** Formats nothing until it is given a writer. */
export function template(strings: readonly string[], ...parts: Template["parts"]): Opaque {
  return { strings, parts } satisfies Template;
}

export function writeTemplate<Writer>(
  handle: Opaque,
  writer: Writer,
  writeAll: (writer: Writer, text: Bytes) => void | WriteFailed,
): void | WriteFailed {
  const { strings, parts } = handle as Template;
  let from = 0;
  for (let to = 0; to <= parts.length; to++) {
    const part = parts[to];
    if (to < parts.length && !(part instanceof DeferredPart)) continue;
    const plain = parts.slice(from, to) as FormatPart[];
    let result: unknown = writeAll(writer, format(strings.slice(from, to + 1), ...plain));
    if (part instanceof DeferredPart && !(result instanceof ErrorValue))
      result = part.write(writer as never);
    if (result instanceof ErrorValue) return result as WriteFailed;
    from = to + 1;
  }
}
