/** The lists beside and below the editors: modules, generics and problems. */
import { button, byId, element } from "./elements.js";
import type { Analysis, EmittedModule, Generic, Problem } from "./messages.js";
import type { Panes } from "./panes.js";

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

function showGenerics(generics: readonly Generic[], { sources }: Analysis, panes: Panes): void {
  const list = byId("generics");
  const wasOpen = new Map(
    [...list.querySelectorAll("details")].map((each) => [each.title, each.open]),
  );
  const sourceOf = (generic: Generic) => sources.find(({ path }) => path === generic.source);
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
          row(label, "", () => panes.openModule(module, line)),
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

export function showProblems(
  problems: readonly Problem[],
  notes: readonly string[],
  panes: Panes,
): void {
  const entries = problems.map(({ text, marks: [first] }) =>
    button("problem", () => first && panes.openSource(first.source, first.line), text.trimEnd()),
  );
  const list = byId("problems");
  list.replaceChildren(...entries, ...notes.map((note) => element("pre", "", note)));
  list.hidden = list.childElementCount === 0;
}

/** After errors, the lists of the last good output stay. */
export function showLists(analysis: Analysis, panes: Panes, startsAfresh: boolean): void {
  const { output, problems, notes } = analysis;
  showProblems(problems, notes, panes);
  if (output === null && !startsAfresh) return;
  showModules(output?.modules ?? [], panes);
  showGenerics(output?.generics ?? [], analysis, panes);
}
