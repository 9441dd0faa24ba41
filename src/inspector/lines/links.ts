/**
 * Links the lines of the TypeScript to the lines of the Zig. The source map gives most links, but
 * it marks only where each statement or expression begins. The other lines are placed here, from
 * the structure of the two texts.
 */
import { directoryOf, resolvePath } from "../../driver/paths.js";
import type { MappedText } from "../../driver/source-map.js";
import { originOf } from "../../emit/origins.js";
import { positionOf, type SourceFile, type Span } from "../../syntax/source.js";
import { pairBrackets, type Brackets } from "./brackets.js";
import { outlineOf, type Construct, type Outline } from "./outline.js";

/** Lines count from 1. */
export interface Link {
  readonly line: number;
  readonly source: string;
  readonly sourceLine: number;
}

export interface LinkedModule {
  /** The Zig file that most of the module comes from. */
  readonly source: string | undefined;
  readonly links: readonly Link[];
}

type Module = MappedText & { readonly path: string };

interface ZigFile {
  readonly path: string;
  readonly outline: Outline;
  readonly brackets: Brackets;
}

/** The links of one module, which can be looked up from either side. */
class LinkSet {
  readonly byLine = new Map<number, [file: ZigFile, sourceLine: number][]>();
  readonly byFile = new Map<ZigFile, Map<number, Set<number>>>();

  add(line: number, file: ZigFile, sourceLine: number): void {
    const bySourceLine = entry(this.byFile, file, () => new Map<number, Set<number>>());
    const lines = entry(bySourceLine, sourceLine, () => new Set<number>());
    if (lines.has(line)) return;
    lines.add(line);
    entry(this.byLine, line, () => []).push([file, sourceLine]);
  }

  /** Gives one TypeScript line the links of another. */
  copy(line: number, from: number | undefined): void {
    for (const [file, sourceLine] of this.byLine.get(from ?? 0) ?? [])
      this.add(line, file, sourceLine);
  }
}

function entry<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!map.has(key)) map.set(key, make());
  return map.get(key)!;
}

/** The class of a file with fields has no line of its own, so it goes with the first field. */
function sourceLineOf(span: Span, { outline }: ZigFile): number {
  const origin = originOf(span);
  const isFile = origin !== null && "parent" in origin && origin.parent === null;
  return (isFile ? outline.firstField : undefined) ?? positionOf(span.file, span.main).line;
}

/** A line of a statement goes with the nearest line of that statement that has a link. */
function linkContinuations(links: LinkSet, file: ZigFile): void {
  const { owners } = file.outline;
  const mapped = new Map(links.byFile.get(file));
  const own = new Map<Construct, number>();
  const nested = new Map<Construct, number>();
  const inOrder = [...owners].sort(([left], [right]) => left - right);
  for (const [line, owner] of inOrder) {
    if (!mapped.has(line)) continue;
    if (!own.has(owner)) own.set(owner, line);
    for (let outer = owner.parent; outer !== null && !nested.has(outer); outer = outer.parent)
      nested.set(outer, line);
  }
  // `defer {` leaves only what it holds. A comptime block, or a switch that became `a ? b : c`,
  // leaves only the statement around it. A body is no part of what merely declares its function.
  const anchorOf = (construct: Construct): number | undefined => {
    const { parent } = construct;
    const found = own.get(construct) ?? nested.get(construct);
    if (found !== undefined || parent === null || nested.has(parent)) return found;
    return construct.hasBody || parent.hasBody ? undefined : anchorOf(parent);
  };
  for (const [sourceLine, owner] of inOrder) {
    if (mapped.has(sourceLine)) own.set(owner, sourceLine);
    else if (!file.brackets.openers.has(sourceLine))
      for (const line of mapped.get(anchorOf(owner) ?? 0) ?? []) links.add(line, file, sourceLine);
  }
}

const COMMENT = /^\s*\/[/*]/;

/** A line that the compiler made up goes with what it is nested under, and a comment with what follows. */
function linkGeneratedLines(links: LinkSet, text: string): void {
  const { openers, insideText } = pairBrackets(text, "typescript");
  const enclosing: { line: number; depth: number }[] = [];
  const comments: number[] = [];
  const contents = text.split("\n");
  contents.forEach((content, index) => {
    const line = index + 1;
    const depth = content.search(/\S/);
    if (depth === -1) return;
    const isLinked = links.byLine.has(line);
    const first = insideText.get(line);
    if (first !== undefined) {
      if (COMMENT.test(contents[first - 1]!)) comments.push(line);
      else if (!isLinked) links.copy(line, first);
      return;
    }
    while (enclosing.length > 0 && enclosing.at(-1)!.depth >= depth) enclosing.pop();
    const opener = openers.get(line);
    if (opener !== undefined) linkCloser(links, line, opener);
    else if (COMMENT.test(content)) comments.push(line);
    else if (!isLinked) links.copy(line, enclosing.at(-1)?.line);
    enclosing.push({ line, depth });
  });
  for (const line of comments.reverse()) if (!links.byLine.has(line)) links.copy(line, line + 1);
}

/** A closing bracket goes with the Zig's closing bracket, or else with what it closes. */
function linkCloser(links: LinkSet, line: number, opener: number): void {
  for (const [file, sourceLine] of links.byLine.get(opener) ?? []) {
    const closer = file.brackets.closers.get(sourceLine);
    if (closer !== undefined) links.add(line, file, closer);
  }
  if (!links.byLine.has(line)) links.copy(line, opener);
}

const IMPORT = /^(?:import|export) (?:type )?\{([^}]*)\} from "([^"]*)";/gm;

/** An `@import` goes with the imports of what it names, and an alias with the import of its name. */
function linkImports(
  links: LinkSet,
  module: Module,
  file: ZigFile,
  sources: ReadonlyMap<string, ZigFile | undefined>,
): void {
  for (const { 0: statement, 1: names, 2: specifier, index } of module.text.matchAll(IMPORT)) {
    const path = resolvePath(`/${directoryOf(module.path)}`, specifier!).replace(
      /^\/|\.[jt]s$/g,
      "",
    );
    const first = module.text.slice(0, index).split("\n").length;
    const isSourceOf = (target: string): boolean =>
      target.endsWith(".zig")
        ? sources.get(`${path}.ts`)?.path === resolvePath(directoryOf(file.path), target)
        : path.startsWith(target === "std" ? "std/" : `modules/${target}/`);
    const imported = names!.split(/[\s,]+/);
    for (const each of file.outline.imports) {
      if (!("target" in each ? isSourceOf(each.target) : imported.includes(each.alias))) continue;
      statement.split("\n").forEach((_, offset) => links.add(first + offset, file, each.line));
    }
  }
}

/** `pathOf` gives the absolute path of a Zig file. The result is in the order of `modules`. */
export function linkLines(
  modules: readonly Module[],
  pathOf: (file: SourceFile) => string,
): LinkedModule[] {
  const files = new Map<string, ZigFile>();
  const fileOf = (source: SourceFile): ZigFile => {
    const { text } = source;
    const path = pathOf(source);
    return entry(files, path, () => ({
      path,
      outline: outlineOf({ path, text }),
      brackets: pairBrackets(text, "zig"),
    }));
  };
  const sources = new Map<string, ZigFile | undefined>();
  const sets = modules.map(({ path, mappings }) => {
    const links = new LinkSet();
    for (const { line, span } of mappings) {
      const file = fileOf(span.file);
      links.add(line + 1, file, sourceLineOf(span, file));
    }
    const bySize = [...links.byFile].sort((left, right) => right[1].size - left[1].size);
    sources.set(path, bySize[0]?.[0]);
    return links;
  });
  return modules.map((module, index) => {
    const links = sets[index]!;
    const own = sources.get(module.path);
    if (own !== undefined) linkImports(links, module, own, sources);
    for (const file of links.byFile.keys()) linkContinuations(links, file);
    linkGeneratedLines(links, module.text);
    return {
      source: own?.path,
      links: [...links.byLine]
        .sort(([left], [right]) => left - right)
        .flatMap(([line, places]) =>
          places.map(([file, sourceLine]) => ({ line, source: file.path, sourceLine })),
        ),
    };
  });
}
