/**
 * TypeScript narrows a variable or property by what was last assigned to it or tested of it, and
 * holds to that across calls that change it. A later test of such a path may then be rejected as
 * impossible. This keeps a rough account of those paths, so that only they get a cast.
 */
import type { Typed } from "../../output/annotate.js";
import * as js from "../../output/build.js";
import type { Binding, Expression, TypeNode } from "../../output/tree.js";

/** The path has one known value, or is known not to have these. */
type Knowledge = "exact" | ReadonlySet<string>;
export type Facts = ReadonlyMap<string, Knowledge>;

export class Narrowing {
  private known = new Map<string, Knowledge>();
  private readonly numbers = new Map<Binding, number>();
  /** The variables and property names that are assigned somewhere, and have union types. */
  readonly flowTyped = new Set<Typed>();

  private pathOf(code: Expression): string | null {
    if (code.kind === "literal") return code.text === "this" ? "this" : null;
    if (code.kind === "present") return this.pathOf(code.operand);
    if (code.kind === "reference") {
      if (!this.numbers.has(code.binding)) this.numbers.set(code.binding, this.numbers.size);
      return `#${this.numbers.get(code.binding)}`;
    }
    if (code.kind !== "member" && (code.kind !== "index" || code.index.kind !== "literal"))
      return null;
    const base = this.pathOf(code.object);
    return base && `${base}.${code.kind === "member" ? code.key : this.textOf(code.index)}`;
  }

  private textOf(code: Expression): string {
    return code.kind === "literal" ? code.text : (this.pathOf(code) ?? "");
  }

  /** Whether a test of the code narrows it. A global may turn out to be a call. */
  isPath(code: Expression): boolean {
    if (code.kind === "literal") return true;
    if (code.kind === "reference") return code.binding.module === null;
    if (code.kind === "present") return this.isPath(code.operand);
    return (code.kind === "member" || code.kind === "index") && this.isPath(code.object);
  }

  markFlowTyped(target: Typed): void {
    this.flowTyped.add(target);
  }

  /** Notes that a constant union is sure to hold `tag`, or a constant optional a payload (""). */
  establish(code: Expression, tag: string): void {
    if (code.kind === "reference") this.known.set(`${this.pathOf(code)}!${tag}`, "exact");
  }

  isEstablished(code: Expression, tag: string): boolean {
    return code.kind === "reference" && this.known.has(`${this.pathOf(code)}!${tag}`);
  }

  private establishFrom(test: Expression, holds: boolean): void {
    if (test.kind === "unary" && test.operator === "!")
      return this.establishFrom(test.operand, !holds);
    if (test.kind !== "binary") return;
    const { left, right, operator } = test;
    if (operator === (holds ? "&&" : "||"))
      for (const side of [left, right]) this.establishFrom(side, holds);
    if ((operator !== "===" && operator !== "!==") || right.kind !== "literal") return;
    const isEqual = holds === (operator === "===");
    if (isEqual && left.kind === "member" && left.key === "tag")
      this.establish(left.object, right.text);
    if (!isEqual && right.text === "null") this.establish(left, "");
  }

  /** `isSpecific`: the value's type is narrower than the place's. */
  assigned(target: Expression, isSpecific: boolean): void {
    const path = this.pathOf(target);
    if (path === null) return;
    for (const other of this.known.keys())
      if (other === path || other.startsWith(`${path}.`)) this.known.delete(other);
    if (isSpecific) this.known.set(path, "exact");
  }

  isNarrowed(code: Expression, against: Expression | null = null): boolean {
    const knowledge = this.known.get(this.pathOf(code) ?? "");
    if (knowledge === undefined) return false;
    return knowledge === "exact" || against === null || knowledge.has(this.textOf(against));
  }

  /** The code with its declared type back, if it may have lost it. */
  widen(code: Expression, type: () => TypeNode, against: Expression | null = null): Expression {
    return this.isNarrowed(code, against) ? js.cast(code, type()) : code;
  }

  /** Notes what follows from `test` being true or false. */
  assume(test: Expression, holds: boolean): void {
    this.establishFrom(test, holds);
    this.suspect(test, holds);
  }

  private suspect(test: Expression, holds: boolean): void {
    if (test.kind === "unary" && test.operator === "!") return this.suspect(test.operand, !holds);
    if (
      test.kind === "call" &&
      test.callee.kind === "reference" &&
      test.callee.binding.name === "isError"
    ) {
      const [subject] = test.arguments;
      if (subject?.kind !== "reference" || !holds) this.learn(subject!, "exact");
      return;
    }
    if (test.kind !== "binary") return this.learn(test, "exact");
    if (test.operator === "&&" || test.operator === "||") {
      // Where only one side need hold, what narrows is a path that both sides test.
      const isBoth = holds === (test.operator === "&&");
      const [first, second] = [test.left, test.right].map((side) =>
        this.branch(() => {
          this.known.clear();
          this.suspect(side, holds);
        }),
      ) as [Facts, Facts];
      for (const facts of [first, second]) {
        for (const [path, knowledge] of facts)
          if (isBoth || (first.has(path) && second.has(path))) this.learnOf(path, knowledge);
      }
    } else if (test.operator === "===" || test.operator === "!==") {
      const isEqual = holds === (test.operator === "===");
      for (const [side, other] of [
        [test.left, test.right],
        [test.right, test.left],
      ] as const) {
        // A union's tag is a string. A struct may have a field of that name too.
        const isTag = side.kind === "member" && side.key === "tag" && this.textOf(other)[0] === '"';
        const subject = isTag ? side.object : side;
        if (isEqual) this.learn(subject, "exact");
        else if (this.textOf(other) !== "null") this.learn(subject, new Set([this.textOf(other)]));
      }
    }
  }

  learn(code: Expression, knowledge: Knowledge): void {
    const path = this.pathOf(code);
    if (path !== null && path !== "this") this.learnOf(path, knowledge);
  }

  private learnOf(path: string, knowledge: Knowledge): void {
    const before = this.known.get(path);
    this.known.set(
      path,
      before === "exact" || knowledge === "exact"
        ? "exact"
        : new Set([...(before ?? []), ...knowledge]),
    );
  }

  /** Runs `emit` as one branch, and gives what holds at its end. */
  branch(emit: () => void): Facts {
    const outer = this.known;
    this.known = new Map(outer);
    emit();
    const inner = this.known;
    this.known = outer;
    return inner;
  }

  /** Continues after branches, with what holds at the end of each one that gets there. */
  join(ends: readonly Facts[]): void {
    const [first] = ends;
    if (first !== undefined)
      this.known = new Map([...first].filter(([path]) => ends.every((end) => end.has(path))));
  }
}
