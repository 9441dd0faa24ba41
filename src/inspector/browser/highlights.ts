/** Lights the line that is pointed at and the line that was clicked, each with its counterparts. */
import { button, byId } from "./elements.js";
import type { Panes } from "./panes.js";

export type Side = "zig" | "typescript";

export interface Place {
  readonly side: Side;
  /** Of a Zig file, or of a module. */
  readonly path: string;
  readonly line: number;
}

const OTHER = { zig: "typescript", typescript: "zig" } as const;

export class Highlights {
  private readonly panes: Panes;
  private pointed: Place | null = null;
  private chosen: Place | null = null;
  private shownText = "";

  constructor(panes: Panes) {
    this.panes = panes;
    addEventListener("keydown", ({ key }) => key === "Escape" && this.clear());
  }

  /** A passing pointer does not scroll a clicked line's counterpart out of view. */
  point(place: Place | null): void {
    this.pointed = place;
    this.draw();
    if (place !== null && this.chosen === null) this.revealCounterparts(place);
  }

  choose(place: Place): void {
    this.chosen = place;
    this.pointed = null;
    const counterparts = this.counterpartsOf(place);
    const [first] = counterparts;
    if (first !== undefined && !counterparts.some((each) => this.isOnShow(each)))
      this.panes.showPath(first.side, first.path);
    this.follow();
  }

  /** Brings the clicked line's counterparts into view, in whatever module is on show. */
  follow(): void {
    this.draw();
    if (this.chosen !== null) this.revealCounterparts(this.chosen);
  }

  clear(): void {
    this.chosen = null;
    this.point(null);
  }

  /** After a compilation, when a line of TypeScript may have moved. */
  refresh(): void {
    const { pointed, chosen } = this;
    const isMoved = this.shownText !== this.panes.typescript.text;
    if (isMoved && chosen?.side === "typescript") this.chosen = null;
    if (isMoved && pointed?.side === "typescript") this.pointed = null;
    this.draw();
  }

  private isOnShow({ side, path }: Place): boolean {
    return this.panes[side].path === path;
  }

  private counterpartsOf({ side, path, line }: Place): Place[] {
    const { modules, isStale } = this.panes;
    if (isStale) return [];
    if (side === "typescript") {
      return (modules.find((module) => module.path === path)?.links ?? [])
        .filter((link) => link.line === line)
        .map((link) => ({ side: "zig", path: link.source, line: link.sourceLine }));
    }
    return modules.flatMap((module) =>
      module.links
        .filter((link) => link.sourceLine === line && link.source === path)
        .map((link) => ({ side: "typescript", path: module.path, line: link.line })),
    );
  }

  private linesOn(side: Side, place: Place | null): number[] {
    if (place === null) return [];
    return (place.side === side ? [place] : this.counterpartsOf(place))
      .filter((each) => this.isOnShow(each))
      .map(({ line }) => line);
  }

  private revealCounterparts(place: Place): void {
    const side = OTHER[place.side];
    this.panes[side].reveal(this.linesOn(side, place));
  }

  private draw(): void {
    this.shownText = this.panes.typescript.text;
    for (const side of ["zig", "typescript"] as const)
      this.panes[side].light(this.linesOn(side, this.pointed), this.linesOn(side, this.chosen));
    const place = this.pointed ?? this.chosen;
    const isTold = place !== null && !this.panes.isStale;
    byId("counterparts").replaceChildren(...(isTold ? this.describe(place) : []));
    byId("explanation").textContent = isTold ? this.explain(place) : "";
  }

  /** Of the innermost declaration around the line, for each of its instances. */
  private explain(place: Place): string {
    const zig = place.side === "zig" ? place : this.counterpartsOf(place)[0];
    const around = this.panes.remarks.filter(
      ({ source, firstLine, lastLine }) =>
        source === zig?.path && firstLine <= zig.line && zig.line <= lastLine,
    );
    const innermost = Math.max(...around.map(({ firstLine }) => firstLine));
    const texts = around.filter(({ firstLine }) => firstLine === innermost).map(({ text }) => text);
    return [...new Set(texts.flatMap((text) => text.split("\n")))].join("\n");
  }

  /** Names each file that holds a counterpart, since only one of them is on show. */
  private describe(place: Place): (Node | string)[] {
    const firsts = new Map<string, Place>();
    for (const each of this.counterpartsOf(place))
      if (!firsts.has(each.path)) firsts.set(each.path, each);
    const subject = `Line ${place.line}`;
    if (firsts.size === 0)
      return [
        `${subject} ${place.side === "zig" ? "leaves no TypeScript" : "has no Zig of its own"}`,
      ];
    const places = [...firsts.values()];
    const verb = place.side === "zig" ? "becomes" : "comes from";
    const where = place.side === "zig" ? ", in another module," : ", in another file,";
    const buttons = places.map((each) => {
      const label = this.panes.sources.find(({ path }) => path === each.path)?.label ?? each.path;
      return button("link", () => this.panes.goTo(each), `${label}:${each.line}`);
    });
    return [
      `${subject} ${verb}${places.some((each) => this.isOnShow(each)) ? "" : where}`,
      ...buttons,
    ];
  }
}
