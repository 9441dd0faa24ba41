/** The host for Node. It makes only synchronous calls on descriptors, so it also works in a Worker. */
import type * as ChildProcess from "node:child_process";
import type * as Crypto from "node:crypto";
import type * as FileSystem from "node:fs";
import { createRequire } from "node:module";
import type * as Terminal from "node:tty";
import { fileURLToPath } from "node:url";
import type * as Engine from "node:v8";
import { decodeText, encodeText, hostErrorCode } from "./host/text.js";
import { ProgramExit, setHost, type Host, type HostFiles } from "./host/host.js";
import { runProgram, type ProgramOptions } from "./host/program.js";

// Importing these would load all their parts, at a cost of a fifth of Node's start.
const load = createRequire(process.execPath);
const fs = load("node:fs") as typeof FileSystem;

/** What a shell reports for a process that SIGPIPE ended. */
const BROKEN_PIPE_STATUS = 141;

function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Node puts pipes and terminals in non-blocking mode, where "not yet" is an error. */
function whenReady(transfer: () => number): number {
  for (let pause = 0.05; ; pause = Math.min(pause * 2, 10)) {
    try {
      return transfer();
    } catch (thrown) {
      const code = hostErrorCode(thrown);
      if (code === "EOF") return 0;
      if (code !== "EAGAIN" && code !== "EINTR") throw thrown;
      sleep(pause);
    }
  }
}

function nodeFiles(): HostFiles {
  // Bytes are needed only for a name that is not UTF-8, and Deno does not take them everywhere.
  const raw = (path: string): string | Buffer =>
    /\p{Surrogate}/u.test(path) ? Buffer.from(encodeText(path)) : path;
  // Node takes a negative number for the present time, but reads a string as it is.
  const time = (seconds: number): string | number => (seconds < 0 ? String(seconds) : seconds);
  const flags = fs.constants;
  return {
    currentDirectory: () => process.cwd(),
    open: (path, how) =>
      fs.openSync(
        raw(path),
        (how.write ? (how.read ? flags.O_RDWR : flags.O_WRONLY) : flags.O_RDONLY) |
          (how.create ? flags.O_CREAT : 0) |
          (how.truncate ? flags.O_TRUNC : 0) |
          (how.exclusive ? flags.O_EXCL : 0) |
          (how.followLinks ? 0 : flags.O_NOFOLLOW),
        how.mode,
      ),
    close: fs.closeSync,
    status: (file, followLinks) =>
      typeof file === "number"
        ? fs.fstatSync(file, { bigint: true })
        : (followLinks ? fs.statSync : fs.lstatSync)(raw(file), { bigint: true }),
    access: (path, mode) => fs.accessSync(raw(path), mode),
    list: (path) => fs.readdirSync(raw(path), "buffer").map(decodeText),
    createDirectory: (path, mode) => fs.mkdirSync(raw(path), mode),
    deleteDirectory: (path) => fs.rmdirSync(raw(path)),
    deleteFile: (path) => fs.unlinkSync(raw(path)),
    rename: (from, to) => fs.renameSync(raw(from), raw(to)),
    link: (target, path, symbolic) =>
      (symbolic ? fs.symlinkSync : fs.linkSync)(raw(target), raw(path)),
    readLink: (path) => decodeText(fs.readlinkSync(raw(path), "buffer")),
    realPath: (path) => decodeText(fs.realpathSync.native(raw(path), "buffer")),
    setLength: fs.ftruncateSync,
    setPermissions: (file, mode) =>
      typeof file === "number" ? fs.fchmodSync(file, mode) : fs.chmodSync(raw(file), mode),
    setTimes: (file, accessed, modified) =>
      typeof file === "number"
        ? fs.futimesSync(file, time(accessed), time(modified))
        : fs.utimesSync(raw(file), time(accessed), time(modified)),
    sync: fs.fsyncSync,
  };
}

/** `programArguments` begins with the program's name. In a Worker, `exit` ends the Worker with that code. */
export function nodeHost(programArguments: readonly string[] = process.argv.slice(1)): Host {
  return {
    arguments: programArguments,
    environment: process.env,
    processId: process.pid,
    files: nodeFiles(),
    read: (descriptor, into, position) =>
      whenReady(() => fs.readSync(descriptor, into, 0, into.length, position)),
    write(descriptor, data, position) {
      try {
        for (let done = 0; done < data.length;) {
          const at = position === null ? null : position + done;
          done += whenReady(() => fs.writeSync(descriptor, data, done, data.length - done, at));
        }
      } catch (thrown) {
        // The reader has all that it wants, as in `program | head`.
        if (descriptor <= 2 && hostErrorCode(thrown) === "EPIPE") process.exit(BROKEN_PIPE_STATUS);
        throw thrown;
      }
    },
    isTerminal: (descriptor) => (load("node:tty") as typeof Terminal).isatty(descriptor),
    now(clock) {
      if (clock === "monotonic") return process.hrtime.bigint();
      const usage = clock === "processor" && process.cpuUsage();
      const microseconds = usage
        ? usage.user + usage.system
        : Math.round((performance.timeOrigin + performance.now()) * 1000);
      return BigInt(microseconds) * 1000n;
    },
    sleep,
    randomBytes: (into) => (load("node:crypto") as typeof Crypto).randomFillSync(into),
    exit(status) {
      (process.exit as (status: number) => void)(status);
      // In a Worker of Bun's, that call returns.
      throw new ProgramExit(status);
    },
  };
}

/** The usual limit on a main thread's stack, and the most that is asked for. */
const STACK_KILOBYTES = 8192;
/** The rest is for Node's own frames, and for the arguments and environment. */
const STACK_SHARE = 0.85;
const FORWARDED_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** What `ulimit -s` allows. The engine does not check, and crashes if it is promised more. */
function stackLimitKilobytes(): number {
  if (process.platform === "win32") return STACK_KILOBYTES;
  type Report = { userLimits?: { stack_size_bytes?: { soft: number | string } } };
  // The report knows the limit on every system, but takes longer to make.
  const bytes = fs.existsSync("/proc/self/limits")
    ? /^Max stack size +(\w+)/m.exec(fs.readFileSync("/proc/self/limits", "utf8"))?.[1]
    : (process.report.getReport() as Report).userLimits?.stack_size_bytes?.soft;
  return Math.min(Number(bytes) / 1024 || STACK_KILOBYTES, STACK_KILOBYTES);
}

function engineFlags(stackKilobytes: number): string[] {
  return [`--stack-size=${Math.floor(stackKilobytes * STACK_SHARE)}`, "--max-semi-space-size=64"];
}

/**
 * A recursive program expects a stack of megabytes, and often builds trees that outlive a small young
 * generation. Node sizes both only as it starts. These suit the usual limit on the stack.
 */
export const ENGINE_FLAGS: string[] = /* @__PURE__ */ engineFlags(STACK_KILOBYTES);

/** Zig is written as many small functions that count on being inlined, and a few huge unrolled ones. */
const OPTIMISER_FLAGS =
  "--max-inlined-bytecode-size-small=100 --max-inlined-bytecode-size-cumulative=4000 --max-optimized-bytecode-size=250000";

function isNode(): boolean {
  return !("Bun" in globalThis || "Deno" in globalThis);
}

function shouldRestart(launcher: string | undefined): boolean {
  const script = process.argv[1];
  if (launcher?.startsWith("file:") !== true || script === undefined || !isNode()) return false;
  // Under `node --permission`, the program gets no more than this process was granted.
  if (Object.hasOwn(process, "permission")) return false;
  if (
    process.execArgv.some((flag) => /^--(stack[-_]size|inspect|cpu-prof|heap-prof|prof)/.test(flag))
  )
    return false;
  return fs.existsSync(script) && fs.realpathSync(script) === fileURLToPath(launcher);
}

/** Starts Node again, and ends as that process ends. Where none may be started, calls `runInstead`. */
function restart(runInstead: () => void): void {
  const words = [
    ...engineFlags(stackLimitKilobytes()),
    ...process.execArgv,
    ...process.argv.slice(1),
  ];
  // Newer Nodes can take this process's place, which leaves nothing to forward.
  const { execve } = process as { execve?: (file: string, words: string[]) => never };
  if (process.platform !== "win32") execve?.(process.execPath, [process.execPath, ...words]);
  const { spawn } = load("node:child_process") as typeof ChildProcess;
  const forward = (signal: NodeJS.Signals): void => void child.kill(signal);
  const stopForwarding = (): void =>
    FORWARDED_SIGNALS.forEach((each) => process.off(each, forward));
  for (const signal of FORWARDED_SIGNALS) process.on(signal, forward);
  const child = spawn(process.execPath, words, { stdio: "inherit" });
  child.on("error", () => {
    stopForwarding();
    if (child.pid === undefined) runInstead();
  });
  child.on("exit", (status, signal) => {
    stopForwarding();
    if (signal !== null) process.kill(process.pid, signal);
    process.exit(status ?? 1);
  });
}

/** As `runHere`, but in a Node with a larger stack. `launcher` is the caller's URL. */
export function runMain(
  launcher: string | undefined,
  start: () => number,
  onPanic?: ProgramOptions["onPanic"],
): void {
  if (shouldRestart(launcher)) restart(() => runHere(start, onPanic));
  else runHere(start, onPanic);
}

/** Runs a program as this process, on the stack that it has. */
export function runHere(start: () => number, onPanic?: ProgramOptions["onPanic"]): void {
  if (isNode()) (load("node:v8") as typeof Engine).setFlagsFromString(OPTIMISER_FLAGS);
  setHost(nodeHost());
  process.exitCode = runProgram(start, { onPanic });
}

/** For a large program, where optimising with so much inlined takes longer than it saves. */
export function withLessInlining(start: () => number): () => number {
  return () => {
    if (isNode())
      (load("node:v8") as typeof Engine).setFlagsFromString(
        "--max-inlined-bytecode-size-cumulative=1600",
      );
    return start();
  };
}
