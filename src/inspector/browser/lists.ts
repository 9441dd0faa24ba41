/** The lists beside and below the editors: modules, declarations, generics and problems. */
import { baseName } from "../../driver/paths.js";
import { button, byId, element } from "./elements.js";
import type { Analysis, EmittedModule, Generic, Problem, Source } from "./messages.js";
import type { Panes } from "./panes.js";

const MOST_DECLARATIONS = 300;

function sizeText(bytes: number): string {
  return bytes < 1000 ? `${bytes} B` : `${(bytes / 1000).toFixed(1)} kB`;
}

function row(name: string, detail: string, onClick: () => void): HTMLButtonElement {
  const made = button(
    "row",
    onClick,
    element("span", "name", name),
    element("span", "detail", detail),
  );
  made.title = name;
  return made;
}

function showModules(modules: readonly EmittedModule[], panes: Panes): void {
  const rows = modules.map(({ path, bytes }) =>
    row(path, sizeText(bytes), () => panes.openModule(path)),
  );
  byId("modules").replaceChildren(...rows);
  byId("module-total").textContent = sizeText(modules.reduce((sum, { bytes }) => sum + bytes, 0));
}

export function markModule(path: string): void {
  for (const each of byId("modules").querySelectorAll("button")) {
    each.setAttribute("aria-current", String(each.title === path));
  }
}

function showGenerics(generics: readonly Generic[], panes: Panes): void {
  const list = byId("generics");
  const wasOpen = new Map(
    [...list.querySelectorAll("details")].map((each) => [each.title, each.open]),
  );
  const sourceOf = (generic: Generic): Source | undefined =>
    panes.sources.find(({ path }) => path === generic.source);
  const isOwn = (generic: Generic): boolean => sourceOf(generic)?.isEditable === true;
  const groups = [...generics]
    .sort((left, right) => Number(isOwn(right)) - Number(isOwn(left)))
    .map((generic) => {
      const { name, instances } = generic;
      const group = element(
        "details",
        "",
        element(
          "summary",
          "row",
          element("span", "name", name),
          element("span", "detail", `× ${instances.length}`),
        ),
        ...instances.map(({ label, module, line }) =>
          row(label, "", () => panes.goTo({ side: "typescript", path: module, line })),
        ),
      );
      group.title = `${name} in ${sourceOf(generic)?.label}`;
      group.open = wasOpen.get(group.title) ?? isOwn(generic);
      return group;
    });
  list.replaceChildren(
    ...(groups.length > 0 ? groups : [element("p", "detail", "None is emitted.")]),
  );
}

export function showProblems(problems: readonly Problem[], notes: string, panes: Panes): void {
  const entries = problems.flatMap(({ summary, details, marks: [first] }) => {
    const go = (): void =>
      first && panes.goTo({ side: "zig", path: first.source, line: first.line });
    const more = element(
      "details",
      "",
      element("summary", "detail", "More"),
      element("pre", "", details),
    );
    return [button("problem", go, summary), ...(details === "" ? [] : [more])];
  });
  const list = byId("problems");
  list.replaceChildren(...entries, ...(notes === "" ? [] : [element("pre", "", notes)]));
  list.hidden = list.childElementCount === 0;
}

/** Those of the file on show; or, with a filter, the matching ones of every file. */
export function showDeclarations(panes: Panes): void {
  const filter = byId<HTMLInputElement>("filter").value.trim().toLowerCase();
  const found = panes.sources
    .filter(({ path }) => filter !== "" || path === panes.zig.path)
    .flatMap((source) =>
      source.declarations
        .filter(({ name }) => name.toLowerCase().includes(filter))
        .map((declaration) => ({ source, ...declaration })),
    );
  const rows = found
    .slice(0, MOST_DECLARATIONS)
    .map(({ source, name, kind, line }) =>
      row(name, source.path === panes.zig.path ? kind : baseName(source.path), () =>
        panes.goTo({ side: "zig", path: source.path, line }),
      ),
    );
  const hidden = found.length - rows.length;
  const remark = hidden > 0 ? `${hidden} more; type a name to find one.` : "None is found.";
  byId("declarations").replaceChildren(
    ...rows,
    ...(hidden > 0 || rows.length === 0 ? [element("p", "detail", remark)] : []),
  );
}

export function showOutputLists(output: Analysis["output"], panes: Panes): void {
  showModules(output?.modules ?? [], panes);
  showGenerics(output?.generics ?? [], panes);
  markModule(panes.typescript.path);
}
