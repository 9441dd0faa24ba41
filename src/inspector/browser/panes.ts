/** The Zig beside its TypeScript: which file and module are on show, and the edits to the Zig. */
import { typescriptLanguage } from "@codemirror/lang-javascript";
import { lintGutter } from "@codemirror/lint";
import { baseName } from "../../driver/paths.js";
import type { Drafts } from "./drafts.js";
import { byId } from "./elements.js";
import { Highlights, type Place, type Side } from "./highlights.js";
import type { Analysis, EmittedModule, Mark, Remark, Source } from "./messages.js";
import { Pane, type PaneOptions } from "./pane.js";
import { zigLanguage } from "./zig-language.js";

export interface PaneEvents {
  readonly onEdit: () => void;
  /** Another file or module is on show. */
  readonly onShow: () => void;
}

export class Panes {
  readonly zig: Pane;
  readonly typescript: Pane;
  sources: readonly Source[] = [];
  modules: readonly EmittedModule[] = [];
  remarks: readonly Remark[] = [];
  /** The TypeScript was made from other Zig than is on show, so its links would mislead. */
  isStale = true;
  private readonly highlights = new Highlights(this);
  private readonly sourceChoice = byId<HTMLSelectElement>("source");
  private readonly drafts: Drafts;
  private readonly events: PaneEvents;
  private marks: readonly Mark[] = [];

  constructor(drafts: Drafts, events: PaneEvents) {
    this.drafts = drafts;
    this.events = events;
    const pointing = (side: Side): Pick<PaneOptions, "onPoint" | "onLeave"> => ({
      onPoint: (line, isChosen) => {
        const place = { side, path: this[side].path, line };
        if (isChosen) this.highlights.choose(place);
        else this.highlights.point(place);
      },
      onLeave: () => this.highlights.point(null),
    });
    this.zig = new Pane(byId("zig"), {
      label: "Zig",
      extensions: [zigLanguage, lintGutter()],
      ...pointing("zig"),
      onEdit: (text) => {
        drafts.edit(this.zig.path, text);
        this.isStale = true;
        this.highlights.clear();
        this.showEditButtons();
        events.onEdit();
      },
    });
    this.typescript = new Pane(byId("typescript"), {
      label: "TypeScript",
      extensions: typescriptLanguage,
      ...pointing("typescript"),
    });
    this.sourceChoice.addEventListener("change", () => this.openSource(this.sourceChoice.value));
    const swapEdits = (id: string, swap: (path: string) => void): void =>
      byId(id).addEventListener("click", () => {
        swap(this.zig.path);
        this.zig.replaceText(drafts.textOf(this.zig.path));
      });
    swapEdits("revert", (path) => drafts.replace(path));
    swapEdits("restore", (path) => drafts.restore(path));
    byId("plain-api").addEventListener("click", () => {
      const other = this.modules.find(
        ({ path, isPlainApi }) => isPlainApi && path !== this.typescript.path,
      );
      this.showModule((other ?? this.modules[0]!).path);
      this.highlights.follow();
    });
    for (const side of ["zig", "typescript"] as const)
      byId(`find-${side}`).addEventListener("click", () => this[side].openSearch());
  }

  /** Shows a root before it has loaded, so that what is typed meanwhile goes into that file. */
  openRoot(path: string): void {
    const source = { path, label: baseName(path), text: "", isEditable: true, declarations: [] };
    this.highlights.clear();
    this.modules = [];
    this.show([source], [], null);
  }

  /** With `isPartial`, files that only the tests or a faulty file import may be missing. */
  update({ sources, problems, output }: Analysis, isPartial: boolean): void {
    for (const { path, text, isEditable } of sources)
      if (isEditable) this.drafts.noteOriginal(path, text);
    const found = new Set(sources.map(({ path }) => path));
    const kept = this.sources.filter(({ path }) => isPartial && !found.has(path));
    const marks = problems.flatMap((problem) => problem.marks);
    this.remarks = output?.remarks ?? [];
    this.show([...sources, ...kept], marks, output?.modules ?? null);
  }

  openModule(path: string): void {
    this.showModule(path);
    this.showSource(this.modules.find((module) => module.path === path)?.source ?? "");
    this.highlights.clear();
  }

  openSource(path: string): void {
    this.showSource(path);
    const module = this.modules.find(({ source, isPlainApi }) => source === path && !isPlainApi);
    if (module !== undefined) this.showModule(module.path);
    this.highlights.clear();
  }

  /** Shows a line, and keeps it lit with its counterparts. */
  goTo(place: Place): void {
    this.showPath(place.side, place.path);
    this.highlights.choose(place);
    this[place.side].reveal([place.line]);
    // On a narrow screen, the lists are far below the editors.
    byId(place.side).scrollIntoView({ block: "nearest" });
  }

  showPath(side: Side, path: string): void {
    if (this[side].path === path) return;
    if (side === "zig") this.showSource(path);
    else this.showModule(path);
  }

  /** Without `modules`, the last good ones stay, faded. */
  private show(
    sources: readonly Source[],
    marks: readonly Mark[],
    modules: readonly EmittedModule[] | null,
  ): void {
    this.sources = sources;
    this.marks = marks;
    this.isStale = modules === null;
    this.modules = modules ?? this.modules;
    byId("typescript").classList.toggle("stale", this.isStale);
    const ordered = [...sources].sort(
      (left, right) =>
        Number(right.isEditable) - Number(left.isEditable) ||
        (left.isEditable ? 0 : left.label.localeCompare(right.label)),
    );
    this.sourceChoice.replaceChildren(...ordered.map(({ label, path }) => new Option(label, path)));
    const keeps = (items: readonly { path: string }[], pane: Pane): string =>
      (items.find(({ path }) => path === pane.path) ?? items[0])?.path ?? "";
    this.showSource(keeps(sources, this.zig));
    this.showModule(keeps(this.modules, this.typescript));
    this.highlights.refresh();
  }

  private showSource(path: string): void {
    const source = this.sources.find((each) => each.path === path);
    if (source === undefined) return;
    const { isEditable } = source;
    this.zig.show(path, isEditable ? this.drafts.textOf(path) : source.text, isEditable);
    this.zig.mark(this.marks);
    this.sourceChoice.value = path;
    byId("read-only").hidden = isEditable;
    this.showEditButtons();
    this.events.onShow();
  }

  private showModule(path: string): void {
    const text = this.modules.find((module) => module.path === path)?.text ?? "";
    this.typescript.show(path, text, false);
    byId("module-name").textContent = path;
    const api = this.modules.find(({ isPlainApi }) => isPlainApi);
    Object.assign(byId("plain-api"), { hidden: !api, ariaPressed: String(api?.path === path) });
    this.events.onShow();
  }

  private showEditButtons(): void {
    byId("revert").hidden = !this.drafts.edits.has(this.zig.path);
    byId("restore").hidden = !this.drafts.canRestore(this.zig.path);
  }
}
