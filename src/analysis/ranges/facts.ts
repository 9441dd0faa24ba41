/** What is known of the integer locals at one point in a function. */
import type { Local } from "../../check/model/nodes.js";
import type { Range } from "../../ir/intervals.js";
import type { Limit } from "./limits.js";

export interface Known extends Range {
  readonly limits?: readonly Limit[];
}

export class Facts {
  private readonly known = new Map<Local, Known>();
  /** Each change and what it replaced, so that a branch can be undone without copying the table. */
  private readonly trail: { local: Local; before: Known | undefined; isStore: boolean }[] = [];

  get(local: Local): Known | undefined {
    return this.known.get(local);
  }

  /** The value is the same, but more or less is known of it. */
  learn(local: Local, range: Known | undefined): void {
    this.change(local, range, false);
  }

  store(local: Local, range: Known | undefined): void {
    this.change(local, range, true);
  }

  /** Runs alternatives from the same start. Afterwards nothing is known of what any of them stored. */
  branch(...alternatives: readonly (() => void)[]): void {
    const start = this.trail.length;
    const stored = new Set<Local>();
    for (const alternative of alternatives) {
      alternative();
      for (const { local, before, isStore } of this.trail.splice(start).reverse()) {
        if (isStore) stored.add(local);
        this.set(local, before);
      }
    }
    for (const local of stored) this.store(local, undefined);
  }

  /** For code that runs at some later time. */
  forgetVariables(): void {
    for (const local of [...this.known.keys()]) if (!local.isConst) this.learn(local, undefined);
  }

  private change(local: Local, range: Known | undefined, isStore: boolean): void {
    this.trail.push({ local, before: this.known.get(local), isStore });
    this.set(local, range);
  }

  private set(local: Local, range: Known | undefined): void {
    if (range) this.known.set(local, range);
    else this.known.delete(local);
  }
}
