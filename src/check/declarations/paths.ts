/** Path arithmetic with forward slashes, since the checker also runs where Node's is absent. */

/** The start of an absolute path: `/`, or on Windows `C:/` or `//server/share/`. Otherwise empty. */
export function rootOf(path: string): string {
  const found = /^(?:\/\/[^/]+\/[^/]+(?:\/|$)|[A-Za-z]:\/|\/)/.exec(path)?.[0];
  return found === undefined ? "" : found.replace(/\/?$/, "/");
}

export function normalizePath(path: string): string {
  const root = rootOf(path);
  const parts: string[] = [];
  for (const part of path.slice(root.length).split(/[\\/]/)) {
    if (part === "" || part === ".") continue;
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else parts.push(part);
  }
  return root + parts.join("/");
}

export function joinPath(directory: string, path: string): string {
  return normalizePath(directory === "" ? path : directory.replace(/\/?$/, "/") + path);
}

export function directoryOf(path: string): string {
  const root = rootOf(path);
  const slash = path.lastIndexOf("/");
  return slash < root.length ? root : path.slice(0, slash);
}

export function baseNameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}
