/** Runs the project's script and steps for the page, which can start no process. */
import type { CompileOptions, CompilerHost, Mode } from "../../driver/api.js";
import { directoryOf, resolvePath } from "../../driver/paths.js";
import { BuildFailure, type BuildAnswer } from "../../project/build-runner.js";
import { Guess } from "../../project/guess/modules.js";
import { findProjectFolder } from "../../project/manifest.js";
import type { RootRequest } from "../../project/modules.js";
import { OPTIONS } from "../../project/options.js";
import { Project } from "../../project/project.js";
import type { ServedFiles } from "./served-files.js";

export type InspectedOptions = CompileOptions & Pick<RootRequest, "chosen">;

export function projectFolderOf({ host, file, chosen }: InspectedOptions): string | null {
  const start = directoryOf(resolvePath(host.currentDirectory, file));
  return chosen?.folder ?? findProjectFolder(host, start);
}

/** The page chooses only the mode and the module. All else is as the command line said. */
export function answerBuild(
  options: InspectedOptions,
  files: ServedFiles,
  query: URLSearchParams,
): BuildAnswer {
  const folder = projectFolderOf(options);
  if (folder === null) return { failure: { message: "there is no project", details: "" } };
  const mode: Mode = OPTIONS.mode.value.fromJson(query.get("mode"));
  const readWith = (notice: (path: string) => void): CompilerHost => ({
    ...options.host,
    readFile: (path) => (notice(path), options.host.readFile(path)),
  });
  const host = readWith((path) => files.watch(path));
  const project = new Project({ ...options, host, mode }, folder);
  try {
    const module = query.get("module");
    if (module === null) {
      // The page guesses by itself at what the script does not give, so it must see what a guess reads.
      const guess = new Guess(
        readWith((path) => files.admit(path)),
        folder,
      );
      for (const path of guess.paths()) files.admit(path);
      return { configuration: project.runScript() };
    }
    const file = project.rootFileOf(Number(module));
    files.admit(file, true);
    return { file };
  } catch (thrown) {
    if (!(thrown instanceof BuildFailure)) throw thrown;
    return { failure: { message: thrown.message, details: thrown.details } };
  }
}
