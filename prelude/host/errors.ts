/** Turns a host's failures into the errors of Zig's `Io`. */
import { zigError, type ZigError } from "../language/errors.js";
import { hostErrorCode } from "./text.js";

const errorNames = {
  EACCES: "AccessDenied",
  EBUSY: "FileBusy",
  EDQUOT: "DiskQuota",
  EEXIST: "PathAlreadyExists",
  EFBIG: "FileTooBig",
  EIO: "InputOutput",
  EISDIR: "IsDir",
  ELOOP: "SymLinkLoop",
  EMFILE: "ProcessFdQuotaExceeded",
  ENAMETOOLONG: "NameTooLong",
  ENFILE: "SystemFdQuotaExceeded",
  ENOENT: "FileNotFound",
  ENOMEM: "SystemResources",
  ENOSPC: "NoSpaceLeft",
  ENOTDIR: "NotDir",
  ENOTEMPTY: "DirNotEmpty",
  EPERM: "PermissionDenied",
  EPIPE: "BrokenPipe",
  EROFS: "ReadOnlyFileSystem",
  ESPIPE: "Unseekable",
  EXDEV: "CrossDevice",
  ERR_INVALID_ARG_VALUE: "BadPathName",
} as const;

export type Failure<Name extends string> = ZigError<Name | "Unexpected">;

/**
 * Each Zig call has its own error set, so a failure outside `allowed` is `Unexpected`. `special`
 * names the codes that mean something particular to this call.
 */
export function attempt<Result, Name extends string>(
  allowed: readonly Name[],
  action: () => Result,
  special: Readonly<Record<string, NoInfer<Name>>> = {},
): Result | Failure<Name> {
  try {
    return action();
  } catch (thrown) {
    const code = hostErrorCode(thrown);
    if (code === undefined) throw thrown;
    const name = special[code] ?? (errorNames as Record<string, string>)[code];
    return zigError(allowed.find((candidate) => candidate === name) ?? "Unexpected");
  }
}

export function failWith(code: string): never {
  throw Object.assign(new Error(code), { code });
}
