/** In the sandbox: compiles the scripts of a project and its packages as one program, and runs it. */
import { existsSync, readFileSync } from "node:fs";
import { libraryDirectoriesOf } from "../../driver/library-directories.js";
import { leadWithUsersLine } from "../../driver/user-lines.js";
import { compileScripts } from "../../driver/scripts.js";
import { relativePath, resolvePath } from "../../driver/paths.js";
import { BuildFailure, type BuildRequest } from "../../project/build-runner.js";
import { parseGraph } from "../../project/graph.js";
import { PROJECT_ID } from "../../project/packages.js";
import { renderDiagnostic } from "../../syntax/render.js";
import type { Confinement } from "./confinement.js";
import { GRAPH_FILE, type ScriptTask, type Task } from "./tasks.js";

const RELEASE_NAMES = {
  Debug: "off",
  ReleaseSafe: "safe",
  ReleaseFast: "fast",
  ReleaseSmall: "small",
};

/** As `src/overlays/Build/runner.zig` reads them. */
function wordsFor({ options, target, mode }: BuildRequest): string[] {
  const all = { ...(target === "wasm64-freestanding" && { target }), ...options };
  const words = Object.entries(all).flatMap(([name, value]) =>
    [value].flat().flatMap((each) => ["option", name, String(each)]),
  );
  return [...words, "release", RELEASE_NAMES[mode], ""];
}

export function runScripts(task: Task<ScriptTask>, confinement: Confinement): void {
  const { packages, outputFolder, workspace } = task;
  const { host } = confinement;
  const { script, faultsOf } = compileScripts(host, workspace.request, packages);
  const absences = new Map(
    packages.flatMap(({ id, absence }) => (absence === null ? [] : [[id, absence] as const])),
  );
  const running = resolvePath(outputFolder, "running");
  let standsInForLazy = true;
  let firstFailure: BuildFailure | undefined;

  // Each round sets aside a package whose script failed, since the wanted module may not need it.
  for (;;) {
    const words = [
      ...wordsFor(workspace.request),
      ...[...absences].flatMap((each) => ["absent", ...each]),
    ];
    if (!standsInForLazy) words.push("null_for_lazy", "", "");
    const ending = confinement.run("it", script, {
      // Zig gives the cache as a relative path, and some scripts count on that.
      arguments: ["build", relativePath(workspace.request.folder, outputFolder), ...words],
      environment: {},
      currentFolder: workspace.request.folder,
      stdin: null,
    });
    const graphFile = resolvePath(outputFolder, GRAPH_FILE);
    if (ending.status === 0 && existsSync(graphFile)) {
      if (!parseGraph(readFileSync(graphFile, "utf8")).hasInvalidOption) return;
      throw new BuildFailure("an option has a wrong value", ending.details);
    }
    const id = existsSync(running) ? readFileSync(running, "utf8") : PROJECT_ID;
    const culprit = packages.find((each) => each.id === id) ?? packages[0]!;
    const faults = faultsOf(culprit)
      .slice(0, 3)
      .map((each) => renderDiagnostic(leadWithUsersLine(each, libraryDirectoriesOf(host))));
    const isUncompiled = faults.length > 0 && ending.details.includes("does not compile");
    const failure = isUncompiled
      ? new BuildFailure("it does not compile", faults.join(""))
      : new BuildFailure(`it ended with status ${ending.status}`, ending.details);
    if (culprit.id !== PROJECT_ID && !absences.has(id)) {
      absences.set(
        id,
        `the script of package '${culprit.name}' could not be run: ${failure.message}\n${failure.details}`,
      );
      continue;
    }
    firstFailure ??= failure;
    // A script may look into a lazy package in a way that no stand-in can answer.
    if (!standsInForLazy || absences.size === 0) throw firstFailure;
    standsInForLazy = false;
  }
}
