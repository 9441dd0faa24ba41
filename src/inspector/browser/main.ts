/** The page of `zig2ts inspect` and of the playground. */
import type { Mode } from "../../driver/api.js";
import { baseName } from "../../driver/paths.js";
import type { Setup } from "../project.js";
import { byId } from "./elements.js";
import { markModule, showLists, showProblems } from "./lists.js";
import type { Reply, Request } from "./messages.js";
import { Panes } from "./panes.js";
import { Runner } from "./runner.js";
import { findResources, WorkerSlot } from "./workers.js";

declare const zig2tsSetup: Setup;

const TYPING_PAUSE_MILLISECONDS = 250;
const POLL_MILLISECONDS = 1000;
/** A new worker is slow at first, so an outdated compilation gets this long to finish by itself. */
const PATIENCE_MILLISECONDS = 5000;

const { project } = zig2tsSetup;
const { workerUrl, origin } = findResources(zig2tsSetup);
const rootChoice = byId<HTMLSelectElement>("root");
const modeChoice = byId<HTMLSelectElement>("mode");
const compiler = new WorkerSlot(workerUrl);
const runner = new Runner(workerUrl);
const panes = new Panes(() => schedule(TYPING_PAUSE_MILLISECONDS), markModule);

let timer: number | undefined;
/** Counts changes, so that the answer to an outdated request is known for one. */
let wanted = 0;
let shownRoot = "";

function requestTo(action: Request["action"]): Request {
  const mode = modeChoice.value as Mode;
  return { action, project, origin, root: rootChoice.value, mode, edits: panes.edits };
}

function setStatus(text: string, state: "busy" | "good" | "bad"): void {
  Object.assign(byId("status"), { textContent: text, className: state });
}

function present(reply: Reply): void {
  if (reply.kind === "fault") {
    showProblems([{ text: `error: ${reply.message}`, marks: [] }], [], panes);
    setStatus("failed", "bad");
  }
  if (reply.kind !== "analysis") return;
  const startsAfresh = shownRoot !== rootChoice.value;
  shownRoot = rootChoice.value;
  showLists(reply.analysis, panes, startsAfresh);
  panes.update(reply.analysis, startsAfresh);
  const count = reply.analysis.problems.length;
  if (count === 0) setStatus("compiled", "good");
  else setStatus(count === 1 ? "1 error" : `${count} errors`, "bad");
}

function analyse(): void {
  const asked = wanted;
  compiler.ask(requestTo("analyse"), (reply) => (asked === wanted ? present(reply) : schedule(0)));
}

function schedule(delay: number): void {
  wanted++;
  setStatus("compiling…", "busy");
  clearTimeout(timer);
  timer = window.setTimeout(analyse, compiler.isBusy ? PATIENCE_MILLISECONDS : delay);
}

/** Follows the edits that are made in another editor. */
async function followDisk(): Promise<never> {
  for (let seen: string | null = "0"; ;) {
    await new Promise((resume) => setTimeout(resume, POLL_MILLISECONDS));
    const revision: string | null = await fetch("revision").then(
      (response) => response.text(),
      () => null,
    );
    if (revision !== null && revision !== seen) schedule(0);
    seen = revision;
  }
}

function openRoot(): void {
  document.title = `${baseName(rootChoice.value)} · zig2ts`;
  runner.clear();
  schedule(0);
}

rootChoice.append(...project.roots.map((path) => new Option(baseName(path), path)));
byId("examples").hidden = project.roots.length === 1;
modeChoice.value = project.settings.mode;
rootChoice.addEventListener("change", openRoot);
modeChoice.addEventListener("change", () => schedule(0));
for (const action of ["run", "test"] as const) {
  byId(action).addEventListener("click", () => runner.start(requestTo(action)));
}
addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  runner.start(requestTo(event.shiftKey ? "test" : "run"));
});
// Edits live only in the page.
addEventListener("beforeunload", (event) => {
  if (panes.edits.size > 0) event.preventDefault();
});
openRoot();
if (typeof origin === "string") void followDisk();
