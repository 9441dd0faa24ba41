/**
 * What Zig code needs from the world outside it. Every call is synchronous, as Zig's are.
 *
 * A call that fails throws an error whose `code` is a POSIX name such as `"ENOENT"`, as Node's do.
 * In paths, arguments and the environment, a byte that is not UTF-8 is the code unit 0xdc00 + byte.
 */
export interface Host {
  /** The program's name comes first. */
  readonly arguments: readonly string[];
  readonly environment: Readonly<Record<string, string | undefined>>;
  readonly processId: number;
  /** Null where there are no files. */
  readonly files: HostFiles | null;
  /** Waits for at least one byte, and gives 0 at the end. Descriptors 0 to 2 are the standard streams. */
  read(descriptor: number, into: Uint8Array, position: number | null): number;
  /** Writes all of `data`, which is only valid during the call. */
  write(descriptor: number, data: Uint8Array, position: number | null): void;
  isTerminal(descriptor: number): boolean;
  /** In nanoseconds; since 1970 for the real clock. */
  now(clock: "real" | "monotonic" | "processor"): bigint;
  sleep(milliseconds: number): void;
  randomBytes(into: Uint8Array): void;
  exit(status: number): never;
}

export interface HostOpenOptions {
  readonly read: boolean;
  readonly write: boolean;
  readonly create: boolean;
  readonly truncate: boolean;
  readonly exclusive: boolean;
  readonly followLinks: boolean;
  /** The permissions of a new file. */
  readonly mode: number;
}

/** A part of POSIX's `struct stat`, under Node's names. `mode` includes the kind of file. */
export type HostStatus = Readonly<
  Record<"mode" | "ino" | "nlink" | "size" | "blksize" | "atimeNs" | "mtimeNs" | "ctimeNs", bigint>
>;

/** Paths are absolute. Where a number is accepted instead, it is an open descriptor. */
export interface HostFiles {
  currentDirectory(): string;
  open(path: string, options: HostOpenOptions): number;
  close(descriptor: number): void;
  status(file: string | number, followLinks: boolean): HostStatus;
  /** `mode` is POSIX's: 4 to read, 2 to write, 1 to execute. */
  access(path: string, mode: number): void;
  list(path: string): string[];
  createDirectory(path: string, mode: number): void;
  deleteDirectory(path: string): void;
  deleteFile(path: string): void;
  rename(from: string, to: string): void;
  link(target: string, path: string, symbolic: boolean): void;
  readLink(path: string): string;
  realPath(path: string): string;
  setLength(descriptor: number, length: number): void;
  setPermissions(file: string | number, mode: number): void;
  /** In seconds since 1970. */
  setTimes(file: string | number, accessed: number, modified: number): void;
  sync(descriptor: number): void;
}

/** Thrown by `std.process.exit` where the host has no process to end. */
export class ProgramExit extends Error {
  declare readonly status: number;

  constructor(status: number) {
    super(`the program exited with status ${status}`);
    this.name = "ProgramExit";
    this.status = status;
  }
}

/** The console takes whole lines, so an unfinished one waits until the running Zig code returns. */
function consoleStream(log: (line: string) => void): (data: Uint8Array) => void {
  const decoder = new TextDecoder();
  let unfinished = "";
  const flush = (): void => {
    if (unfinished !== "") log(unfinished);
    unfinished = "";
  };
  return (data) => {
    const wasFinished = unfinished === "";
    const lines = (unfinished + decoder.decode(data, { stream: true })).split("\n");
    unfinished = lines.pop() ?? "";
    for (const line of lines) log(line);
    if (wasFinished && unfinished !== "") queueMicrotask(flush);
  };
}

/** A host for any JavaScript runtime: output goes to the console, and there is no input and no file. */
export function consoleHost(): Host {
  const output = consoleStream((line) => console.log(line));
  const errors = consoleStream((line) => console.error(line));
  return {
    arguments: ["program"],
    environment: {},
    processId: 1,
    files: null,
    read: () => 0,
    write: (descriptor, data) => (descriptor === 1 ? output : errors)(data),
    isTerminal: () => false,
    now: (clock) =>
      clock === "real"
        ? BigInt(Date.now()) * 1_000_000n
        : BigInt(Math.round(performance.now() * 1e6)),
    sleep(milliseconds) {
      // A browser's main thread may not block in any other way.
      const end = performance.now() + milliseconds;
      while (performance.now() < end);
    },
    randomBytes(into) {
      const mostPerCall = 65536;
      for (let at = 0; at < into.length; at += mostPerCall) {
        into.set(crypto.getRandomValues(into.slice(at, at + mostPerCall)), at);
      }
    },
    exit(status) {
      throw new ProgramExit(status);
    },
  };
}

let installed: Host | undefined;

export function currentHost(): Host {
  return (installed ??= consoleHost());
}

/** Gives the Zig code another host. What `host` leaves out is taken from `consoleHost`. */
export function setHost(host: Partial<Host>): void {
  installed = { ...consoleHost(), ...host };
}
