/** What a script or generator has looked at, in a form that shows when it changes. */
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import type { CompilerHost } from "../../driver/api.js";

/** A file's bytes, a folder's names, or only whether something is there and how large it is. */
export type Aspect = "contents" | "listing" | "status";

export interface Input {
  readonly aspect: Aspect;
  readonly path: string;
  readonly state: string;
}

export function digest(data: string | Uint8Array): string {
  return createHash("sha256").update(data).digest("hex").slice(0, 32);
}

export function stateOfContents(bytes: Uint8Array | null): string {
  return bytes === null ? "absent" : digest(bytes);
}

export function stateOf(host: CompilerHost, aspect: Aspect, path: string): string {
  try {
    if (aspect === "contents") return stateOfContents(host.readFile(path));
    if (aspect === "listing") return digest(fs.readdirSync(path).sort().join("/"));
    const status = fs.statSync(path);
    return status.isDirectory() ? "folder" : String(status.size);
  } catch {
    return "absent";
  }
}

/** Reads them all, even after one has changed, since a watcher learns of them in this way. */
export function areUnchanged(host: CompilerHost, inputs: readonly Input[]): boolean {
  return (
    inputs.filter(({ aspect, path, state }) => stateOf(host, aspect, path) !== state).length === 0
  );
}
