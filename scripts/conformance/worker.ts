/** Compiles and runs one case after another. It reports as it goes, since it may be cut short. */
import { readFileSync } from "node:fs";
import { parentPort } from "node:worker_threads";
import type * as Prelude from "../../prelude/internal.js";
import type { CompilerHost, Problem, RunOptions } from "../../src/driver/api.js";
import { capturedHost } from "../../src/driver/captured-host.js";
import {
  compile,
  compileToCheck,
  compileToRun,
  type Compilation,
} from "../../src/driver/compile.js";
import { execute } from "../../src/driver/execute.js";
import { libraryDirectoriesOf } from "../../src/driver/library-directories.js";
import { isInside, resolvePath } from "../../src/driver/paths.js";
import { renderReport, toResult } from "../../src/driver/report.js";
import { printScript } from "../../src/emit/index.js";
import { diskHost } from "../../src/node/index.js";
import { CompileError } from "../../src/syntax/diagnostic.js";
import { parse } from "../../src/syntax/parse.js";
import { nodeHost } from "../../prelude/node.js";
import type { Action } from "./expectation.js";

export interface Case extends Pick<
  RunOptions,
  "file" | "mode" | "wideUsize" | "disabledPasses" | "zigVersion" | "arguments" | "stdin"
> {
  readonly action: Action | "check";
  /** A test that fails to compile or panics does not stop the others. */
  readonly keepGoing?: boolean;
  /** The file is compiled under the name `tmp.zig`. */
  readonly isRenamed?: boolean;
  readonly zigLibDirectory?: string | undefined;
  readonly testFilter?: string | undefined;
  readonly verifiesPasses?: boolean | undefined;
}

export type Report =
  | { readonly kind: "compiled"; readonly errors: readonly Problem[]; readonly report: string }
  | { readonly kind: "tests"; readonly names: readonly string[] }
  | { readonly kind: "output"; readonly stream: "stdout" | "stderr"; readonly data: Uint8Array }
  | { readonly kind: "exit"; readonly status: number }
  | { readonly kind: "fault"; readonly text: string };

function send(report: Report): void {
  parentPort?.postMessage(report);
}

function parseOnly(path: string): Compilation {
  try {
    parse({ path, text: readFileSync(path, "latin1"), comments: [] });
    return { generated: null, diagnostics: [], compileLog: [] };
  } catch (thrown) {
    if (!(thrown instanceof CompileError)) throw thrown;
    return { generated: null, diagnostics: [thrown.diagnostic], compileLog: [] };
  }
}

const libraryFiles = new Map<string, Uint8Array | null>();

/** Given the same bytes again, the compiler does not parse std again. */
function readFile(
  disk: CompilerHost,
  path: string,
  libraries: readonly string[],
): Uint8Array | null {
  if (!libraries.some((folder) => isInside(folder, path))) return disk.readFile(path);
  if (!libraryFiles.has(path)) libraryFiles.set(path, disk.readFile(path));
  return libraryFiles.get(path)!;
}

function compileCase(job: Case): Compilation {
  const disk = diskHost();
  const { action, isRenamed, mode, wideUsize, zigVersion, keepGoing } = job;
  const file = isRenamed ? resolvePath(job.file, "../tmp.zig") : job.file;
  const zigLibDirectory = job.zigLibDirectory ?? disk.zigLibDirectory;
  const libraries = libraryDirectoriesOf({ ...disk, zigLibDirectory });
  const host = {
    ...disk,
    zigLibDirectory,
    readFile: (path: string) =>
      readFile(
        disk,
        resolvePath(disk.currentDirectory, path) === file ? job.file : path,
        libraries,
      ),
  };
  const { disabledPasses, verifiesPasses } = job;
  const options = { host, file, mode, wideUsize, zigVersion, disabledPasses, verifiesPasses };
  if (action === "check") return compileToCheck(options);
  if (action === "parse") return parseOnly(job.file);
  if (action === "run") return compileToRun(options);
  if (action === "compile") return compile({ ...options, goal: "program" });
  return compile({ ...options, goal: "tests", filter: job.testFilter, keepGoing });
}

let runs = 0;

async function runCase(job: Case): Promise<number> {
  const { action, keepGoing = false } = job;
  const compilation = compileCase(job);
  send({
    kind: "compiled",
    errors: toResult(compilation).errors,
    report: renderReport(compilation),
  });
  if (compilation.generated === null) return compilation.diagnostics.length === 0 ? 0 : 1;
  if (action !== "run" && action !== "test") return 0;

  // A runtime of its own for each case, so that one's crash cannot disturb the next.
  const copy = new URL(`../prelude/internal.js?copy=${runs++}`, import.meta.url);
  const prelude = (await import(copy.href)) as typeof Prelude;
  const system = nodeHost();
  const captured = capturedHost(prelude, {
    ...job,
    onOutput: (stream, data) => send({ kind: "output", stream, data }),
  });
  const host: Prelude.Host = {
    ...system,
    ...captured,
    environment: system.environment,
    read: (descriptor, ...rest) => (descriptor > 2 ? system : captured).read(descriptor, ...rest),
    write: (descriptor, ...rest) => (descriptor > 2 ? system : captured).write(descriptor, ...rest),
  };
  return execute(printScript(compilation.generated), {
    prelude,
    host,
    imports: {},
    keepGoing,
    showsRawStack: process.env.ZIG2TS_DEBUG !== undefined,
    onTests: (names) => send({ kind: "tests", names }),
  });
}

parentPort?.on("message", (job: Case) => {
  runCase(job).then(
    (status) => send({ kind: "exit", status }),
    (thrown: Error) => send({ kind: "fault", text: thrown.stack ?? String(thrown) }),
  );
});
