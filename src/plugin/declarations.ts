/** Derives the declarations of an imported Zig file from its TypeScript. */
import type { Project } from "ts-morph";
import { missingHeader } from "../driver/ownership.js";
import { readPrelude } from "../driver/prelude-files.js";
import { asInstalled, emittingProject } from "../driver/typescript.js";
import { diskHost } from "../node/index.js";

let project: Promise<Project> | undefined;

function makeProject(): Promise<Project> {
  const prelude = readPrelude(diskHost(), "js", false);
  return emittingProject(asInstalled(prelude.filter(({ path }) => path.endsWith(".d.ts"))));
}

export async function declare(typeScript: string): Promise<string> {
  project ??= makeProject();
  const source = (await project).createSourceFile("/root.ts", typeScript, { overwrite: true });
  const [output] = source.getEmitOutput({ emitOnlyDtsFiles: true }).getOutputFiles();
  if (output === undefined) throw new Error("TypeScript wrote no declarations");
  return missingHeader("") + output.getText();
}
