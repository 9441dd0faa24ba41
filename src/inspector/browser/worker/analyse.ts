/** Compiles as `zig2ts build` does, then checks the tests, and describes the result for the page. */
import type { CompileOptions } from "../../../driver/api.js";
import { compile, type Compilation } from "../../../driver/compile.js";
import { DEFAULT_FORMAT, format } from "../../../driver/format.js";
import type { Module } from "../../../driver/javascript.js";
import { renderReport } from "../../../driver/report.js";
import { printModules, type Generated } from "../../../emit/index.js";
import { explain } from "../../../representation/explain.js";
import { positionOf, type ByteString } from "../../../syntax/source.js";
import { linkLines } from "../../lines/links.js";
import { outlineOf } from "../../lines/outline.js";
import type { Analysis, Remark, Reply } from "../messages.js";
import type { Files } from "./files.js";
import { findGenerics, type PathOf } from "./generics.js";
import { describeProblems } from "./problems.js";

function plainApiPathOf({ roots: [root] }: Generated): string | null {
  return root?.api ? `${root.api.path}.ts` : null;
}

async function formatModules(generated: Generated): Promise<Module[]> {
  const first = [`${generated.root.path}.ts`, plainApiPathOf(generated)];
  const rank = ({ path }: Module): string =>
    `${first.includes(path) ? first.indexOf(path) : /^(?:std|support)\//.test(path) ? 3 : 2}${path}`;
  const printed = printModules(generated).sort((left, right) =>
    rank(left) < rank(right) ? -1 : 1,
  );
  const modules: Module[] = [];
  for (const module of printed) {
    modules.push({ path: module.path, ...(await format(module, "ts", DEFAULT_FORMAT)) });
  }
  return modules;
}

function findRemarks({ lowered }: Generated, pathOf: PathOf): Remark[] {
  return explain(lowered)
    .filter(({ lines }) => lines.length > 0)
    .map(({ span: { file, start, end }, lines }) => ({
      source: pathOf(file),
      firstLine: positionOf(file, start).line,
      lastLine: positionOf(file, end).line,
      text: lines.join("\n"),
    }));
}

async function describeOutput(generated: Generated, pathOf: PathOf): Promise<Analysis["output"]> {
  const modules = await formatModules(generated);
  const linked = linkLines(modules, pathOf);
  return {
    modules: modules.map(({ path, text }, index) => ({
      path,
      text,
      bytes: new TextEncoder().encode(text).length,
      isPlainApi: path === plainApiPathOf(generated),
      ...linked[index]!,
    })),
    generics: findGenerics(modules, pathOf),
    remarks: findRemarks(generated, pathOf),
  };
}

function hasTests(files: Files): boolean {
  return files
    .projectPaths()
    .some((path) =>
      outlineOf({ path, text: files.textOf(path) }).declarations.some(
        ({ kind }) => kind === "test",
      ),
    );
}

/** Gives the last reply. The TypeScript is sent before the tests are checked, since that is slow. */
export async function analyse(
  options: CompileOptions,
  files: Files,
  send: (reply: Reply) => void,
): Promise<Reply> {
  const mentioned = new Map<string, ByteString>();
  const paths = new Map<string, string>();
  const pathOf: PathOf = ({ path, text }) => {
    if (!paths.has(path)) paths.set(path, files.resolve(path));
    mentioned.set(paths.get(path)!, text);
    return paths.get(path)!;
  };
  const library = compile({ ...options, goal: "library" });
  const output = library.generated && (await describeOutput(library.generated, pathOf));
  const replyFor = ({ diagnostics }: Compilation, isFinal: boolean): Reply => {
    const problems = describeProblems(diagnostics, files, pathOf);
    const own = [options.file, ...files.projectPaths()];
    const texts = new Map([
      ...own.map((path) => [path, files.textOf(path)] as const),
      ...mentioned,
    ]);
    const sources = [...texts].map(([path, text]) => files.describe(path, text));
    const notes = renderReport({ ...library, diagnostics: [] }).trim();
    return { kind: "analysis", analysis: { sources, problems, notes, output }, isFinal };
  };
  if (output === null || !hasTests(files)) return replyFor(library, true);
  send(replyFor(library, false));
  return replyFor(compile({ ...options, goal: "tests" }), true);
}
