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

export const handlePaths = /* @__PURE__ */ new Map<number, string>();

export function hostFiles(): HostFiles {
  return (
    currentHost().files ??
    panic("this host has no files: under Node, call setHost(nodeHost()) first")
  );
}

export function handlePath(handle: number): string {
  const path = handlePaths.get(handle);
  if (path !== undefined) return path;
  return handle === CURRENT_DIRECTORY ? hostFiles().currentDirectory() : failWith("EBADF");
}

export function resolvePath(directory: number, path: Bytes): string {
  if (path.length === 0) failWith("ENOENT");
  const text = decodeText(path.toTypedArray());
  return /^(\/|[A-Za-z]:\\)/.test(text) ? text : `${handlePath(directory)}/${text}`;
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
  const trimmed = path.replace(/\/+$/, "");
  const slash = trimmed.lastIndexOf("/");
  if (slash <= 0) return trimmed;
  return hostFiles().realPath(trimmed.slice(0, slash)).replace(/\/$/, "") + trimmed.slice(slash);
}

export function followRename(from: string, to: string): void {
  for (const [handle, path] of handlePaths) {
    if (path === from || path.startsWith(`${from}/`))
      handlePaths.set(handle, to + path.slice(from.length));
  }
}
