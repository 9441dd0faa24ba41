/** Compares what a case did with what it should do. */
import type { Problem } from "../../src/driver/api.js";
import type { Expectation } from "./expectation.js";

export interface Observation {
  errors: readonly Problem[];
  stdout: string;
  stderr: string;
  /** Null if it did not run to an exit. */
  status: number | null;
  /** A timeout, or an exception from zig2ts itself. */
  fault: string | null;
}

export interface Verdict {
  /** Null when the verdict is on the whole file. */
  readonly test: string | null;
  readonly result: "passed" | "skipped" | "failed";
  /** For a failure: its kind, a colon, and one line of detail. */
  readonly detail: string;
}

function failed(detail: string, test: string | null = null): Verdict {
  return { test, result: "failed", detail };
}

function firstLine(text: string): string {
  return text.trim().split("\n")[0] ?? "";
}

function describe({ errors, status, stderr }: Observation): string {
  if (errors[0] !== undefined) return `compile error: ${firstLine(errors[0].text)}`;
  const telling = /(?:panic: |FAIL |error: ).*/.exec(stderr)?.[0] ?? firstLine(stderr);
  return `exit ${status}: ${telling}`;
}

function judgeTest(name: string, output: string, fault: string | null): Verdict {
  const failure = /FAIL \((.*)\)\n/.exec(output);
  if (failure !== null) {
    const before = output.slice(0, failure.index);
    const after = output.slice(failure.index + failure[0].length).split("\n");
    const site = after.find((line) => /^[^ ]+\.zig:\d+/.test(line) && !line.includes("/std/"));
    const isCrash = ["panic", "internal error"].includes(failure[1]!);
    const detail =
      failure[1] === "compile error"
        ? after[0]
        : `${isCrash ? after[0] : firstLine(before)} ${site?.split(" ")[0] ?? ""}`;
    return failed(`${failure[1]}: ${detail}`.trim(), name);
  }
  if (/^error.* leaked/m.test(output)) return failed("leak: memory was not freed", name);
  if (/(?:^|\n)OK\n/.test(output) || output.endsWith("OK\n"))
    return { test: name, result: "passed", detail: "" };
  if (output.includes("SKIP\n")) return { test: name, result: "skipped", detail: "" };
  return failed(fault ?? `exit: ${firstLine(output)}`, name);
}

function judgeEachTest(seen: Observation, names: readonly string[]): Verdict[] {
  const headings = names.map((name, index) => `${index + 1}/${names.length} ${name}...`);
  let from = 0;
  const starts = headings.map((heading) => {
    const start = seen.stderr.indexOf(heading, from);
    if (start !== -1) from = start;
    return start;
  });
  const verdicts = names.map((name, index) => {
    const start = starts[index]!;
    if (start === -1) return failed(`not reached: ${seen.fault ?? "an earlier test exited"}`, name);
    const next = starts[index + 1] ?? -1;
    const output = seen.stderr.slice(
      start + headings[index]!.length,
      next === -1 ? undefined : next,
    );
    return judgeTest(name, output, seen.fault);
  });
  if (names.length === 0 && seen.fault !== null) return [failed(seen.fault)];
  const isUnexplained = seen.status !== 0 && verdicts.every(({ result }) => result !== "failed");
  return seen.errors.length > 0 || isUnexplained ? [failed(describe(seen)), ...verdicts] : verdicts;
}

/** Why the outcome is not the expected one; null if it is. */
function mismatch(outcome: Expectation["outcome"], seen: Observation): string | null {
  const { errors, status } = seen;
  switch (outcome.kind) {
    case "each test":
    case "success":
      if (status !== 0) return describe(seen);
      if (outcome.kind === "each test" || outcome.stdout === null) return null;
      return seen.stdout.trimEnd() === outcome.stdout.trimEnd() ? null : "wrong output: on stdout";
    case "crash":
      return errors.length === 0 && status !== 0 ? null : describe(seen);
    case "failure": {
      const printed = errors.map((error) => error.text).join("") + seen.stderr;
      if (status === 0) return `accepted: expected "${outcome.text}"`;
      if (printed.includes(outcome.text)) return null;
      return `other message: expected "${outcome.text}", got ${describe(seen)}`;
    }
    case "compile error": {
      const wanted = `${outcome.line ?? "?"}: ${outcome.message}`;
      if (errors[0] === undefined) return `accepted: expected ${wanted}`;
      // Anonymous types and instances are numbered, and Zig's cases leave the numbers out.
      const plain = (text: string): string => firstLine(text).replace(/(__\w+?_)[\d?]+/g, "$1");
      const isMatch = ({ message, location }: Problem): boolean =>
        plain(message) === plain(outcome.message) &&
        (outcome.line === null || location?.line === outcome.line);
      if (errors.some(isMatch)) return null;
      return `other message: expected ${wanted}; got ${errors[0].location?.line}: ${errors[0].message}`;
    }
  }
}

export function judge(
  { outcome, skipReason }: Expectation,
  seen: Observation,
  testNames: readonly string[],
): Verdict[] {
  if (skipReason !== null) return [{ test: null, result: "skipped", detail: skipReason }];
  if (outcome.kind === "each test") return judgeEachTest(seen, testNames);
  const problem = seen.fault ?? mismatch(outcome, seen);
  return [problem === null ? { test: null, result: "passed", detail: "" } : failed(problem)];
}
