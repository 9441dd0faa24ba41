/** Compiles as `zig2ts build` does, and describes the result for the page. */
import type { CompileOptions } from "../../../driver/api.js";
import { compile } from "../../../driver/compile.js";
import { DEFAULT_FORMAT, format } from "../../../driver/format.js";
import type { Module } from "../../../driver/javascript.js";
import { printModules, type Generated } from "../../../emit/index.js";
import type { Diagnostic } from "../../../syntax/diagnostic.js";
import { decodeMessage, renderDiagnostic } from "../../../syntax/render.js";
import {
  decodeByteString,
  positionOf,
  type SourceFile,
  type Span,
} from "../../../syntax/source.js";
import type { Analysis, EmittedModule, Link, Mark, Problem } from "../messages.js";
import type { Files } from "./files.js";
import { findGenerics } from "./generics.js";

type PathOf = (file: SourceFile) => string;

async function formatModules(generated: Generated): Promise<Module[]> {
  const rank = ({ path }: Module): string =>
    `${path === `${generated.root.path}.ts` ? 0 : /^(?:std|support)\//.test(path) ? 2 : 1}${path}`;
  const printed = printModules(generated).sort((left, right) =>
    rank(left) < rank(right) ? -1 : 1,
  );
  const modules: Module[] = [];
  for (const module of printed) {
    modules.push({ path: module.path, ...(await format(module, "ts", DEFAULT_FORMAT)) });
  }
  return modules;
}

function describeModule({ path, text, mappings }: Module, pathOf: PathOf): EmittedModule {
  const links = new Map<string, Link>();
  for (const { line, span } of mappings) {
    const link = {
      line: line + 1,
      source: pathOf(span.file),
      sourceLine: positionOf(span.file, span.main).line,
    };
    links.set(`${line} ${link.sourceLine} ${link.source}`, link);
  }
  return { path, text, bytes: new TextEncoder().encode(text).length, links: [...links.values()] };
}

function describeProblem(diagnostic: Diagnostic, pathOf: PathOf): Problem {
  const mark = (span: Span | null, severity: Mark["severity"], message: string): Mark[] => {
    if (span === null) return [];
    const { line, column } = positionOf(span.file, span.main);
    const lineStart = span.main - column + 1;
    const columnOf = (offset: number): number =>
      decodeByteString(span.file.text.slice(lineStart, offset)).length;
    const from = columnOf(span.start < lineStart ? span.main : span.start);
    return [
      {
        source: pathOf(span.file),
        line,
        from,
        to: columnOf(span.end),
        severity,
        message: decodeMessage(message),
      },
    ];
  };
  const marks = [
    ...mark(diagnostic.span, "error", diagnostic.message),
    ...diagnostic.notes.flatMap((note) => mark(note.span, "info", note.message)),
    // An error inside std is mended where the author's code leads to it.
    ...diagnostic.references
      .filter(({ span }) => span.file !== diagnostic.span?.file)
      .flatMap(({ span }) => mark(span, "info", `leads to an error: ${diagnostic.message}`)),
  ];
  return { text: renderDiagnostic(diagnostic), marks };
}

export async function analyse(options: CompileOptions, files: Files): Promise<Analysis> {
  const { generated, diagnostics, compileLog, versionNote } = compile({
    ...options,
    goal: "library",
  });
  const mentioned = new Map<SourceFile, string>();
  const pathOf: PathOf = (file) => {
    if (!mentioned.has(file)) mentioned.set(file, files.resolve(file.path));
    return mentioned.get(file)!;
  };
  const problems = diagnostics.map((diagnostic) => describeProblem(diagnostic, pathOf));
  const modules = generated && (await formatModules(generated));
  const output = modules && {
    modules: modules.map((module) => describeModule(module, pathOf)),
    generics: findGenerics(modules, pathOf),
  };
  const texts = new Map([options.file, ...files.projectPaths()].map((path) => [path, ""]));
  for (const [file, path] of mentioned) texts.set(path, decodeByteString(file.text));
  return {
    sources: [...texts].map(([path, text]) => files.describe(path, text)),
    problems,
    notes: [...compileLog.map(decodeMessage), ...(versionNote === undefined ? [] : [versionNote])],
    output,
  };
}
