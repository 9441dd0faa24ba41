/** Reads the comments with which Zig's test cases and reference examples say what they should do. */
import type { Mode } from "../../src/driver/api.js";

export type Action = "test" | "run" | "compile" | "compile tests" | "parse";

export interface Expectation {
  readonly action: Action;
  readonly outcome:
    /** No closing comment: each test in the file counts by itself. */
    | { readonly kind: "each test" }
    | { readonly kind: "success"; readonly stdout: string | null }
    /** It fails in any way, and prints the text. */
    | { readonly kind: "failure"; readonly text: string }
    | { readonly kind: "crash" }
    | { readonly kind: "compile error"; readonly line: number | null; readonly message: string };
  readonly mode: Mode | undefined;
  /** Zig's own harness compiles these under the name `tmp.zig`, which shows in messages. */
  readonly isRenamed: boolean;
  /** Why the case is not about this target; null if it is. */
  readonly skipReason: string | null;
}

const HEADING = /^(?:error|run|compile|syntax|lib|test|obj|(?:test_error|test_safety|exe|obj)=.*)$/;
const SUCCESS = { kind: "success", stdout: null } as const;

function closingComments(source: string): string[] {
  const lines = source.trimEnd().split(/\r?\n/);
  const closing = lines.slice(lines.findLastIndex((line) => !line.startsWith("//")) + 1);
  const comments = closing.map((line) => line.replace(/^\/\/ ?/, ""));
  const heading = comments.findIndex((comment) => HEADING.test(comment.trim()));
  return heading === -1 ? [] : comments.slice(heading);
}

function skipReasonOf(settings: ReadonlyMap<string, string>): string | null {
  const target = settings.get("target");
  if (target !== undefined && !/(?:x86_64|native)-(?:linux|native)|^native$/.test(target)) {
    return `targets ${target}`;
  }
  const linksC = settings.has("link_libc") && settings.get("link_libc") !== "false";
  return linksC || settings.has("verbose_cimport") ? "needs C" : null;
}

function firstError(body: readonly string[]): Expectation["outcome"] {
  const first = body.find((line) => line.includes("error: ")) ?? "";
  const line = /^:(\d+):/.exec(first)?.[1];
  const message = first.slice(first.indexOf("error: ") + "error: ".length).trim();
  return { kind: "compile error", line: line === undefined ? null : Number(line), message };
}

function split(setting: string): [name: string, value: string] {
  const [name = "", ...value] = setting.trim().split("=");
  return [name, value.join("=")];
}

export function readExpectation(source: string): Expectation {
  const [heading = "", ...rest] = closingComments(source);
  const blank = rest.includes("") ? rest.indexOf("") : rest.length;
  const settings = new Map(rest.slice(0, blank).map(split));
  const body = rest.slice(blank + 1);
  const [name, value] = split(heading);
  const mode = settings.get("optimize") as Mode | undefined;
  const compiling = settings.get("is_test") === "true" ? "compile tests" : "compile";
  const expect = (action: Action, outcome: Expectation["outcome"]): Expectation => ({
    action,
    outcome,
    mode,
    isRenamed: ["error", "run", "compile"].includes(name),
    skipReason: skipReasonOf(settings),
  });
  switch (name) {
    case "error":
      return expect(compiling, firstError(body));
    case "compile":
    case "lib":
      return expect(compiling, SUCCESS);
    case "run": {
      const stdout = body.length === 0 ? null : body.join("\n");
      return expect(compiling === "compile" ? "run" : "test", { kind: "success", stdout });
    }
    case "syntax":
      return expect("parse", SUCCESS);
    case "test":
      return expect("test", SUCCESS);
    case "test_error":
    case "test_safety":
      return expect("test", { kind: "failure", text: value });
    case "obj":
      return expect("compile", value === "" ? SUCCESS : { kind: "failure", text: value });
    case "exe":
      if (value === "build_fail") return expect("compile", { kind: "failure", text: "error: " });
      return expect("run", value === "fail" ? { kind: "crash" } : SUCCESS);
    default:
      return expect("test", { kind: "each test" });
  }
}
