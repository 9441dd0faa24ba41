/** The Run, Test and Stop buttons, and the output below the editors. */
import { button, byId, element } from "./elements.js";
import type { Reply, Request } from "./messages.js";
import type { Panes } from "./panes.js";
import { WorkerSlot } from "./workers.js";

const PANIC_STATUS = 134;
/** A panic's message, or the place that begins a line of a trace. */
const LANDMARK = /(panic: .*)|^(.+\.zig):(\d+):\d+(?=:? in )/gm;

export class Runner {
  private readonly slot: WorkerSlot;
  private readonly panes: Panes;
  private readonly output = byId("output");
  private readonly stopButton = byId<HTMLButtonElement>("stop");
  /** Text that waits for the next frame, since a program can print faster than a page can draw. */
  private unshown = "";
  /** What the output came from. */
  private request: Request | null = null;

  constructor(workerUrl: string, panes: Panes) {
    this.slot = new WorkerSlot(workerUrl);
    this.panes = panes;
    this.stopButton.addEventListener("click", () => this.finish("stopped"));
  }

  start(request: Request): void {
    this.clear();
    this.request = request;
    this.stopButton.disabled = false;
    byId("run-status").textContent = "compiling…";
    this.slot.ask(request, (reply) => this.receive(reply));
  }

  clear(): void {
    this.finish("");
    this.output.replaceChildren();
    this.request = null;
    this.markOutdated("");
  }

  /** Says so if running `present` might print something else than is on show. */
  compareWith(present: Request): void {
    if (this.request === null) return;
    const { choices, edits, revision } = this.request;
    const isSame = (left: unknown, right: unknown): boolean =>
      JSON.stringify(left) === JSON.stringify(right);
    if (!isSame(choices, present.choices))
      this.markOutdated(`from ${Object.values(choices).join(", ")}`);
    else if (!isSame([revision, ...edits], [present.revision, ...present.edits]))
      this.markOutdated("from before an edit");
    else this.markOutdated("");
  }

  private markOutdated(reason: string): void {
    byId("outdated").textContent = reason;
    this.output.classList.toggle("stale", reason !== "");
  }

  private receive(reply: Reply): void {
    if (reply.kind === "started") byId("run-status").textContent = "running…";
    else if (reply.kind === "exit") {
      this.finish(`exit status ${reply.status}`);
      if (reply.status !== 0) this.showFailure(reply.status === PANIC_STATUS);
    } else if (reply.kind === "output") {
      if (this.unshown === "" && reply.text !== "") requestAnimationFrame(() => this.flush());
      this.unshown += reply.text;
    } else if (reply.kind === "fault") {
      this.unshown += `error: ${reply.message}\n`;
      this.finish("failed");
    }
  }

  /** A trace names a file from its module's folder, or in full. The user's files come first. */
  private linkTo(text: string, file: string, line: number): Node | string {
    const source = this.panes.sources.find(({ path }) => `/${path}`.endsWith(`/${file}`));
    if (source === undefined) return text;
    return button("link", () => this.panes.goTo({ side: "zig", path: source.path, line }), text);
  }

  /** Makes the lines of a trace lead to the Zig, and brings a panic's message back into view. */
  private showFailure(isPanic: boolean): void {
    const { output } = this;
    const text = output.textContent;
    const parts = document.createDocumentFragment();
    let panic: HTMLElement | undefined;
    let done = 0;
    for (const { 0: found, 1: message, 2: file, 3: line, index } of text.matchAll(LANDMARK)) {
      if (message !== undefined && !isPanic) continue;
      const part =
        message === undefined
          ? this.linkTo(found, file!, Number(line))
          : (panic = element("span", "panic", found));
      parts.append(text.slice(done, index), part);
      done = index + found.length;
    }
    output.replaceChildren(parts, text.slice(done));
    output.scrollTop = panic === undefined ? output.scrollHeight : panic.offsetTop - 6;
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
