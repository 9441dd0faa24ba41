/** Runs the phases in order, and gathers what any of them reports. */
import { writePlainApi } from "../api/index.js";
import type { CheckedProgram, Omission, TestCase } from "../check/model/program.js";
import type { CheckOptions } from "../check/options.js";
import { RELEASE_RANGE, releaseOf } from "../compatibility/releases.js";
import { checkAnyRelease, type Selection, type Wish } from "../compatibility/selection.js";
import { emit, type Generated } from "../emit/index.js";
import { lower, type LowerOptions } from "../passes/lower.js";
import {
  modulesFor,
  type ChosenModules,
  type Goal,
  type ModuleSource,
} from "../project/modules.js";
import { CompileError, type Diagnostic, type Note } from "../syntax/diagnostic.js";
import { parse } from "../syntax/parse.js";
import { bytesFromByteString, byteStringFromBytes, type Span } from "../syntax/source.js";
import type { CompileOptions } from "./api.js";
import {
  layerDirectoryOf,
  libraryDirectoriesOf,
  overlayDirectoryOf,
} from "./library-directories.js";
import { baseName, isInside, relativePath, resolvePath } from "./paths.js";
import { checkWithToolchain, type Toolchain } from "./release.js";
import { leadWithUsersLine } from "./user-lines.js";

export interface Request extends CompileOptions, Pick<LowerOptions, "verifiesPasses" | "onDump"> {
  readonly goal: Goal;
  readonly filter?: string | undefined;
  readonly keepGoing?: boolean | undefined;
  /** The settings also serve other roots, so an entry may name nothing here. */
  readonly isPartial?: boolean | undefined;
  readonly chosen?: ChosenModules | undefined;
  /** What cannot be translated is a panic if it is reached, and not an error. */
  readonly defersRefusals?: boolean;
  readonly toleratesFaults?: boolean;
}

export interface Compilation {
  /** Null after errors, unless the request was to keep going. */
  readonly generated: Generated | null;
  /** Without those of tests that will report their own when they are run. */
  readonly diagnostics: readonly Diagnostic[];
  readonly compileLog: readonly string[];
  readonly versionNote?: string | undefined;
  readonly warnings?: readonly Note[] | undefined;
  readonly tests?: readonly TestCase[];
  readonly omissions?: readonly Omission[];
}

function wishOf({ host, zigVersion }: Request, source: ModuleSource): Wish {
  const release = zigVersion === undefined ? null : releaseOf(zigVersion);
  if (zigVersion !== undefined && release === null) {
    throw new CompileError(null, `Zig version '${zigVersion}' is not one of ${RELEASE_RANGE}`);
  }
  return {
    release,
    minimum: source.minimumVersion ?? null,
    layerDirectory: layerDirectoryOf(host),
  };
}

export function checkRequest(
  request: Request,
  source: ModuleSource,
  onWarning?: (warning: Note) => void,
): Selection {
  return checkWithToolchain(request.host, wishOf(request, source), (toolchain, wish) =>
    checkAnyRelease({ ...checkOptionsOf(request, source, toolchain), onWarning }, wish),
  );
}

function checkOptionsOf(
  request: Request,
  source: ModuleSource,
  { release, stdDirectory }: Toolchain,
): CheckOptions {
  const { host } = request;
  const root = resolvePath(host.currentDirectory, request.file);
  // One spelling for each file, and a short one where there is one, since diagnostics show it.
  const spell = (path: string): string => {
    const absolute = resolvePath(host.currentDirectory, path);
    const isNear = isInside(host.currentDirectory, absolute) && !isInside(stdDirectory, absolute);
    return isNear ? relativePath(host.currentDirectory, absolute) : absolute;
  };
  const given = new Map(Object.entries(request.modules ?? {}));
  const settled = source.settleRoot?.();
  return {
    host: {
      readFile(path) {
        const text = source.textOf?.(resolvePath(host.currentDirectory, path));
        return text === undefined ? host.readFile(path) : bytesFromByteString(text);
      },
      listFolder: (path) => host.listFolder?.(path) ?? [],
    },
    findModule(name, importer) {
      // A given module is visible everywhere, so one that is named like a file yields to that file.
      if (given.has(name)) return importer.hasFile ? null : { name, path: spell(given.get(name)!) };
      const path = resolvePath(host.currentDirectory, importer.path);
      const found = source.find(name, { ...importer, path });
      return found && { name: found.name, path: spell(found.path) };
    },
    rootPath: spell(root),
    release,
    stdDirectory,
    overlayDirectory: overlayDirectoryOf(host),
    mode: request.mode ?? "Debug",
    goal: request.goal,
    omitsAnyFaulty: request.keepGoing,
    furtherPaths: request.furtherFiles?.map(spell),
    instances: request.instances,
    exports: request.exports,
    isPartial: request.isPartial,
    testFilter: request.filter ?? null,
    toleratesFaults: request.toleratesFaults,
    defersUnavailable:
      request.keepGoing === true && (request.chosen !== undefined || request.goal === "tests"),
    isImportedModule: request.goal === "library" && settled?.isImported,
    target: request.target ?? settled?.target,
  };
}

export function compile(request: Request): Compilation {
  const { goal, externs } = request;
  const keepGoing = goal === "tests" && request.keepGoing === true;
  const source = modulesFor(request);
  let program: CheckedProgram | null = null;
  let versionNote: string | undefined;
  // By their text, since a program may be checked as several releases.
  const warnings = new Map<string, Note>();
  let excused = new Set<Diagnostic>();
  const unexcused = (found: readonly Diagnostic[]): Diagnostic[] =>
    [...new Set(found)].filter((diagnostic) => !excused.has(diagnostic));
  const forUser = (diagnostic: Diagnostic): Diagnostic =>
    leadWithUsersLine(diagnostic, libraryDirectoriesOf(request.host));
  const finish = (generated: Generated | null, found: readonly Diagnostic[]): Compilation => ({
    generated,
    diagnostics: unexcused(found).map(forUser),
    tests: program?.tests ?? [],
    omissions: program?.omissions ?? [],
    compileLog: program?.compileLog ?? [],
    versionNote,
    warnings: [...(source.warnings ?? []), ...warnings.values()],
  });
  try {
    const { outcome, note } = checkRequest(request, source, (each) =>
      warnings.set(each.message, each),
    );
    versionNote = note ?? undefined;
    if (outcome instanceof CompileError) throw outcome;
    program = outcome;
    if (request.keepGoing === true && source.failures?.size)
      return finish(null, [...source.failures.values()]);
    const { tests, omissions } = program;
    excused = new Set(omissions.flatMap((omission) => omission.diagnostics));
    const diagnostics = unexcused(program.diagnostics);
    const ofTests = new Set(tests.flatMap((test) => test.diagnostics));
    if (keepGoing && tests.length > 0) {
      const others = diagnostics.filter((diagnostic) => !ofTests.has(diagnostic));
      const shown = tests.map((test) => ({ ...test, diagnostics: test.diagnostics.map(forUser) }));
      return finish(
        emit(lower({ ...program, tests: shown }, request), { keepGoing, externs }),
        others,
      );
    }
    if (diagnostics.length + ofTests.size > 0) return finish(null, [...diagnostics, ...ofTests]);
    const defers = keepGoing || request.defersRefusals === true;
    const generated = emit(lower(program, request), {
      keepGoing: defers,
      externs,
      writePlainApi: (emitter, surface) => writePlainApi(emitter, surface, request),
    });
    // Generating looks up more of std, which can add errors.
    return finish(
      unexcused(program.diagnostics).length === 0 ? generated : null,
      program.diagnostics,
    );
  } catch (thrown) {
    if (!(thrown instanceof CompileError)) throw thrown;
    return finish(null, [...(program?.diagnostics ?? []), thrown.diagnostic]);
  }
}

/** The root's `main`: "public", the span of a private one, or null. Unreadable files count as having one. */
function findMain({ host, file }: CompileOptions): "public" | Span | null {
  const bytes = host.readFile(file);
  if (bytes === null) return "public";
  try {
    const source = { path: file, text: byteStringFromBytes(bytes), comments: [] };
    for (const member of parse(source, { lazyBodies: true }).root.members) {
      if (member.kind !== "function" && member.kind !== "variable") continue;
      if (member.name?.text === "main") return member.isPublic ? "public" : member;
    }
    return null;
  } catch (thrown) {
    // The checker meets the same fault, and reports it.
    if (thrown instanceof CompileError) return "public";
    throw thrown;
  }
}

/** A file with `main` is checked as `run` would check it, and any other as `build` would. */
export function compileToCheck(options: CompileOptions): Compilation {
  const goal = findMain(options) === "public" ? "program" : "library";
  const { generated, ...rest } = compile({ ...options, goal });
  // That a generic has no export is nothing wrong with the file.
  const leftOut = generated?.leftOut.filter(({ isFault }) => isFault) ?? [];
  return { ...rest, generated: generated && { ...generated, leftOut } };
}

export function compileToRun(options: CompileOptions): Compilation {
  const main = findMain(options);
  if (main === "public") return compile({ ...options, goal: "program" });
  const name = baseName(options.file).replace(/\.zig$/, "");
  const { diagnostic } =
    main === null
      ? new CompileError(null, `root source file struct '${name}' has no member named 'main'`)
      : new CompileError(main, "'main' is not marked 'pub'");
  return { generated: null, diagnostics: [diagnostic], compileLog: [] };
}
