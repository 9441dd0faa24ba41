/** In the sandbox: compiles a program that the build runs for its output, and runs it. */
import { writeFileSync } from "node:fs";
import { compile } from "../../driver/compile.js";
import { printScript } from "../../emit/index.js";
import { BuildFailure, type BuildRunner } from "../../project/build-runner.js";
import { renderDiagnostic } from "../../syntax/render.js";
import type { Confinement } from "./confinement.js";
import { diskBuildRunner } from "./runner.js";
import { Steps } from "./steps.js";
import type { GeneratorTask, StreamFile, Task } from "./tasks.js";

function save(file: StreamFile | null, bytes: Buffer): void {
  if (file === null) return;
  let text = bytes.toString("latin1");
  if (file.trim === "all" || file.trim === "leading") text = text.replace(/^[\t-\r ]+/, "");
  if (file.trim === "all" || file.trim === "trailing")
    text = text.replace(/(?<![\t-\r ])[\t-\r ]+$/, "");
  writeFileSync(file.path, text, "latin1");
}

export function runGenerator(task: Task<GeneratorTask>, confinement: Confinement): void {
  const { workspace, configuration, module } = task;
  const subject = `generator '${task.name}'`;
  const steps = new Steps(confinement.host, workspace, configuration);
  // With the graph at hand, the script's own files do not become inputs of the generator.
  const buildRunner: BuildRunner = {
    ...diskBuildRunner,
    configure: () => configuration,
    rootFileOf: (_host, _request, index) => steps.rootFileOf(index),
  };
  const host = { ...confinement.host, buildRunner };
  const { generated, diagnostics } = compile({
    host,
    file: steps.rootFileOf(module),
    chosen: { folder: workspace.request.folder, modules: [module] },
    zigVersion: workspace.request.zigVersion,
    target: "x86_64-linux",
    goal: "program",
    mode: "ReleaseSafe",
    defersRefusals: true,
  });
  if (generated === null) {
    throw new BuildFailure(
      `${subject} does not compile`,
      diagnostics
        .slice(0, 3)
        .map((each) => renderDiagnostic(each))
        .join(""),
    );
  }
  const ending = confinement.run(subject, printScript(generated), task.invocation);
  if (ending.status !== task.status)
    throw new BuildFailure(`${subject} ended with status ${ending.status}`, ending.details);
  save(task.stdout, ending.stdout);
  save(task.stderr, ending.stderr);
}
