/** Paths with forward slashes, handled without Node so that the compiler runs in a browser. */
import { rootOf } from "../check/declarations/paths.js";

/** Windows does not tell letter cases apart, and its tools spell a drive both ways. */
function isSameRoot(left: string, right: string): boolean {
  return rootOf(left).toLowerCase() === rootOf(right).toLowerCase();
}

function afterRoot(path: string): string {
  return path.slice(rootOf(path).length);
}

/** The folder tells which system's rules apply: `C:/x` is absolute only beside a Windows folder. */
function joinToRoot(directory: string, given: string): [root: string, rest: string] {
  const root = rootOf(directory);
  const path = root.length > 1 ? given.replaceAll("\\", "/") : given;
  const own = root === "/" ? (path.startsWith("/") ? "/" : "") : rootOf(path);
  if (own === "") return [root, `${afterRoot(directory)}/${path}`];
  const staysOnRoot = root !== "" && (own === "/" || isSameRoot(root, own));
  return [staysOnRoot ? root : own, path.slice(own.length)];
}

export function resolvePath(directory: string, path: string): string {
  const [root, rest] = joinToRoot(directory, path);
  const parts: string[] = [];
  for (const part of rest.split("/")) {
    if (part === "" || part === ".") continue;
    if (part !== "..") parts.push(part);
    else if (parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (root === "") parts.push(part);
  }
  return root + parts.join("/") || ".";
}

export function directoryOf(path: string): string {
  return resolvePath(path, "..");
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function isInside(directory: string, path: string): boolean {
  const prefix = afterRoot(directory).replace(/[^/]$/, "$&/");
  return isSameRoot(directory, path) && afterRoot(path).startsWith(prefix);
}

/** Both paths are absolute. A path on another drive or share stays so. */
export function relativePath(directory: string, path: string): string {
  if (!isSameRoot(directory, path)) return path;
  const from = afterRoot(directory)
    .split("/")
    .filter((part) => part !== "");
  const to = afterRoot(path)
    .split("/")
    .filter((part) => part !== "");
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return [...from.slice(shared).map(() => ".."), ...to.slice(shared)].join("/");
}
