/** Derives the declarations of an imported Zig file from its TypeScript. */
import type { Project } from "ts-morph";
import { missingHeader } from "../driver/ownership.js";
import { readPrelude } from "../driver/prelude-files.js";
import { emittingProject } from "../driver/typescript.js";
import { diskHost } from "../node/index.js";

/** Where TypeScript finds the prelude, so that an inferred type is imported by the public name. */
const PACKAGE = "/node_modules/zig2ts";

let project: Promise<Project> | undefined;

async function makeProject(): Promise<Project> {
  const made = await emittingProject();
  const manifest = { name: "zig2ts", exports: { "./prelude/internal": "./prelude/internal.ts" } };
  made.getFileSystem().writeFileSync(`${PACKAGE}/package.json`, JSON.stringify(manifest));
  for (const { path, text } of readPrelude(diskHost(), "ts", false)) {
    made.getFileSystem().writeFileSync(`${PACKAGE}/${path}`, text);
  }
  return made;
}

export async function declare(typeScript: string): Promise<string> {
  project ??= makeProject();
  const source = (await project).createSourceFile("/root.ts", typeScript, { overwrite: true });
  const [output] = source.getEmitOutput({ emitOnlyDtsFiles: true }).getOutputFiles();
  if (output === undefined) throw new Error("TypeScript wrote no declarations");
  return missingHeader("") + output.getText();
}
