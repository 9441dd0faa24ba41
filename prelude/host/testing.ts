/** The test runner. It prints what `zig test` prints when standard error is a pipe. */
import { ErrorValue, takeErrorTrace } from "../language/errors.js";
import { ProgramExit } from "./host.js";
import { writeStandardError } from "./text.js";
import { setPanicHandler } from "../language/panic.js";
import {
  crashMessage,
  dumpErrorTrace,
  exitOnPanic,
  reportPanic,
  statusOf,
  writeLines,
  type ProgramOptions,
} from "./program.js";

export interface ZigTest {
  readonly name: string;
  /** Null when the test does not compile. */
  readonly run: (() => unknown) | null;
  readonly compileError: string | null;
}

export interface ZigTestSuite {
  readonly tests: readonly ZigTest[];
  readonly beforeTest: () => void;
  /** True if the test leaked memory. */
  readonly afterTest: () => boolean;
}

export interface TestOptions extends Pick<ProgramOptions, "describeStack"> {
  /** A test that panics counts as failed, and the rest still run. */
  readonly keepGoing?: boolean | undefined;
}

type Outcome = "passed" | "skipped" | "failed";

let loggedErrors = 0;
let fuzzedThisTest = false;

/** Logging an error fails the run, though not the test. */
export function countLoggedError(): void {
  loggedErrors++;
}

export function countFuzzTest(): void {
  fuzzedThisTest = true;
}

function reportResult(result: unknown): Outcome {
  if (!(result instanceof ErrorValue)) {
    writeLines(["OK"]);
    return "passed";
  }
  if (result.name === "SkipZigTest") {
    writeLines(["SKIP"]);
    return "skipped";
  }
  writeLines([`FAIL (${result.name})`]);
  dumpErrorTrace();
  return "failed";
}

function runEach(suite: ZigTestSuite, options: TestOptions): number {
  const counts = { passed: 0, skipped: 0, failed: 0 };
  let leaks = 0;
  let fuzzTests = 0;
  loggedErrors = 0;
  for (const [index, test] of suite.tests.entries()) {
    writeStandardError(`${index + 1}/${suite.tests.length} ${test.name}...`);
    if (test.run === null) {
      writeLines(["FAIL (compile error)", (test.compileError ?? "").trimEnd()]);
      counts.failed++;
      continue;
    }
    takeErrorTrace();
    fuzzedThisTest = false;
    let outcome: Outcome;
    try {
      suite.beforeTest();
      outcome = reportResult(test.run());
      if (suite.afterTest()) leaks++;
    } catch (thrown) {
      if (!options.keepGoing || !(thrown instanceof Error) || thrown instanceof ProgramExit)
        throw thrown;
      const message = crashMessage(thrown);
      writeLines([`FAIL (${message === null ? "internal error" : "panic"})`]);
      reportPanic(message ?? String(thrown), thrown, options);
      outcome = "failed";
    }
    counts[outcome]++;
    if (fuzzedThisTest) fuzzTests++;
  }

  writeLines([
    counts.passed === suite.tests.length
      ? `All ${counts.passed} tests passed.`
      : `${counts.passed} passed; ${counts.skipped} skipped; ${counts.failed} failed.`,
    ...(loggedErrors === 0 ? [] : [`${loggedErrors} errors were logged.`]),
    ...(leaks === 0 ? [] : [`${leaks} tests leaked memory.`]),
    ...(fuzzTests === 0 ? [] : [`${fuzzTests} fuzz tests found.`]),
  ]);
  return counts.failed + loggedErrors + leaks === 0 ? 0 : 1;
}

/** Runs the tests on the current host, and gives the exit status. */
export function runTests(suite: ZigTestSuite, options: TestOptions = {}): number {
  if (options.keepGoing) setPanicHandler(null);
  else exitOnPanic(options);
  return statusOf(() => runEach(suite, options), options);
}
