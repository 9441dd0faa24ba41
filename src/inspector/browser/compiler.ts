/** Decides when to compile, and says in the header how that went. */
import { byId } from "./elements.js";
import type { Reply, Request } from "./messages.js";
import { WorkerSlot } from "./workers.js";

const POLL_MILLISECONDS = 1000;
/** A new worker is slow at first, so an outdated compilation gets this long to finish by itself. */
const PATIENCE_MILLISECONDS = 5000;

export interface CompilerEvents {
  readonly makeRequest: () => Request;
  readonly onReply: (reply: Reply) => void;
}

export class Compiler {
  /** The server's count of changes on the disk; null while it does not answer. */
  revision: string | null = "0";
  private readonly slot: WorkerSlot;
  private readonly events: CompilerEvents;
  private timer: number | undefined;
  /** Counts changes, so that the answer to an outdated request is known for one. */
  private wanted = 0;

  constructor(workerUrl: string, events: CompilerEvents) {
    this.slot = new WorkerSlot(workerUrl);
    this.events = events;
  }

  schedule(delay: number): void {
    this.wanted++;
    this.setStatus("compiling…", "busy");
    clearTimeout(this.timer);
    this.timer = window.setTimeout(
      () => this.analyse(),
      this.slot.isBusy ? PATIENCE_MILLISECONDS : delay,
    );
  }

  /** Follows the edits that are made in another editor. */
  async followDisk(onChange: () => void): Promise<never> {
    for (;;) {
      await new Promise((resume) => setTimeout(resume, POLL_MILLISECONDS));
      const before = this.revision;
      this.revision = await fetch("revision")
        .then((response) => (response.ok ? response.text() : null))
        .catch(() => null);
      if (this.revision === null) this.setStatus("", "bad");
      else if (this.revision !== before) onChange();
    }
  }

  private analyse(): void {
    const asked = this.wanted;
    this.slot.ask(this.events.makeRequest(), (reply) => {
      if (asked !== this.wanted) return this.slot.isBusy ? undefined : this.schedule(0);
      this.events.onReply(reply);
      if (reply.kind !== "analysis") return this.setStatus("failed", "bad");
      const count = reply.analysis.problems.length;
      if (count > 0) this.setStatus(count === 1 ? "1 error" : `${count} errors`, "bad");
      else if (reply.isFinal) this.setStatus("compiled", "good");
      else this.setStatus("checking tests…", "busy");
    });
  }

  private setStatus(text: string, state: "busy" | "good" | "bad"): void {
    const status =
      this.revision === null
        ? { textContent: "the server has stopped", className: "bad" }
        : { textContent: text, className: state };
    Object.assign(byId("status"), status);
  }
}
