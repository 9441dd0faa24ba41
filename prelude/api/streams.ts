/** `*Io.Writer` and `*Io.Reader` in the plain API. The Zig half is the overlay `plain_api.zig`. */
import { unwrap } from "../language/errors.js";
import type { Bytes } from "../slices/byte-slices.js";
import { Call, flushWhenCallEnds, type Converter } from "./call.js";
import { plainHandle } from "./pointers.js";
import { copyOfBytes, plainText, type TextOrBytes } from "./text.js";

/** What the plain API takes for a `*Io.Writer`. Each chunk is the receiver's to keep. */
export interface ChunkWriter {
  write(chunk: Uint8Array<ArrayBuffer>): unknown;
}

/** What the plain API gives for a `*Io.Writer`. */
export interface ZigWriter {
  write(chunk: TextOrBytes): void;
}

export interface WriterFunctions<Sink, Writer> {
  readonly sink: (deliver: (chunk: Bytes) => void) => Sink;
  readonly writerOf: (sink: Sink) => Writer;
  readonly flushSink: (sink: Sink) => void;
  readonly writeTo: (writer: Writer, chunk: Bytes) => unknown;
}

/**
 * The Zig code may keep a writer and use it in a later call, which must flush it too. Every write
 * moves the writer's `end`, so watching that finds the writers to flush without holding on to any.
 */
function flushAfterWrites(writer: { end: unknown }, flush: () => void): void {
  let { end } = writer;
  Object.defineProperty(writer, "end", {
    get: () => end,
    set(value: unknown) {
      if (end === 0 && value !== 0) flushWhenCallEnds(flush);
      end = value;
    },
  });
}

export function plainWriter<Sink, Writer extends { end: unknown }>(
  name: string,
  zig: WriterFunctions<Sink, Writer>,
): Converter {
  const writers = new WeakMap<object, Writer>();
  const targets = new WeakMap<Writer, ChunkWriter>();
  const pair = (target: ChunkWriter, writer: Writer): void => {
    writers.set(target, writer);
    targets.set(writer, target);
  };
  const text = plainText("[]const u8");
  return {
    name,
    toZig(value, call) {
      const target = value as ChunkWriter | null | undefined;
      if (typeof target?.write !== "function")
        return call.wrongKind(value, `${name} (an object with a write method)`);
      if (!writers.has(target)) {
        const sink = zig.sink((chunk) => target.write(copyOfBytes(chunk)));
        const writer = zig.writerOf(sink);
        flushAfterWrites(writer, () => zig.flushSink(sink));
        pair(target, writer);
      }
      return writers.get(target);
    },
    fromZig(value) {
      const writer = value as Writer | undefined;
      if (writer === undefined) return writer;
      const write = (chunk: unknown): void =>
        void unwrap(zig.writeTo(writer, new Call("write").argument(text, chunk, "chunk")));
      if (!targets.has(writer)) pair({ write }, writer);
      return targets.get(writer);
    },
  };
}

export function plainReader(name: string, readerOf: (contents: Bytes) => unknown): Converter {
  const text = plainText(name);
  return plainHandle(name, {
    ...text,
    toZig: (value, call) => readerOf(text.toZig(value, call) as Bytes),
  });
}
