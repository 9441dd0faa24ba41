/**
 * A hash map keeps its header just before its metadata. Here the header is a plain object, which
 * the block of the metadata holds for it, so that finding it needs no cast.
 */
import { knownBlock, originOf } from "./blocks.js";
import { panic } from "../language/panic.js";
import type { Bytes } from "../slices/slices.js";

/** The headers in one block, by the offset of their metadata. */
export class Headers {
  readonly all: Map<number, unknown> = new Map();
  latestOffset = -1;
  latest: unknown = null;

  find(offset: number): unknown {
    this.latest = this.all.get(offset) ?? lost();
    this.latestOffset = offset;
    return this.latest;
  }
}

function lost(): never {
  return panic("use of a hash map whose memory has been freed");
}

export function keepHeader(metadata: Bytes, header: unknown): void {
  const headers = (originOf(metadata.buffer).block.headers ??= new Headers());
  headers.all.set(metadata.offset, header);
  headers.latestOffset = metadata.offset;
  headers.latest = header;
}

export function headerOf<Header>(metadata: Bytes): Header {
  const headers = knownBlock(metadata.buffer)?.headers ?? lost();
  const { offset } = metadata;
  return (headers.latestOffset === offset ? headers.latest : headers.find(offset)) as Header;
}

export function dropHeader(metadata: Bytes): void {
  const headers = knownBlock(metadata.buffer)?.headers ?? lost();
  headers.all.delete(metadata.offset);
  headers.latestOffset = -1;
  headers.latest = null;
}
