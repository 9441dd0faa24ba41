/** Facts that are worked out on first use, with Zig's report when one needs itself. */
import { CompileError } from "../../syntax/diagnostic.js";
import type { Span } from "../../syntax/source.js";
import { note, settledErrors, unplacedErrors } from "./errors.js";
import { enforce } from "./limits.js";

interface Use {
  readonly lazy: Lazy<unknown>;
  readonly span: Span | null;
  readonly purpose: string;
}

const inProgress: Use[] = [];

export class Lazy<Result> {
  private state: "waiting" | "running" | "done" = "waiting";
  private result: Result | undefined = undefined;
  private failure: CompileError | null = null;
  /** What is being resolved, as a dependency loop's notes name it: "type 'S'". */
  private readonly subject: () => string;
  private readonly compute: () => Result;

  constructor(subject: () => string, compute: () => Result) {
    this.subject = subject;
    this.compute = compute;
  }

  get isRunning(): boolean {
    return this.state === "running";
  }

  /** `purpose` finishes the sentence "… depends on itself": " for size query". */
  get(span: Span | null = null, purpose: string = ""): Result {
    if (this.state === "done") return this.result as Result;
    if (this.failure !== null) throw this.failure;
    const use: Use = { lazy: this, span, purpose };
    if (this.state === "running") throw Lazy.loop(use);
    enforce("dependencyDepth", inProgress.length, span);
    this.state = "running";
    inProgress.push(use);
    try {
      this.result = this.compute();
      this.state = "done";
      return this.result;
    } catch (error) {
      this.state = "waiting";
      if (error instanceof CompileError) {
        this.failure = error;
        settledErrors.add(error);
      }
      throw error;
    } finally {
      inProgress.pop();
    }
  }

  private static loop(closing: Use): CompileError {
    const start = inProgress.findLastIndex((use) => use.lazy === closing.lazy);
    const uses = [...inProgress.slice(start + 1), closing];
    if (uses.length === 1) {
      const message = `${closing.lazy.subject()} depends on itself${closing.purpose} here`;
      const error = new CompileError(closing.span, message);
      if (closing.span === null) unplacedErrors.add(error);
      return error;
    }
    const notes = uses.map((use, index) => {
      const user = (index === 0 ? closing : uses[index - 1]!).lazy.subject();
      const used = use.lazy.subject();
      const verb = used.startsWith("type '") ? "depends on" : "uses";
      return note(use.span, `${user} ${verb} ${used}${use.purpose} here`);
    });
    notes.push(note(null, "eliminate any one of these dependencies to break the loop"));
    return new CompileError(null, `dependency loop with length ${uses.length}`, notes);
  }
}
