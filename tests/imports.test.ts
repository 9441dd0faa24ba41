import * as fs from "node:fs";
import { dirname, join, relative } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { projectRoot } from "./support/commands.js";

const emit = join(projectRoot, "src/emit");

/** Imports of types count too. */
function importsOf(file: string): string[] {
  return ts
    .preProcessFile(fs.readFileSync(file, "utf8"))
    .importedFiles.map(({ fileName }) => join(dirname(file), fileName.replace(/\.js$/, ".ts")))
    .filter((path) => path.startsWith(emit));
}

function isInCycle(file: string): boolean {
  const reached = new Set(importsOf(file));
  for (const each of reached) for (const next of importsOf(each)) reached.add(next);
  return reached.has(file);
}

// Expressions and statements hold each other, so the files that emit them must call each other.
test("no import cycle in the emitter takes in types, declarations or support", () => {
  const cyclic = fs
    .readdirSync(emit, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".ts") && isInCycle(join(emit, path)))
    .map((path) => dirname(relative(emit, join(emit, path))));
  expect(cyclic).toContain("body");
  expect(cyclic.filter((folder) => folder !== "body" && folder !== "numeric")).toEqual([]);
});
