/** Loads source files: modules, imports, embedded files and the overlays that patch std. */
import { arrangeLayers, ORIGINAL_PREFIX, type Overlay } from "../../std/overlay.js";
import { CompileError, type Note } from "../../syntax/diagnostic.js";
import { LIMITS, limitError } from "../../syntax/limits.js";
import { parse } from "../../syntax/parse.js";
import {
  type ByteString,
  type SourceFile,
  type Span,
  byteStringFromBytes,
  encodeByteString,
} from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { validate } from "../../syntax/validate.js";
import { fail, settledErrors } from "../core/errors.js";
import { Unit } from "../core/unit.js";
import type { ZigFile } from "../model/program.js";
import { type FoundModule, ThreadsNeeded } from "../options.js";
import type { Session } from "../session.js";
import { fileNamespace } from "../types/containers.js";
import { builtinModuleSource } from "./builtin-module.js";
import type { ContainerNamespace } from "./namespace.js";
import { overlayFor } from "./overlays.js";
import { baseNameOf, directoryOf, joinPath, normalizePath, rootOf } from "./paths.js";

export interface Module {
  readonly name: string;
  readonly directory: string;
}

export interface LoadedFile extends ZigFile {
  readonly module: Module;
  readonly overlay: Overlay | null;
  /** Whether the file's tests are among those asked for. */
  readonly isUnderTest: boolean;
  readonly isRoot: boolean;
}

/** A host that gives the same bytes again, as under `--watch`, is spared parsing std again. */
const standardSources = new WeakMap<Uint8Array, SourceFile>();
const bytesOfSources = new WeakMap<SourceFile, Uint8Array>();
const standardTrees = new WeakMap<SourceFile, syntax.SyntaxTree>();

function parseStandard(source: SourceFile): syntax.SyntaxTree {
  let tree = standardTrees.get(source);
  if (tree === undefined) {
    standardTrees.set(source, (tree = parse(source, { lazyBodies: true })));
    const bytes = bytesOfSources.get(source);
    if (bytes !== undefined) standardSources.set(bytes, source);
  }
  return tree;
}

export class FileSet {
  /** Overlays may use what std keeps private. */
  readonly overlaySources = new Set<SourceFile>();
  private readonly session: Session;
  private readonly standard: Module;
  private readonly rootModule: Module;
  private readonly rootFile: string;
  private readonly loaded = new Map<string, ContainerNamespace | CompileError>();
  private readonly foundModules = new Map<string, FoundModule | null>();

  constructor(session: Session) {
    this.session = session;
    const rootPath = normalizePath(session.options.rootPath);
    this.standard = { name: "std", directory: normalizePath(session.options.stdDirectory) };
    const prefix = `${this.standard.directory}/`;
    const isStandard = rootPath.startsWith(prefix);
    this.rootModule = isStandard
      ? this.standard
      : { name: "root", directory: directoryOf(rootPath) };
    this.rootFile = isStandard ? rootPath.slice(prefix.length) : baseNameOf(rootPath);
  }

  /** Faults that need no analysis are reported, and the file is given all the same. */
  loadRoot(): ContainerNamespace {
    return this.load(this.rootModule, this.rootFile, null, true);
  }

  /** Another root of a library. One that lies outside the first root's folder is its own module. */
  loadFurther(given: string): ContainerNamespace {
    const path = normalizePath(given);
    const { directory } = this.rootModule;
    const prefix = directory === "" ? "" : `${directory}/`;
    const relativePath = path.slice(prefix.length);
    if (path.startsWith(prefix) && rootOf(relativePath) === "" && !relativePath.startsWith("../"))
      return this.load(this.rootModule, relativePath, null, false);
    const name = path
      .replace(/^(\.\.\/)+|\.zig$/g, "")
      .split("/")
      .slice(-3)
      .join("_");
    return this.load({ name, directory: directoryOf(path) }, baseNameOf(path), null, false);
  }

  standardFile(relativePath: string): ContainerNamespace {
    return this.load(this.standard, relativePath, null, false);
  }

  hasStandardFile(relativePath: string): boolean {
    const path = this.pathOf(this.standard, relativePath);
    return this.loaded.has(path) || this.read(path) !== null;
  }

  import(from: LoadedFile, name: string, span: Span): ContainerNamespace {
    const { options } = this.session;
    if (name === "std") return this.standardFile("std.zig");
    if (name === "builtin") {
      const isWasm = options.target === "wasm64-freestanding" && from.moduleName !== "std";
      return this.generated(
        "builtin",
        () => builtinModuleSource(options, isWasm),
        `builtin ${isWasm}`,
      );
    }
    if (name === "root") {
      const isImported =
        options.isImportedModule === true && !this.loadRoot().declarations.has("main");
      if (isImported) return this.generated("root", () => "");
      if (options.goal !== "tests") return this.loadRoot();
      // Under test, the root is the test runner rather than the file that was named.
      const hasRunner = this.readOverlays("test_runner.zig").length > 0;
      return hasRunner ? this.standardFile("test_runner.zig") : this.generated("root", () => "");
    }
    const own = from.module === this.standard ? this.importForOverlay(name, span) : null;
    if (own !== null) return own;
    const found = this.findModule(from, name, span);
    if (found !== null) {
      const path = normalizePath(found.path);
      const module = { name: found.name, directory: directoryOf(path) };
      return this.load(module, baseNameOf(path), span, false);
    }
    if (!name.endsWith(".zig")) {
      fail(span, `no module named '${name}' available within module '${from.moduleName}'`, [
        { span: null, message: `name its root file with: --module ${name}=FILE.zig` },
      ]);
    }
    return this.load(from.module, this.resolve(from, name, span, "import"), span, false);
  }

  /** The names that only overlays import. */
  private importForOverlay(name: string, span: Span): ContainerNamespace | null {
    const areUsed = this.session.options.hasThreads === true;
    if (name === "more threads" && !areUsed) throw new ThreadsNeeded();
    if (name === "threads" || name === "more threads")
      return this.generated("builtin", () => `pub const are_used = ${areUsed};`, "threads");
    if (!name.startsWith(ORIGINAL_PREFIX)) return null;
    return this.load(this.standard, name.slice(ORIGINAL_PREFIX.length), span, false, false);
  }

  isZon(from: LoadedFile, name: string, span: Span): boolean {
    if (["std", "builtin", "root"].includes(name)) return false;
    return (this.findModule(from, name, span)?.path ?? name).endsWith(".zon");
  }

  private findModule(
    from: LoadedFile,
    name: string,
    span: Span,
    isEmbedded = false,
  ): FoundModule | null {
    if (from.module === this.standard) return null;
    const { path } = from.tree.file;
    const key = `${path}\0${name}\0${isEmbedded}`;
    let found = this.foundModules.get(key);
    if (found === undefined) {
      const { findModule, host } = this.session.options;
      const beside = joinPath(directoryOf(path), name);
      const isPath = isEmbedded || /\.z(?:ig|on)$/.test(name);
      const hasFile = isPath && (this.loaded.has(beside) || host.readFile(beside) !== null);
      found = findModule(name, { moduleName: from.moduleName, path, span, hasFile });
      this.foundModules.set(key, found);
    }
    return found;
  }

  /** A file that is data rather than Zig: the operand of `@embedFile`, or an imported ZON file. */
  readData(from: LoadedFile, name: string, span: Span, verb: "embed" | "import"): SourceFile {
    const path =
      this.findModule(from, name, span, verb === "embed")?.path ??
      joinPath(from.module.directory, this.resolve(from, name, span, verb));
    const source = this.read(path, span);
    if (source !== null) return source;
    const message = `unable to ${verb === "embed" ? "open" : "load"} '${name}': FileNotFound`;
    return fail(span, message, this.otherCaseNote(path));
  }

  /** Such a path works on the file systems of macOS and Windows, where it may have been written. */
  private otherCaseNote(path: string): Note[] {
    const { host } = this.session.options;
    for (let part = path; baseNameOf(part) !== ""; part = directoryOf(part)) {
      const wanted = baseNameOf(part);
      const names = host.listFolder?.(directoryOf(part) || ".") ?? [];
      const other = names.find((each) => each.toLowerCase() === wanted.toLowerCase());
      if (other !== undefined && !names.includes(wanted))
        return [{ span: null, message: `'${other}' differs from '${wanted}' only in letter case` }];
      if (names.length > 0 || directoryOf(part) === part) break;
    }
    return [];
  }

  private resolve(from: LoadedFile, name: string, span: Span, verb: string): string {
    let path = joinPath(directoryOf(from.relativePath), name);
    if (path.startsWith("../")) {
      // A path may step out of the module's folder as long as it comes back.
      const prefix = `${from.module.directory}/`;
      const full = joinPath(from.module.directory, path);
      if (full.startsWith(prefix)) path = normalizePath(full.slice(prefix.length));
    }
    if (verb === "embed" && this.session.options.dialect?.embedsAnyFile === true) return path;
    if (path === ".." || path.startsWith("../") || /^([\\/]|[A-Za-z]:)/.test(name)) {
      const message = "import of file outside module path";
      fail(span, verb === "import" ? message : `embed of file outside package path: '${name}'`);
    }
    return path;
  }

  /** Zig's run-time library lies beside std, and counts as a folder of it. */
  private pathOf(module: Module, relativePath: string): string {
    const isBeside = module === this.standard && relativePath.startsWith("compiler_rt/");
    return joinPath(isBeside ? directoryOf(module.directory) : module.directory, relativePath);
  }

  private read(path: string, span: Span | null = null): SourceFile | null {
    const bytes = this.session.options.host.readFile(path);
    if (bytes !== null && bytes.length > LIMITS.fileBytes.most) throw limitError("fileBytes", span);
    if (bytes === null) return null;
    const known = standardSources.get(bytes);
    if (known?.path === path && this.session.options.dialect === undefined) return known;
    const source = { path, text: byteStringFromBytes(bytes), comments: [] };
    bytesOfSources.set(source, bytes);
    return source;
  }

  private readOverlays(relativePath: string): SourceFile[] {
    const { dialect, overlayDirectory } = this.session.options;
    const older = dialect?.readStandardFile(relativePath) ?? null;
    const sources = older
      ? [older]
      : this.session.release.overlayFolders.flatMap(
          (folder) => this.read(joinPath(overlayDirectory, `${folder}/${relativePath}`)) ?? [],
        );
    for (const source of sources) this.overlaySources.add(source);
    return sources;
  }

  private generated(name: string, text: () => ByteString, variant = name): ContainerNamespace {
    const key = `\0${variant}`;
    let namespace = this.loaded.get(key) as ContainerNamespace | undefined;
    if (namespace === undefined) {
      const relativePath = `${name}.zig`;
      namespace = fileNamespace(this.session, {
        moduleName: name,
        relativePath,
        tree: parse({ path: relativePath, text: text(), comments: [] }),
        module: { name, directory: "" },
        overlay: null,
        isUnderTest: false,
        isRoot: false,
      });
      this.loaded.set(key, namespace);
    }
    return namespace;
  }

  private load(
    module: Module,
    relativePath: string,
    span: Span | null,
    isRoot: boolean,
    isOverlaid = true,
  ): ContainerNamespace {
    const path = this.pathOf(module, relativePath);
    const key = isOverlaid ? path : ORIGINAL_PREFIX + path;
    const known = this.loaded.get(key);
    if (known instanceof CompileError) throw known;
    if (known !== undefined) return known;

    const isStandard = module === this.standard;
    const original = this.read(path, span);
    const { base: source, patches } = arrangeLayers(
      original,
      isStandard && isOverlaid ? this.readOverlays(relativePath) : [],
    );
    if (source === null) {
      const message = `unable to load '${encodeByteString(baseNameOf(path))}': FileNotFound`;
      fail(span, message, this.otherCaseNote(path));
    }
    try {
      const { dialect } = this.session.options;
      const tree =
        dialect?.parse(source, isStandard) ?? (isStandard ? parseStandard(source) : parse(source));
      const faults = isStandard ? [] : this.reportFaults(tree);
      if (faults.length > 0 && !isRoot) throw faults[0]!;
      const namespace = fileNamespace(this.session, {
        moduleName: module.name,
        relativePath,
        tree,
        module,
        overlay: overlayFor(this.session, relativePath, original, tree, patches.map(parseStandard)),
        isUnderTest: isOverlaid && this.isUnderTest(module, relativePath),
        isRoot,
      });
      this.loaded.set(key, namespace);
      if (faults.length === 0) namespace.queueRoots();
      return namespace;
    } catch (error) {
      if (error instanceof CompileError) {
        settledErrors.add(error);
        this.loaded.set(key, error);
      }
      throw error;
    }
  }

  private reportFaults(tree: syntax.SyntaxTree): CompileError[] {
    const faults =
      this.session.options.dialect?.validate(tree) ?? validate(tree, this.session.release.minor);
    return faults.map(({ span, message, notes }) => {
      const error = new CompileError(span, message, notes);
      this.session.report(new Unit(""), error);
      return error;
    });
  }

  /** Everything refers to half of std, so a root in it brings only the folder of its own name. */
  private isUnderTest(module: Module, relativePath: string): boolean {
    if (this.session.options.goal !== "tests" || module !== this.rootModule) return false;
    if (module !== this.standard || this.rootFile === "std.zig") return true;
    const folder = this.rootFile.replace(/\.zig$/, "/");
    return relativePath === this.rootFile || relativePath.startsWith(folder);
  }
}
