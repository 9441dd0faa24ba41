/** Reading, writing and seeking, behind `Io.File`. The standard streams need no file system. */
import { zigError } from "../language/errors.js";
import { attempt, failWith, type Failure } from "./errors.js";
import { hostErrorCode } from "./text.js";
import { currentHost } from "./host.js";
import type { Bytes } from "../slices/slices.js";

/** Node cannot seek, so the position in each regular file that the program opened is kept here. */
export const filePositions: Map<number, number> = /* @__PURE__ */ new Map();

interface BytesList {
  readonly length: number;
  get(index: number): Bytes;
}

type ReadError = "InputOutput" | "IsDir" | "NotOpenForReading";
type WriteError =
  "BrokenPipe" | "DiskQuota" | "FileTooBig" | "InputOutput" | "NoSpaceLeft" | "NotOpenForWriting";

const readErrors = ["InputOutput", "IsDir", "NotOpenForReading"] as const;
const writeErrors = [
  "BrokenPipe",
  "DiskQuota",
  "FileTooBig",
  "InputOutput",
  "NoSpaceLeft",
  "NotOpenForWriting",
] as const;

/** A write may be short, so one with a huge `splat` need not be built whole. */
const MOST_REPEATED_BYTES = 65536;

function readNext(handle: number, into: Uint8Array): number {
  const position = filePositions.get(handle) ?? null;
  const count = currentHost().read(handle, into, position);
  if (position !== null) filePositions.set(handle, position + count);
  return count;
}

function writeNext(handle: number, data: Uint8Array): number {
  const position = filePositions.get(handle) ?? null;
  currentHost().write(handle, data, position);
  if (position !== null) filePositions.set(handle, position + data.length);
  return data.length;
}

/** `header`, then `data` with its last element `splat` times over. */
function gather(header: Bytes, data: BytesList, splat: number | bigint): Uint8Array {
  const pieces = [header];
  for (let index = 0; index < data.length - 1; index++) pieces.push(data.get(index));
  const last = data.length === 0 ? null : data.get(data.length - 1);
  if (last !== null && last.length > 0) {
    const repeats = Math.min(Number(splat), Math.ceil(MOST_REPEATED_BYTES / last.length));
    for (let count = 0; count < repeats; count++) pieces.push(last);
  }
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  if (length === header.length) return header.toTypedArray();
  const whole = new Uint8Array(length);
  let at = 0;
  for (const piece of pieces) {
    if (piece.length > 0) whole.set(piece.toTypedArray(), at);
    at += piece.length;
  }
  return whole;
}

export function fileRead(handle: number, into: Bytes): number | Failure<ReadError> {
  return attempt(readErrors, () => readNext(handle, into.toTypedArray()), {
    EBADF: "NotOpenForReading",
  });
}

export function fileReadAt(
  handle: number,
  into: Bytes,
  position: bigint,
): number | Failure<ReadError | "Unseekable"> {
  if (into.length === 0) return 0;
  if (handle === 0 && currentHost().files === null) return zigError("Unseekable");
  return attempt(
    [...readErrors, "Unseekable"],
    () => currentHost().read(handle, into.toTypedArray(), Number(position)),
    // macOS gives ENXIO for a terminal, where Linux gives ESPIPE.
    { EBADF: "NotOpenForReading", ENXIO: "Unseekable" },
  );
}

export function fileWrite(
  handle: number,
  header: Bytes,
  data: BytesList,
  splat: number | bigint,
): number | Failure<WriteError> {
  return attempt(writeErrors, () => writeNext(handle, gather(header, data, splat)), {
    EBADF: "NotOpenForWriting",
  });
}

export function fileWriteAt(
  handle: number,
  header: Bytes,
  data: BytesList,
  splat: number | bigint,
  position: bigint,
): number | Failure<WriteError | "Unseekable"> {
  // That includes a standard stream redirected to a file, where two writers would overwrite each other.
  if (!filePositions.has(handle)) return zigError("Unseekable");
  const whole = gather(header, data, splat);
  return attempt(
    [...writeErrors, "Unseekable"],
    () => {
      currentHost().write(handle, whole, Number(position));
      return whole.length;
    },
    { EBADF: "NotOpenForWriting" },
  );
}

export function fileSeek(
  handle: number,
  offset: bigint,
  relative: boolean,
): void | Failure<"Unseekable"> {
  const position = filePositions.get(handle);
  const target = Number(offset) + (relative ? (position ?? 0) : 0);
  if (position === undefined || target < 0) return zigError("Unseekable");
  filePositions.set(handle, target);
}

export function filePosition(handle: number): bigint | Failure<"Unseekable"> {
  const position = filePositions.get(handle);
  return position === undefined ? zigError("Unseekable") : BigInt(position);
}

export function fileIsTerminal(handle: number): boolean {
  return currentHost().isTerminal(handle);
}

/** A system call gives its failure as Linux's number for it, negated. */
function systemCall(transfer: () => number): number {
  const numbers: Record<string, number> = { EBADF: 9, EISDIR: 21, ENOSPC: 28, EPIPE: 32 };
  const inputOutput = 5;
  try {
    return transfer();
  } catch (thrown) {
    const code = hostErrorCode(thrown);
    if (code === undefined) throw thrown;
    return -(numbers[code] ?? inputOutput);
  }
}

export function systemRead(handle: number, into: Bytes): number {
  return systemCall(() => (handle < 0 ? failWith("EBADF") : readNext(handle, into.toTypedArray())));
}

export function systemWrite(handle: number, data: Bytes): number {
  return systemCall(() =>
    handle < 0 ? failWith("EBADF") : writeNext(handle, data.toTypedArray()),
  );
}
