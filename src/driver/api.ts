/** The types of the library's interface. This file imports nothing, so its declarations stand alone. */

/** The compiler's only way to the outside. Paths use forward slashes. */
export interface CompilerHost {
  /** Null when there is no such file. */
  readFile(path: string): Uint8Array | null;
  /** The names in a folder; none if it is absent. Used only to explain why a file was not found. */
  listFolder?(path: string): readonly string[];
  /** The absolute path that relative ones start from. */
  readonly currentDirectory: string;
  /** Where the files of the zig2ts package are read from. */
  readonly packageDirectory: string;
  /** The folder that holds Zig's `std/`. By default, the package's own copy. */
  readonly zigLibDirectory?: string | undefined;
  /** More such folders, among which a std is sought for a release that the first is not for. */
  otherZigLibDirectories?(): readonly string[];
  /** Zig's global cache, whose `p/` holds the packages that Zig has fetched. */
  readonly zigCacheDirectory?: string | undefined;
}

export type Mode = "Debug" | "ReleaseSafe" | "ReleaseFast" | "ReleaseSmall";

export type Target = "x86_64-linux" | "wasm64-freestanding";

export type OptionValue = string | number | boolean;

export interface CompileOptions {
  readonly host: CompilerHost;
  /** The root Zig file. */
  readonly file: string;
  /** `build` defaults to ReleaseSafe, the others to Debug. */
  readonly mode?: Mode | undefined;
  /** The Zig file that `@import(name)` means, by name. */
  readonly modules?: Readonly<Record<string, string>> | undefined;
  /** The options of the project's `build.zig`, as `zig build -Dname=value` sets them. */
  readonly options?: Readonly<Record<string, OptionValue | readonly OptionValue[]>> | undefined;
  /** Gives every `usize` the form that holds all 64 bits. */
  readonly wideUsize?: boolean | undefined;
  /**
   * The release of Zig that the source was written for, from "0.5" to "0.17". By default it is the
   * project's `minimum_zig_version`, or else it is detected.
   */
  readonly zigVersion?: string | undefined;
  /** What `@import("builtin")` reports outside std. The default is x86_64-linux. */
  readonly target?: Target | undefined;
  /** The JavaScript module that supplies the `extern` functions that Zig does not define. */
  readonly externs?: string | undefined;
  /** Optional passes to leave out, by name, or `all`. It is for tracing a fault of the compiler's. */
  readonly disabledPasses?: readonly string[] | undefined;
  /** More root files, compiled together with `file`. */
  readonly furtherFiles?: readonly string[] | undefined;
  /** Names for instances of generics, such as `{ IntStack: "Stack(i32)" }`. */
  readonly instances?: Readonly<Record<string, string>> | undefined;
  /** The functions and fields whose slices of `u8` are binary in the plain API. `*` is a wildcard. */
  readonly bytes?: readonly string[] | undefined;
  /** Only these public names are exported, with what they reach. */
  readonly exports?: readonly string[] | undefined;
}

export interface SourceLocation {
  readonly file: string;
  /** Counted from 1. */
  readonly line: number;
  /** In bytes, counted from 1. */
  readonly column: number;
}

export interface Message {
  readonly message: string;
  readonly location: SourceLocation | null;
}

export interface Problem extends Message {
  readonly notes: readonly Message[];
  /** As the command line prints it, with the source line and the notes. */
  readonly text: string;
}

export interface CheckResult {
  /** Empty on success. */
  readonly errors: readonly Problem[];
  /** What `@compileLog` printed. */
  readonly compileLog: readonly string[];
  /** Present when an older Zig was detected: "compiled as Zig 0.13 because …". */
  readonly versionNote?: string;
  /** Present when a library leaves out declarations of its inner types that do not compile. */
  readonly warnings?: readonly Message[];
}

export interface BuildOptions extends CompileOptions {
  /** Where the files are meant to go. Source maps point from there to the Zig. */
  readonly outputDirectory: string;
  /** Leaves out the public declarations that do not compile, with a warning for each. */
  readonly keepGoing?: boolean | undefined;
  readonly emit?: "ts" | "js" | undefined;
  /** How TypeScript modules end their imports of each other. The default is "js". */
  readonly importExtension?: "ts" | "js" | undefined;
  /** "package" imports the runtime from the installed zig2ts, instead of copying it. */
  readonly runtime?: "copy" | "package" | undefined;
  /** Adds what `npm publish` needs. The modules are then JavaScript, whatever `emit` says. */
  readonly package?: boolean | undefined;
  /** Fields for that package's package.json, such as `name`, `version` and `license`. */
  readonly packageJson?: Readonly<Record<string, unknown>> | undefined;
  /** Prettier's options, by default a width of 100; or false for no formatting. */
  readonly format?: Readonly<Record<string, unknown>> | false | undefined;
}

export interface OutputFile {
  /** Relative to the output folder. */
  readonly path: string;
  readonly text: string;
}

export interface BuildResult extends CheckResult {
  /** Empty when there are errors. */
  readonly files: readonly OutputFile[];
}

export interface RunOptions extends CompileOptions {
  readonly arguments?: readonly string[] | undefined;
  readonly environment?: Readonly<Record<string, string>> | undefined;
  readonly stdin?: Uint8Array | undefined;
  /** Receives what the program writes, as it writes it. */
  readonly onOutput?: ((stream: "stdout" | "stderr", data: Uint8Array) => void) | undefined;
  /** The modules that `extern "./x.js"` declarations name, by specifier. */
  readonly imports?: Readonly<Record<string, unknown>> | undefined;
}

export interface TestOptions extends RunOptions {
  /** Runs only the tests whose names contain this text. */
  readonly filter?: string | undefined;
  /** A test that panics or does not compile counts as failed, and the rest still run. */
  readonly keepGoing?: boolean | undefined;
}

export interface RunResult extends CheckResult {
  /** The exit status: 1 after a compile error, 134 after a panic. */
  readonly status: number;
}
