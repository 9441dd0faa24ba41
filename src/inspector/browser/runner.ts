/** The Run, Test and Stop buttons, and the output below the editors. */
import { byId } from "./elements.js";
import type { Reply, Request } from "./messages.js";
import { WorkerSlot } from "./workers.js";

export class Runner {
  private readonly slot: WorkerSlot;
  private readonly output = byId("output");
  private readonly stopButton = byId<HTMLButtonElement>("stop");
  /** Text that waits for the next frame, since a program can print faster than a page can draw. */
  private unshown = "";

  constructor(workerUrl: string) {
    this.slot = new WorkerSlot(workerUrl);
    this.stopButton.addEventListener("click", () => this.finish("stopped"));
  }

  start(request: Request): void {
    this.clear();
    this.stopButton.disabled = false;
    byId("run-status").textContent = "compiling…";
    this.slot.ask(request, (reply) => this.receive(reply));
  }

  clear(): void {
    this.finish("");
    this.output.replaceChildren();
  }

  private receive(reply: Reply): void {
    if (reply.kind === "started") byId("run-status").textContent = "running…";
    else if (reply.kind === "exit") this.finish(`exit status ${reply.status}`);
    else if (reply.kind === "output") {
      if (this.unshown === "" && reply.text !== "") requestAnimationFrame(() => this.flush());
      this.unshown += reply.text;
    } else if (reply.kind === "fault") {
      this.unshown += `error: ${reply.message}\n`;
      this.finish("failed");
    }
  }

  private flush(): void {
    if (this.unshown === "") return;
    this.output.append(this.unshown);
    this.output.scrollTop = this.output.scrollHeight;
    this.unshown = "";
  }

  /** Each run gets a new worker, so that none sees what an earlier one left behind. */
  private finish(status: string): void {
    this.slot.stop();
    this.flush();
    this.stopButton.disabled = true;
    byId("run-status").textContent = status;
  }
}
