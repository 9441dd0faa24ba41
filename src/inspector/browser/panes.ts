/** The Zig beside its TypeScript, and the links between their lines. */
import { typescriptLanguage } from "@codemirror/lang-javascript";
import { lintGutter } from "@codemirror/lint";
import { byId } from "./elements.js";
import type { Analysis, EmittedModule, Link, Mark, Source } from "./messages.js";
import { Pane } from "./pane.js";
import { zigLanguage } from "./zig-language.js";

/** The file that most of a module comes from. */
function mainSourceOf({ links }: EmittedModule): string | undefined {
  const counts = new Map<string, number>();
  for (const { source } of links) counts.set(source, (counts.get(source) ?? 0) + 1);
  return [...counts].sort((left, right) => right[1] - left[1])[0]?.[0];
}

export class Panes {
  /** The editor's text, by path. It is never written to a file. */
  readonly edits = new Map<string, string>();
  private readonly zig: Pane;
  private readonly typeScript: Pane;
  private readonly sourceChoice = byId<HTMLSelectElement>("source");
  private readonly revert = byId<HTMLButtonElement>("revert");
  private readonly onModule: (path: string) => void;
  private sources: readonly Source[] = [];
  private modules: readonly EmittedModule[] = [];
  private marks: readonly Mark[] = [];
  /** The TypeScript was made from other Zig than is on show, so its links would mislead. */
  private isStale = true;

  constructor(onEdit: () => void, onModule: (path: string) => void) {
    this.onModule = onModule;
    const edited = (): void => {
      this.revert.hidden = !this.edits.has(this.zig.path);
      this.isStale = true;
      this.typeScript.light([]);
      onEdit();
    };
    this.zig = new Pane(byId("zig"), {
      label: "Zig",
      extensions: [zigLanguage, lintGutter()],
      onPoint: (line, isChosen) => this.pointAtZig(line, isChosen),
      onEdit: (text) => {
        this.edits.set(this.zig.path, text);
        edited();
      },
    });
    this.typeScript = new Pane(byId("typescript"), {
      label: "TypeScript",
      extensions: typescriptLanguage,
      onPoint: (line, isChosen) => this.pointAtTypeScript(line, isChosen),
    });
    this.sourceChoice.addEventListener("change", () => this.openSource(this.sourceChoice.value));
    this.revert.addEventListener("click", () => {
      this.edits.delete(this.zig.path);
      edited();
    });
  }

  /** With `startsAfresh`, goes back to the root file and its module. */
  update({ sources, problems, output }: Analysis, startsAfresh: boolean): void {
    this.sources = sources;
    this.marks = problems.flatMap((problem) => problem.marks);
    this.isStale = output === null;
    this.modules = output?.modules ?? (startsAfresh ? [] : this.modules);
    byId("typescript").classList.toggle("stale", this.isStale);
    const ordered = [...sources].sort(
      (left, right) =>
        Number(right.isEditable) - Number(left.isEditable) ||
        (left.isEditable ? 0 : left.label.localeCompare(right.label)),
    );
    this.sourceChoice.replaceChildren(...ordered.map(({ label, path }) => new Option(label, path)));
    const keeps = (items: readonly { path: string }[], pane: Pane): string =>
      (items.find(({ path }) => !startsAfresh && path === pane.path) ?? items[0])?.path ?? "";
    this.showSource(keeps(sources, this.zig));
    this.showModule(keeps(this.modules, this.typeScript));
  }

  openModule(path: string, line?: number): void {
    this.showModule(path);
    const source = this.module && mainSourceOf(this.module);
    if (line !== undefined) {
      this.pointAtTypeScript(line, true);
      this.typeScript.reveal([line]);
    } else if (source !== undefined) this.showSource(source);
  }

  openSource(path: string, line?: number): void {
    this.showSource(path);
    const module = this.modules.find((each) => mainSourceOf(each) === path);
    if (module !== undefined) this.showModule(module.path);
    if (line === undefined) return;
    this.zig.light([line]);
    this.zig.reveal([line]);
  }

  private get module(): EmittedModule | undefined {
    return this.modules.find(({ path }) => path === this.typeScript.path);
  }

  private showSource(path: string): void {
    const source = this.sources.find((each) => each.path === path);
    if (source === undefined) return;
    this.zig.show(path, this.edits.get(path) ?? source.text, source.isEditable);
    this.zig.mark(this.marks);
    this.sourceChoice.value = path;
    this.revert.hidden = !this.edits.has(path);
    byId("read-only").hidden = source.isEditable;
  }

  private showModule(path: string): void {
    const text = this.modules.find((module) => module.path === path)?.text ?? "";
    this.typeScript.show(path, text, false);
    byId("module-name").textContent = path;
    this.onModule(path);
  }

  private pointAtZig(line: number, isChosen: boolean): void {
    if (this.isStale) return;
    const matches = (link: Link): boolean =>
      link.source === this.zig.path && link.sourceLine === line;
    if (isChosen && this.module?.links.some(matches) !== true) {
      const holder = this.modules.find((module) => module.links.some(matches));
      if (holder !== undefined) this.showModule(holder.path);
    }
    this.typeScript.reveal(this.light(this.module?.links.filter(matches) ?? []).lines);
  }

  private pointAtTypeScript(line: number, isChosen: boolean): void {
    if (this.isStale) return;
    const links = this.module?.links.filter((link) => link.line === line) ?? [];
    const isOnShow = (link: Link): boolean => link.source === this.zig.path;
    if (isChosen && links[0] !== undefined && !links.some(isOnShow))
      this.showSource(links[0].source);
    this.zig.reveal(this.light(links.filter(isOnShow)).sourceLines);
  }

  private light(links: readonly Link[]): { lines: number[]; sourceLines: number[] } {
    const lines = links.map((link) => link.line);
    const sourceLines = links.map((link) => link.sourceLine);
    this.typeScript.light(lines);
    this.zig.light(sourceLines);
    return { lines, sourceLines };
  }
}
