/** Zig 0.16 keeps each fetched package in its cache as `p/HASH.tar.gz`. This reads files out of those. */
import { gunzipSync } from "node:zlib";

const BLOCK = 512;

/** The regular files by path. The tar libraries are asynchronous, and a host must answer at once. */
function unpack(archive: Buffer): Map<string, Uint8Array> {
  const files = new Map<string, Uint8Array>();
  const textAt = (start: number, length: number): string =>
    archive.toString("utf8", start, start + length).replace(/\0.*/s, "");
  let longName: string | null = null;
  for (let header = 0; textAt(header + 257, 5) === "ustar";) {
    const [kind, start] = [textAt(header + 156, 1), header + BLOCK];
    const size = Math.max(0, parseInt(textAt(header + 124, 12), 8) || 0);
    const name = [textAt(header + 345, 155), textAt(header, 100)].filter(Boolean).join("/");
    if (kind === "0" || kind === "")
      files.set(longName ?? name, archive.subarray(start, start + size));
    longName = kind === "L" ? textAt(start, size) : null;
    header = start + Math.ceil(size / BLOCK) * BLOCK;
  }
  return files;
}

/** The package's files, without the folder that the archive has around them. */
export function filesOfArchive(packed: Uint8Array): [name: string, bytes: Uint8Array][] {
  return [...unpack(gunzipSync(packed))].map(([path, bytes]) => [
    path.replace(/^[^/]*\//, ""),
    bytes,
  ]);
}
