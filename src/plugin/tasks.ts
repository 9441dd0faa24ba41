/** What a bundler's thread asks of the compiler's worker, and what it hears back. */
import type { CheckResult } from "../driver/api.js";
import type { PluginOptions } from "./options.js";

/**
 * Every root imports this one copy, so that slices, errors and allocators pass between them.
 * Its types are those of the stable entry, but its code is the whole runtime, and JavaScript modules
 * import it under this name: a bundle that marks only this name as external must not get a second copy.
 */
export const PRELUDE_SPECIFIER = "zig2ts/prelude";

/** The module that generated tests import. Only the Vite plugin resolves it. */
export const TEST_RUNNER_SPECIFIER = "zig2ts:test-runner";

export interface Root {
  /** Those that were given to the plugin, which override zig2ts.json. */
  readonly options: Omit<PluginOptions, "types">;
  /** Present to compile the file's tests, leaving out those of the files listed. */
  readonly tests?: { readonly collectedApart: readonly string[] };
  /** Absolute, as is `directory`. */
  readonly file: string;
  /** The project's folder, from which messages name files. */
  readonly directory: string;
}

export interface SourceMap {
  readonly version: number;
  readonly sources: string[];
  readonly sourcesContent: string[];
  readonly names: string[];
  readonly mappings: string;
}

export interface Input {
  readonly path: string;
  /** Taken before the file was read. */
  readonly stamp: string;
  readonly exists: boolean;
  /** A file of std or of this package, which nobody edits. */
  readonly isLibrary: boolean;
}

export interface CompiledRoot extends CheckResult {
  /** Null after errors. The map names its sources by absolute path. */
  readonly module: {
    readonly javaScript: string;
    /** Empty for tests, which nothing imports. */
    readonly typeScript: string;
    readonly map: SourceMap;
  } | null;
  /** Every file that the compiler looked for. */
  readonly inputs: readonly Input[];
}

export interface Tasks {
  compile(root: Root): CompiledRoot;
  declare(typeScript: string): Promise<string>;
}
