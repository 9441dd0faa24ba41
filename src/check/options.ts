import type { Span } from "../syntax/source.js";
import type { Release } from "../std/release.js";
import type { Note } from "../syntax/diagnostic.js";
import type { Dialect } from "./dialect.js";
import type { BuildMode } from "./model/program.js";

/** The place of an `@import` or `@embedFile`. */
export interface Importer {
  readonly moduleName: string;
  readonly path: string;
  readonly span: Span;
  /** Whether the name is also that of a file beside the importer. */
  readonly hasFile: boolean;
}

export interface FoundModule {
  /** No other module of the compilation has it. */
  readonly name: string;
  readonly path: string;
}

/** Thrown out of the checker, which must be started again with `hasThreads`. */
export class ThreadsNeeded extends Error {}

export interface CheckOptions {
  readonly host: {
    readFile(path: string): Uint8Array | null;
    listFolder?(path: string): readonly string[];
  };
  readonly rootPath: string;
  readonly stdDirectory: string;
  readonly overlayDirectory: string;
  /** What a name means as a module, if anything. It may throw a `CompileError` at the importer's span. */
  readonly findModule: (name: string, importer: Importer) => FoundModule | null;
  readonly mode: BuildMode;
  readonly goal: "program" | "library" | "tests";
  /** A library leaves out any public declaration that does not compile. */
  readonly omitsAnyFaulty?: boolean | undefined;
  /** A program is made in spite of its errors, and panics if it reaches one. */
  readonly toleratesFaults?: boolean | undefined;
  /** More roots of a library. */
  readonly furtherPaths?: readonly string[] | undefined;
  /** A library's settings of these names. */
  readonly instances?: Readonly<Record<string, string>> | undefined;
  readonly exports?: readonly string[] | undefined;
  /** The settings also serve other roots, so an entry may name nothing here. */
  readonly isPartial?: boolean | undefined;
  /** A function that needs C or a missing package panics if it is called, with a warning now. */
  readonly defersUnavailable?: boolean | undefined;
  /** The root is a module for others to import, so it is not what `@import("root")` gives. */
  readonly isImportedModule?: boolean | undefined;
  /** See `declarations/threads.ts`. */
  readonly hasThreads?: boolean | undefined;
  readonly testFilter: string | null;
  /** What `builtin` reports outside std, which always sees x86_64-linux. */
  readonly target?: "x86_64-linux" | "wasm64-freestanding" | undefined;
  /** The release that `stdDirectory` belongs to. */
  readonly release?: Release | undefined;
  readonly onWarning?: ((warning: Note) => void) | undefined;
  /** The rules of an older Zig, for the files outside std. */
  readonly dialect?: Dialect | undefined;
}
