/** The host for Node. It makes only synchronous calls on descriptors, so it also works in a Worker. */
import type * as ChildProcess from "node:child_process";
import type * as Crypto from "node:crypto";
import type * as FileSystem from "node:fs";
import { createRequire } from "node:module";
import type * as Terminal from "node:tty";
import { fileURLToPath } from "node:url";
import type * as Engine from "node:v8";
import { decodeText, encodeText, hostErrorCode } from "./host/text.js";
import { setHost, type Host, type HostFiles } from "./host/host.js";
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
    exit: (status) => process.exit(status),
  };
}

/**
 * A recursive program expects a stack of megabytes, and often builds trees that outlive a small young
 * generation. Node sizes both only as it starts. The stack is just under a main thread's 8 MB.
 */
export const ENGINE_FLAGS = ["--stack-size=7000", "--max-semi-space-size=64"];

/** Zig is written as many small functions that count on being inlined, and a few huge unrolled ones. */
const OPTIMISER_FLAGS =
  "--max-inlined-bytecode-size-small=100 --max-inlined-bytecode-size-cumulative=4000 --max-optimized-bytecode-size=250000";

function isNode(): boolean {
  return !("Bun" in globalThis || "Deno" in globalThis);
}

function shouldRestart(launcher: string | undefined): boolean {
  const script = process.argv[1];
  if (launcher?.startsWith("file:") !== true || script === undefined || !isNode()) return false;
  if (
    process.execArgv.some((flag) => /^--(stack[-_]size|inspect|cpu-prof|heap-prof|prof)/.test(flag))
  )
    return false;
  return fs.existsSync(script) && fs.realpathSync(script) === fileURLToPath(launcher);
}

/** As `runHere`, after starting Node again with `ENGINE_FLAGS`. `launcher` is the caller's URL. */
export function runMain(
  launcher: string | undefined,
  start: () => number,
  onPanic?: ProgramOptions["onPanic"],
): void {
  if (shouldRestart(launcher)) {
    const words = [...ENGINE_FLAGS, ...process.execArgv, ...process.argv.slice(1)];
    const { spawnSync } = load("node:child_process") as typeof ChildProcess;
    const { status, signal, error } = spawnSync(process.execPath, words, { stdio: "inherit" });
    if (signal !== null) process.kill(process.pid, signal);
    // Where no process may be started, the program runs here after all.
    if (error === undefined) process.exit(status ?? 1);
  }
  runHere(start, onPanic);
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
