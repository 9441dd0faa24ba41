/** Files and folders, behind `Io.Dir` and `Io.File`. Each function is an `extern` of the overlays. */
import { zigError } from "../language/errors.js";
import { attempt, failWith, type Failure } from "./errors.js";
import {
  CURRENT_DIRECTORY,
  FIRST_DIRECTORY_HANDLE,
  followRename,
  handlePath,
  handlePaths,
  hostFileOf,
  hostFiles,
  realParentPath,
  realPath,
  resolvePath,
  resolvePathOrHandle,
  splitPath,
  withoutFinalSlash,
} from "./paths.js";
import { bytesOfText } from "./process.js";
import { filePositions } from "./streams.js";
import { decodeText, encodeText, hostErrorCode } from "./text.js";
import { rememberTimes, timesOf, toSeconds } from "./times.js";
import { currentHost, type HostOpenOptions, type HostStatus } from "./host.js";
import type { Bytes } from "../slices/slices.js";

const pathErrors = [
  "AccessDenied",
  "BadPathName",
  "FileNotFound",
  "NameTooLong",
  "PermissionDenied",
  "SymLinkLoop",
] as const;
type PathError = (typeof pathErrors)[number];
type ChangeError = PathError | "NotDir" | "ReadOnlyFileSystem";
type CreateError = ChangeError | "NoSpaceLeft" | "PathAlreadyExists";
type OpenError = CreateError | "IsDir" | "ProcessFdQuotaExceeded";

const changeErrors = (): ChangeError[] => [...pathErrors, "NotDir", "ReadOnlyFileSystem"];
const createErrors = (): CreateError[] => [...changeErrors(), "NoSpaceLeft", "PathAlreadyExists"];

interface StatusFields {
  put(index: number, value: bigint): void;
}

const DIRECTORY_KIND = 0o040000n;
const REGULAR_KIND = 0o100000n;
const kindOf = (status: HostStatus): bigint => status.mode & 0o170000n;

function putStatus(status: HostStatus, into: StatusFields): void {
  const { mode, ino, nlink, size, blksize, ctimeNs } = status;
  [mode, ino, nlink, size, blksize, ...timesOf(status), ctimeNs].forEach((value, index) =>
    into.put(index, value),
  );
}

function putText(encoded: Uint8Array, into: Bytes): number {
  if (encoded.length > into.length) failWith("ENAMETOOLONG");
  into.toTypedArray().set(encoded);
  return encoded.length;
}

function open(
  directory: number,
  path: Bytes,
  options: HostOpenOptions,
): number | Failure<OpenError> {
  return attempt([...createErrors(), "IsDir", "ProcessFdQuotaExceeded"], () => {
    const absolute = resolvePath(directory, path);
    const handle = hostFiles().open(absolute, options);
    handlePaths.set(handle, absolute);
    if (kindOf(hostFiles().status(handle, true)) === REGULAR_KIND) filePositions.set(handle, 0);
    return handle;
  });
}

export function fileOpen(
  directory: number,
  path: Bytes,
  read: boolean,
  write: boolean,
  followLinks: boolean,
): number | Failure<OpenError> {
  return open(directory, path, {
    read,
    write,
    followLinks,
    create: false,
    truncate: false,
    exclusive: false,
    mode: 0,
  });
}

export function fileCreate(
  directory: number,
  path: Bytes,
  read: boolean,
  truncate: boolean,
  exclusive: boolean,
  mode: number,
): number | Failure<OpenError> {
  return open(directory, path, {
    read,
    write: true,
    followLinks: true,
    create: true,
    truncate,
    exclusive,
    mode,
  });
}

export function fileClose(handle: number): void {
  filePositions.delete(handle);
  // The standard streams are the host's own, and stay open.
  if (handlePaths.delete(handle)) attempt([], () => hostFiles().close(handle));
}

export function fileStatus(
  handle: number,
  into: StatusFields,
): void | Failure<"AccessDenied" | "Streaming"> {
  if (currentHost().files === null) return zigError("Streaming");
  return attempt(["AccessDenied"], () =>
    putStatus(hostFiles().status(hostFileOf(handle), true), into),
  );
}

export function fileSync(handle: number): void | Failure<"InputOutput" | "NoSpaceLeft"> {
  return attempt(["InputOutput", "NoSpaceLeft"], () => hostFiles().sync(handle));
}

export function fileSetLength(
  handle: number,
  length: bigint,
): void | Failure<"FileTooBig" | "NonResizable"> {
  return attempt(
    ["FileTooBig", "NonResizable"],
    () => hostFiles().setLength(handle, Number(length)),
    {
      EINVAL: "NonResizable",
      ERR_OUT_OF_RANGE: "FileTooBig",
    },
  );
}

export function fileDelete(directory: number, path: Bytes): void | Failure<ChangeError | "IsDir"> {
  return attempt([...changeErrors(), "IsDir"], () => {
    const absolute = resolvePath(directory, path);
    // Only Linux says so by itself, and `deleteTree` depends on it.
    if (kindOf(hostFiles().status(withoutFinalSlash(absolute), false)) === DIRECTORY_KIND)
      failWith("EISDIR");
    hostFiles().deleteFile(absolute);
  });
}

export function directoryCreate(
  directory: number,
  path: Bytes,
  mode: number,
): void | Failure<CreateError> {
  return attempt(createErrors(), () =>
    hostFiles().createDirectory(resolvePath(directory, path), mode),
  );
}

/** True if it had to be made. As in Zig, a link to a folder does not count as one. */
function createIfAbsent(path: string, mode: number): boolean {
  try {
    hostFiles().createDirectory(path, mode);
    return true;
  } catch (thrown) {
    if (hostErrorCode(thrown) !== "EEXIST") throw thrown;
    return kindOf(hostFiles().status(path, false)) === DIRECTORY_KIND ? false : failWith("ENOTDIR");
  }
}

/** Makes only folders that `rest` names: `start` is not made again if it was deleted. */
function createWithParents(start: string, rest: string, mode: number): boolean {
  try {
    return createIfAbsent(start + rest, mode);
  } catch (thrown) {
    const parent = rest.replace(/\/*[^/]+$/, "");
    if (hostErrorCode(thrown) !== "ENOENT" || parent === "") throw thrown;
    const madeParent = createWithParents(start, parent, mode);
    return createIfAbsent(start + rest, mode) || madeParent;
  }
}

/** True if any folder had to be made. */
export function directoryCreateAll(
  directory: number,
  path: Bytes,
  mode: number,
): boolean | Failure<CreateError> {
  return attempt(createErrors(), () => {
    const [start, rest] = splitPath(directory, path);
    if (/^\/*$/.test(rest)) failWith("ERR_INVALID_ARG_VALUE");
    return createWithParents(start, withoutFinalSlash(rest), mode);
  });
}

function realDirectory(path: string, followLinks: boolean): string {
  if (kindOf(hostFiles().status(path, followLinks)) !== DIRECTORY_KIND) failWith("ENOTDIR");
  return realPath(path);
}

let nextDirectoryHandle = FIRST_DIRECTORY_HANDLE;
const listings = /* @__PURE__ */ new Map<number, { names: string[]; skipped: number }>();

export function directoryOpen(
  directory: number,
  path: Bytes,
  followLinks: boolean,
): number | Failure<PathError | "NotDir"> {
  return attempt([...pathErrors, "NotDir"], () => {
    handlePaths.set(nextDirectoryHandle, realDirectory(resolvePath(directory, path), followLinks));
    return nextDirectoryHandle++;
  });
}

export function directoryClose(handle: number): void {
  handlePaths.delete(handle);
  listings.delete(handle);
}

/** Asking for entry 0 lists the folder anew. Gives null after the last. */
export function directoryEntry(
  handle: number,
  index: number | bigint,
  into: StatusFields,
): Bytes | null | Failure<"AccessDenied"> {
  return attempt(["AccessDenied"], () => {
    const path = handlePath(handle);
    let listing = listings.get(handle);
    if (index === 0 || listing === undefined) {
      // A folder that was deleted while open is empty.
      const names =
        attempt(["FileNotFound"], () => hostFiles().status(path, true)) === zigError("FileNotFound")
          ? []
          : hostFiles().list(path);
      listings.set(handle, (listing = { names, skipped: 0 }));
    }
    for (; ; listing.skipped++) {
      const name = listing.names[Number(index) + listing.skipped];
      if (name === undefined) return null;
      try {
        putStatus(hostFiles().status(`${path}/${name}`, false), into);
        return bytesOfText(name);
      } catch (thrown) {
        if (hostErrorCode(thrown) !== "ENOENT") throw thrown;
      }
    }
  });
}

export function directoryDelete(
  directory: number,
  path: Bytes,
): void | Failure<ChangeError | "DirNotEmpty"> {
  return attempt(
    [...changeErrors(), "DirNotEmpty"],
    () => hostFiles().deleteDirectory(resolvePath(directory, path)),
    { EEXIST: "DirNotEmpty" },
  );
}

/** Changes the Zig code's current folder only: a Worker may not change the process's. */
export function directoryEnter(
  directory: number,
  path: Bytes,
): void | Failure<"AccessDenied" | "FileNotFound" | "NotDir"> {
  return attempt(["AccessDenied", "FileNotFound", "NotDir"], () => {
    handlePaths.set(CURRENT_DIRECTORY, realDirectory(resolvePathOrHandle(directory, path), true));
  });
}

export function pathStatus(
  directory: number,
  path: Bytes,
  followLinks: boolean,
  into: StatusFields,
): void | Failure<PathError | "NotDir"> {
  return attempt([...pathErrors, "NotDir"], () =>
    putStatus(hostFiles().status(resolvePath(directory, path), followLinks), into),
  );
}

export function pathAccess(
  directory: number,
  path: Bytes,
  read: boolean,
  write: boolean,
  execute: boolean,
  followLinks: boolean,
): void | Failure<PathError | "ReadOnlyFileSystem"> {
  const mode = (read ? 4 : 0) | (write ? 2 : 0) | (execute ? 1 : 0);
  const linkKind = 0o120000n;
  return attempt(
    [...pathErrors, "ReadOnlyFileSystem"],
    () => {
      const absolute = resolvePath(directory, path);
      // Deno's `access` does not notice a link that leads nowhere.
      if (kindOf(hostFiles().status(absolute, followLinks)) !== linkKind)
        hostFiles().access(absolute, mode);
    },
    { ENOTDIR: "FileNotFound" },
  );
}

export function pathRename(
  from: number,
  fromPath: Bytes,
  to: number,
  toPath: Bytes,
): void | Failure<ChangeError | "CrossDevice" | "DirNotEmpty" | "FileBusy" | "IsDir"> {
  return attempt(
    [...changeErrors(), "CrossDevice", "DirNotEmpty", "FileBusy", "IsDir"],
    () => {
      const source = resolvePath(from, fromPath);
      const target = resolvePath(to, toPath);
      // Either path may lead through the folder that is about to move.
      const [before, after] = [realParentPath(source), realParentPath(target)];
      hostFiles().rename(source, target);
      followRename(before, after);
    },
    { EEXIST: "DirNotEmpty" },
  );
}

export function pathSymbolicLink(
  target: Bytes,
  directory: number,
  path: Bytes,
): void | Failure<CreateError> {
  return attempt(createErrors(), () =>
    hostFiles().link(decodeText(target.toTypedArray()), resolvePath(directory, path), true),
  );
}

export function pathHardLink(
  from: number,
  fromPath: Bytes,
  to: number,
  toPath: Bytes,
  followLinks: boolean,
): void | Failure<CreateError | "CrossDevice"> {
  return attempt([...createErrors(), "CrossDevice"], () => {
    const source = resolvePathOrHandle(from, fromPath);
    hostFiles().link(followLinks ? realPath(source) : source, resolvePath(to, toPath), false);
  });
}

export function pathReadLink(
  directory: number,
  path: Bytes,
  into: Bytes,
): number | Failure<PathError | "NotDir" | "NotLink"> {
  return attempt(
    [...pathErrors, "NotDir", "NotLink"],
    () => {
      const target = encodeText(hostFiles().readLink(resolvePath(directory, path)));
      // The system call cuts a long target short, and does not fail.
      return putText(target.subarray(0, into.length), into);
    },
    { EINVAL: "NotLink" },
  );
}

export function pathReal(
  handle: number,
  path: Bytes,
  into: Bytes,
): number | Failure<Exclude<PathError, "BadPathName"> | "NotDir"> {
  return attempt(
    ["AccessDenied", "FileNotFound", "NameTooLong", "NotDir", "PermissionDenied", "SymLinkLoop"],
    () => putText(encodeText(realPath(resolvePathOrHandle(handle, path))), into),
  );
}

export function pathSetPermissions(
  handle: number,
  path: Bytes,
  mode: number,
): void | Failure<"AccessDenied" | "FileNotFound" | "PermissionDenied" | "ReadOnlyFileSystem"> {
  return attempt(["AccessDenied", "FileNotFound", "PermissionDenied", "ReadOnlyFileSystem"], () =>
    hostFiles().setPermissions(
      path.length === 0 ? hostFileOf(handle) : resolvePath(handle, path),
      mode & 0o7777,
    ),
  );
}

/** A time is in nanoseconds, or null to leave it. */
export function pathSetTimes(
  handle: number,
  path: Bytes,
  accessed: bigint | null,
  modified: bigint | null,
): void | Failure<"AccessDenied" | "PermissionDenied" | "ReadOnlyFileSystem"> {
  return attempt(["AccessDenied", "PermissionDenied", "ReadOnlyFileSystem"], () => {
    const file = path.length === 0 ? hostFileOf(handle) : resolvePath(handle, path);
    const status = hostFiles().status(file, true);
    const before = timesOf(status);
    const times = [accessed ?? before[0], modified ?? before[1]] as const;
    hostFiles().setTimes(file, toSeconds(times[0]), toSeconds(times[1]));
    rememberTimes(status, times);
  });
}
