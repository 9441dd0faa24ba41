/** The page of `zig2ts inspect` and of the playground. */
import { baseName, directoryOf, relativePath, resolvePath } from "../../driver/paths.js";
import type { Setup } from "../project.js";
import { Compiler } from "./compiler.js";
import { Drafts, StoredMap } from "./drafts.js";
import { byId, element } from "./elements.js";
import { markModule, showDeclarations, showOutputLists, showProblems } from "./lists.js";
import type { Choices, Reply, Request } from "./messages.js";
import { Panes } from "./panes.js";
import { Runner } from "./runner.js";
import { fromFragment, toFragment, type SharedProgram } from "./share.js";
import { enableSplitters } from "./splitters.js";
import { findResources, WorkerSlot } from "./workers.js";

declare const zig2tsSetup: Setup;

const TYPING_PAUSE_MILLISECONDS = 250;

const { project } = zig2tsSetup;
const { workerUrl, origin } = findResources(zig2tsSetup);
const hasServer = typeof origin === "string";
// Old edits must not hide a project's files days later, so there they last only as long as the tab.
const storage = (): Storage => (hasServer ? sessionStorage : localStorage);
const drafts = new Drafts(storage);
const remembered = new StoredMap("choices", storage);
const controls = {
  root: byId<HTMLSelectElement>("root"),
  mode: byId<HTMLSelectElement>("mode"),
};
const panes = new Panes(drafts, {
  onEdit: () => recompile(TYPING_PAUSE_MILLISECONDS),
  onShow() {
    markModule(panes.typescript.path);
    showDeclarations(panes);
  },
});
const runner = new Runner(workerUrl, panes);
const compiler = new Compiler(workerUrl, {
  makeRequest: () => requestTo("analyse"),
  onReply: present,
});
const archiver = new WorkerSlot(workerUrl);

function requestTo(action: Request["action"]): Request {
  const choices = { mode: controls.mode.value } as Choices;
  const { revision } = compiler;
  const edits = new Map(drafts.edits);
  return { action, project, origin, root: controls.root.value, choices, edits, revision };
}

function present(reply: Reply): void {
  if (reply.kind === "fault")
    showProblems([{ summary: `error: ${reply.message}`, details: "", marks: [] }], "", panes);
  if (reply.kind !== "analysis") return;
  const { problems, notes, output } = reply.analysis;
  panes.update(reply.analysis, !reply.isFinal || problems.length > 0);
  showProblems(problems, notes, panes);
  // After errors, the lists of the last good output stay.
  if (output !== null) showOutputLists(output, panes);
}

function recompile(delay = 0): void {
  // The link on show holds the program as it was.
  byId("link").hidden = true;
  notify("");
  runner.compareWith(requestTo("analyse"));
  compiler.schedule(delay);
}

function notify(text: string): void {
  byId("notice").textContent = text;
}

/** Passes over a value that the control does not offer. */
function choose(values: Iterable<readonly [string, unknown]>): void {
  for (const [name, value] of values) {
    const control = Object.entries(controls).find(([each]) => each === name)?.[1];
    if (control && [...control.options].some((option) => option.value === value))
      control.value = String(value);
  }
}

function rememberChoices(): void {
  for (const [name, { value }] of Object.entries(controls)) remembered.set(name, value);
}

function openRoot(): void {
  document.title = `${baseName(controls.root.value)} · zig2ts`;
  runner.clear();
  panes.openRoot(controls.root.value);
  showProblems([], "", panes);
  showOutputLists(null, panes);
  recompile();
}

function openAddress(): void {
  const program = fromFragment(location.hash);
  // A reload is to keep what was typed since, not to open the link again.
  if (program !== null) history.replaceState(null, "", location.href.split("#")[0]);
  if (program !== null && program !== "damaged") adopt(program);
  openRoot();
  if (program === "damaged") notify("The link is damaged, perhaps cut short.");
}

/** A link's files become edits. One from another project goes in the place of the present root. */
function adopt(program: SharedProgram): void {
  const folder = directoryOf(controls.root.value);
  choose([...Object.entries(program.choices), ["root", resolvePath(folder, program.root)]]);
  rememberChoices();
  for (const [name, text] of Object.entries(program.files))
    drafts.replace(name === program.root ? controls.root.value : resolvePath(folder, name), text);
}

async function share(): Promise<void> {
  const { root, choices } = requestTo("analyse");
  const files = panes.sources
    .filter(({ isEditable }) => isEditable)
    .map(({ path }) => [relativePath(directoryOf(root), path), drafts.textOf(path)] as const);
  const fragment = toFragment({
    version: 1,
    root: baseName(root),
    files: Object.fromEntries(files),
    choices: { ...choices },
  });
  const link = Object.assign(byId<HTMLInputElement>("link"), {
    value: location.href.split("#")[0] + fragment,
    hidden: false,
  });
  link.select();
  try {
    await navigator.clipboard.writeText(link.value);
    notify("The link is copied.");
  } catch {
    notify("Copy this link.");
  }
}

function download(): void {
  notify("Preparing the download…");
  archiver.ask(requestTo("download"), (reply) => {
    archiver.stop();
    if (reply.kind === "fault") notify(`Nothing to download: ${reply.message}.`);
    if (reply.kind !== "archive") return;
    const href = URL.createObjectURL(new Blob([reply.bytes], { type: "application/zip" }));
    Object.assign(element("a", ""), { href, download: reply.name }).click();
    URL.revokeObjectURL(href);
    notify(reply.advice);
  });
}

controls.root.append(...project.roots.map((path) => new Option(baseName(path), path)));
byId("examples").hidden = project.roots.length === 1;
choose([...Object.entries(project.settings), ...remembered.entries]);
for (const control of Object.values(controls)) {
  control.addEventListener("change", () => {
    rememberChoices();
    if (control === controls.root) openRoot();
    else recompile();
  });
}
for (const action of ["run", "test"] as const) {
  byId(action).addEventListener("click", () => runner.start(requestTo(action)));
}
byId("share").addEventListener("click", () => void share());
byId("download").addEventListener("click", download);
byId("filter").addEventListener("input", () => showDeclarations(panes));
addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  runner.start(requestTo(event.shiftKey ? "test" : "run"));
});
addEventListener("beforeunload", (event) => {
  if (drafts.wouldBeLost) event.preventDefault();
});
addEventListener("hashchange", openAddress);
enableSplitters();
openAddress();
if (hasServer) void compiler.followDisk(recompile);
