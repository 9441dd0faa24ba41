/** Runs one Zig test inside Vitest, and turns its failure into an error at the Zig line. */
import type { TestContext } from "vitest";
import type * as Prelude from "../../../prelude/internal.js";

export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

interface Frame extends Place {
  readonly method: string;
}

/** How the error return trace names a site. Its path starts from the root of the file's module. */
const SITE = /^(?!std\/)(.*):(\d+):(\d+) in (.*)$/s;

function framesOf(sites: readonly string[], files: readonly string[]): Frame[] {
  const beside = files[0]!.replace(/[^/]*$/, "");
  return sites.flatMap((site) => {
    const [, path, line, column, method = ""] = SITE.exec(site) ?? [];
    if (path === undefined) return [];
    const file =
      files.find((each) => each === beside + path) ??
      files.find((each) => each.endsWith(`/${path}`));
    return file === undefined ? [] : [{ file, line: Number(line), column: Number(column), method }];
  });
}

/** Vitest takes `stacks` as they are, where it would put `stack` through the source map again. */
function failure(name: string, printed: string, frames: readonly Frame[]): Error {
  const error = Object.assign(new Error(printed.trimEnd()), { name, stacks: frames });
  const lines = frames.map((at) => `    at ${at.method} (${at.file}:${at.line}:${at.column})`);
  error.stack = [`${name}: ${error.message}`, ...lines].join("\n");
  return error;
}

/** `files` are the program's Zig files, the root first. `places` ends with the test's own. */
export function makeRunner(
  prelude: typeof Prelude,
  host: Prelude.Host,
  files: readonly string[],
  load: () => Prelude.ZigTestSuite,
): (index: number, places: readonly Place[]) => (context: TestContext) => void {
  const suite = load();
  return (index, places) => (context) => {
    const test = suite.tests[index]!;
    const ownFrames = places.map((place) => ({ ...place, method: "test" }));
    if (test.run === null) throw failure("CompileError", test.compileError ?? "", ownFrames);

    const decoder = new TextDecoder();
    const seen = { printed: "", isRunning: false, hasLeaked: false, sites: [] as string[] };
    const ending: { result?: unknown; thrown?: unknown } = {};
    // What is printed between the parts of a test is the runner's own progress.
    const observed = <Value>(part: () => Value): Value => {
      seen.isRunning = true;
      try {
        return part();
      } catch (thrown) {
        ending.thrown = thrown;
        throw thrown;
      } finally {
        seen.isRunning = false;
      }
    };
    const run = (): unknown => {
      ending.result = observed(test.run!);
      seen.sites = prelude.takeErrorTrace();
      return ending.result;
    };
    prelude.setHost({
      ...host,
      isTerminal: () => false,
      write(descriptor, data, position) {
        if (descriptor > 2) host.write(descriptor, data, position);
        else if (seen.isRunning) seen.printed += decoder.decode(data, { stream: true });
      },
      exit(status) {
        throw new prelude.ProgramExit(status);
      },
    });
    const afterTest = (): boolean => (seen.hasLeaked = observed(suite.afterTest));
    const one = { ...suite, afterTest, tests: [{ ...test, run }] };
    const status = prelude.runTests(one, { keepGoing: true });

    const { result, thrown } = ending;
    const errorName = prelude.isError(result) ? (result as Prelude.ZigError).name : null;
    if (errorName !== null && errorName !== "SkipZigTest") {
      const frames = framesOf(seen.sites, files);
      const message = `error.${errorName}\n${seen.printed}`;
      throw failure("ZigError", message, frames.length > 0 ? frames : ownFrames);
    }
    if (status !== 0 && thrown === undefined)
      throw failure(seen.hasLeaked ? "Leak" : "LoggedError", seen.printed, ownFrames);
    if (seen.printed !== "") console.error(seen.printed.trimEnd());
    // A panic is a JavaScript error, whose stack the source map leads to the Zig.
    if (thrown !== undefined) throw thrown;
    if (errorName !== null) context.skip();
  };
}
