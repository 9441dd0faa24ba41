/**
 * Zig names a file by an open folder and a path from it. Node has no such calls, so the absolute
 * path of each open handle is kept here, and follows a rename that the program itself makes.
 */
import { failWith } from "./errors.js";
import { decodeText } from "./text.js";
import { currentHost, type HostFiles } from "./host.js";
import { panic } from "../language/panic.js";
import type { Bytes } from "../slices/slices.js";

/** Linux's `AT_FDCWD`. */
export const CURRENT_DIRECTORY = -100;

/** Folders have no descriptor on the host; their handles begin above any real one. */
export const FIRST_DIRECTORY_HANDLE = 0x4000_0000;

export const handlePaths: Map<number, string> = /* @__PURE__ */ new Map();

export function hostFiles(): HostFiles {
  return (
    currentHost().files ??
    panic("this host has no files: under Node, call setHost(nodeHost()) first")
  );
}

/** A drive or a server. Only on Windows does an absolute path begin so. */
const WINDOWS_ROOT = /^(?:[A-Za-z]:|\\\\|\/\/)/;

/** Paths are kept with forward slashes: Windows accepts them, and the Zig code expects them. */
function fromHost(path: string): string {
  return WINDOWS_ROOT.test(path) ? path.replaceAll("\\", "/") : path;
}

export function realPath(path: string): string {
  return fromHost(hostFiles().realPath(path));
}

export function handlePath(handle: number): string {
  const path = handlePaths.get(handle);
  if (path !== undefined) return path;
  if (handle !== CURRENT_DIRECTORY) failWith("EBADF");
  return fromHost(hostFiles().currentDirectory());
}

/** Where a path starts, with a final slash, and the rest of it. An absolute path starts at "". */
export function splitPath(directory: number, path: Bytes): [start: string, rest: string] {
  const text = decodeText(path.toTypedArray());
  // This needs no folder, which may have been deleted.
  if (text.startsWith("/")) return ["", text];
  const start = handlePath(directory).replace(/\/?$/, "/");
  // Elsewhere, `c:\x` is an ordinary name.
  if (!WINDOWS_ROOT.test(start)) return [start, text];
  const rest = text.replaceAll("\\", "/");
  return [/^(?:[A-Za-z]:|\/)/.test(rest) ? "" : start, rest];
}

export function resolvePath(directory: number, path: Bytes): string {
  if (path.length === 0) failWith("ENOENT");
  return splitPath(directory, path).join("");
}

/** A final slash would make the host look through a link. */
export function withoutFinalSlash(path: string): string {
  return path.replace(/(?<=[^/])\/+$/, "");
}

/** An empty path stands for the handle itself. */
export function resolvePathOrHandle(handle: number, path: Bytes): string {
  return path.length === 0 ? handlePath(handle) : resolvePath(handle, path);
}

/** A descriptor where the handle has one, since its file may have been deleted since. */
export function hostFileOf(handle: number): string | number {
  return handle >= 0 && handle < FIRST_DIRECTORY_HANDLE ? handle : handlePath(handle);
}

/** `path` with the links in its folder resolved, as the paths of handles are. */
export function realParentPath(path: string): string {
  const trimmed = withoutFinalSlash(path);
  const slash = trimmed.lastIndexOf("/");
  if (slash <= 0) return trimmed;
  return realPath(trimmed.slice(0, slash + 1)).replace(/\/$/, "") + trimmed.slice(slash);
}

export function followRename(from: string, to: string): void {
  for (const [handle, path] of handlePaths) {
    if (path === from || path.startsWith(`${from}/`))
      handlePaths.set(handle, to + path.slice(from.length));
  }
}
