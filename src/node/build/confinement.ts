/** The hosts with which a script or generator is compiled and run. They note all that it reads. */
import * as prelude from "../../../prelude/internal.js";
import { nodeHost } from "../../../prelude/node.js";
import type { CompilerHost } from "../../driver/api.js";
import { capturedHost } from "../../driver/captured-host.js";
import { libraryDirectoriesOf } from "../../driver/library-directories.js";
import { execute } from "../../driver/execute.js";
import { isInside, resolvePath } from "../../driver/paths.js";
import type { PrintedScript } from "../../output/link.js";
import { BuildFailure } from "../../project/build-runner.js";
import { diskHost } from "../index.js";
import { Folders } from "./access.js";
import { type Aspect, type Input, stateOf, stateOfContents } from "./inputs.js";
import type { Invocation, Task } from "./tasks.js";

export interface Observer {
  onInput(input: Input): void;
  onRunning(isRunning: boolean): void;
}

export interface Ending {
  readonly status: number;
  readonly stdout: Buffer;
  readonly stderr: Buffer;
  /** The end of what it printed, and what it was refused. */
  readonly details: string;
}

const SHOWN_LINES = 30;

function failWith(code: string): never {
  throw Object.assign(new Error(code), { code });
}

export class Confinement {
  readonly host: CompilerHost;
  private readonly task: Task;
  private readonly observer: Observer;
  private readonly disk = diskHost();
  private readonly readable: Folders;
  private readonly writable: Folders;
  private readonly library: readonly string[];
  private readonly seen = new Set<string>();
  private readonly refusals = new Set<string>();

  constructor(task: Task, observer: Observer) {
    this.task = task;
    this.observer = observer;
    const { directories, readable } = task.workspace;
    this.host = { ...this.disk, ...directories, readFile: (path) => this.readSource(path) };
    this.library = libraryDirectoriesOf(this.host);
    this.readable = new Folders([...readable, resolvePath(this.library[0]!, "..")]);
    this.writable = new Folders([task.outputFolder]);
  }

  private readSource(given: string): Uint8Array | null {
    const path = resolvePath(this.host.currentDirectory, given);
    if (this.library.some((folder) => isInside(folder, path))) return this.disk.readFile(path);
    if (!this.readable.holds(path)) return null;
    const bytes = this.disk.readFile(path);
    this.note("contents", path, () => stateOfContents(bytes));
    return bytes;
  }

  private note(
    aspect: Aspect,
    path: string,
    state = (): string => stateOf(this.disk, aspect, path),
  ): void {
    if (this.seen.has(`${aspect} ${path}`) || this.writable.holds(path)) return;
    this.seen.add(`${aspect} ${path}`);
    this.observer.onInput({ aspect, path, state: state() });
  }

  private toRead(aspect: Aspect, path: string): string {
    if (this.readable.holds(path)) this.note(aspect, path);
    else if (aspect !== "status" || !this.readable.isBelow(path)) {
      this.refusals.add(`it may not read '${path}', which is outside the project and its packages`);
      // A search for a program or a library must come to the end that it would where there is none.
      failWith("ENOENT");
    }
    return path;
  }

  private toWrite(path: string): string {
    if (this.writable.holds(path)) return path;
    this.refusals.add(`it may not write '${path}', which is outside its folder in the cache`);
    return failWith("EACCES");
  }

  /** Each member is listed, so that a new one of `HostFiles` is not let through unseen. */
  private confineFiles(
    files: prelude.HostFiles,
    currentFolder: string,
    opened: Map<number, string>,
  ): prelude.HostFiles {
    const pathOf = (file: string | number): string =>
      typeof file === "string" ? file : (opened.get(file) ?? failWith("EBADF"));
    return {
      currentDirectory: () => currentFolder,
      open: (path, options) => {
        const isChange = options.write || options.create || options.truncate;
        const descriptor = files.open(
          isChange ? this.toWrite(path) : this.toRead("contents", path),
          options,
        );
        opened.set(descriptor, path);
        return descriptor;
      },
      close: (descriptor) =>
        opened.delete(descriptor) ? files.close(descriptor) : failWith("EBADF"),
      status: (file, followLinks) => {
        if (typeof file === "string" || file > 2) this.toRead("status", pathOf(file));
        return files.status(file, followLinks);
      },
      access: (path, mode) => files.access(this.toRead("status", path), mode),
      list: (path) => files.list(this.toRead("listing", path)),
      readLink: (path) => files.readLink(this.toRead("status", path)),
      realPath: (path) => files.realPath(this.toRead("status", path)),
      createDirectory: (path, mode) => {
        // Making a folder that is there changes nothing, and `createDirPath` counts on being told so.
        if (
          !this.writable.holds(path) &&
          stateOf(this.disk, "status", this.toRead("status", path)) !== "absent"
        )
          failWith("EEXIST");
        files.createDirectory(this.toWrite(path), mode);
      },
      deleteDirectory: (path) => files.deleteDirectory(this.toWrite(path)),
      deleteFile: (path) => files.deleteFile(this.toWrite(path)),
      rename: (from, to) => files.rename(this.toWrite(from), this.toWrite(to)),
      // A link would let a later write reach a file elsewhere.
      link: () => failWith("EACCES"),
      setLength: (descriptor, length) => {
        this.toWrite(pathOf(descriptor));
        if (length > this.mostBytes) failWith("EFBIG");
        files.setLength(descriptor, length);
      },
      setPermissions: (file, mode) => files.setPermissions(this.toWrite(pathOf(file)), mode),
      setTimes: (file, accessed, modified) =>
        files.setTimes(this.toWrite(pathOf(file)), accessed, modified),
      sync: () => {},
    };
  }

  /** What may be written in all is as much as may be held in memory. */
  private get mostBytes(): number {
    return this.task.workspace.limits.megabytes * 2 ** 20;
  }

  /** `subject` names the program in a message. */
  run(subject: string, script: PrintedScript, invocation: Invocation): Ending {
    const [specifier] = script.imports;
    if (specifier !== undefined)
      throw new BuildFailure(
        `${subject} imports JavaScript from '${specifier}', which is not allowed`,
      );
    const printed = { stdout: [] as Uint8Array[], stderr: [] as Uint8Array[] };
    const streams = capturedHost(prelude, {
      file: invocation.arguments[0]!,
      arguments: invocation.arguments.slice(1),
      environment: invocation.environment,
      stdin:
        invocation.stdin === null ? undefined : (this.readSource(invocation.stdin) ?? undefined),
      onOutput: (stream, data) => printed[stream].push(data),
    });
    const node = nodeHost();
    const opened = new Map<number, string>();
    const ownerOf = (descriptor: number): Pick<prelude.Host, "read" | "write"> =>
      descriptor <= 2 ? streams : opened.has(descriptor) ? node : failWith("EBADF");
    let written = 0;
    const host: prelude.Host = {
      ...node,
      ...streams,
      files: this.confineFiles(node.files!, invocation.currentFolder, opened),
      read: (descriptor, into, position) => ownerOf(descriptor).read(descriptor, into, position),
      write: (descriptor, data, position) => {
        if ((written += data.length) > this.mostBytes) failWith("ENOSPC");
        ownerOf(descriptor).write(descriptor, data, position);
      },
    };
    this.refusals.clear();
    this.observer.onRunning(true);
    const status = execute(script, { prelude, host, imports: {}, keepGoing: false });
    this.observer.onRunning(false);
    const [stdout, stderr] = [Buffer.concat(printed.stdout), Buffer.concat(printed.stderr)];
    const lines = stderr
      .toString()
      .trimEnd()
      .split("\n")
      .filter((line) => line !== "");
    const crash = lines.findLastIndex((line) => /^(?:panic|error): /.test(line));
    const start = Math.max(
      0,
      Math.min(crash === -1 ? lines.length : crash, lines.length - SHOWN_LINES),
    );
    const details = [
      ...[...this.refusals].slice(-3),
      ...lines.slice(start, start + SHOWN_LINES),
    ].join("\n");
    return { status, stdout, stderr, details };
  }
}
