/** The library. It touches files only through the host that it is given, so it runs anywhere. */
import * as prelude from "../prelude/internal.js";
import type {
  BuildOptions,
  BuildResult,
  CheckResult,
  CompileOptions,
  RunOptions,
  RunResult,
  TestOptions,
} from "./driver/api.js";
import { capturedHost } from "./driver/captured-host.js";
import { compile, compileToCheck, compileToRun, type Compilation } from "./driver/compile.js";
import { execute } from "./driver/execute.js";
import { makeFiles } from "./driver/output.js";
import { toResult } from "./driver/report.js";
import { printScript } from "./emit/index.js";

export type * from "./driver/api.js";

/** Reports what is wrong with a Zig file, and generates nothing. */
export function check(options: CompileOptions): CheckResult {
  return toResult(compileToCheck(options));
}

/** Compiles a Zig file to the files of an output folder. It writes none of them. */
export async function build(options: BuildOptions): Promise<BuildResult> {
  const compilation = compile({ ...options, mode: options.mode ?? "ReleaseSafe", goal: "library" });
  const { generated } = compilation;
  const files = generated === null ? [] : await makeFiles(generated, options);
  return { ...toResult(compilation), files };
}

function start(compilation: Compilation, options: TestOptions): RunResult {
  const result = toResult(compilation);
  if (compilation.generated === null) return { ...result, status: 1 };
  const status = execute(printScript(compilation.generated), {
    prelude,
    host: capturedHost(prelude, options),
    imports: options.imports ?? {},
    keepGoing: options.keepGoing ?? false,
  });
  return { ...result, status: status === 0 && result.errors.length > 0 ? 1 : status };
}

/** Compiles a program and runs it to its end, on this thread and with no files of its own. */
export function run(options: RunOptions): RunResult {
  return start(compileToRun(options), options);
}

/** Compiles a file's tests and runs them, as `run` does a program. */
export function test(options: TestOptions): RunResult {
  return start(compile({ ...options, goal: "tests" }), options);
}
