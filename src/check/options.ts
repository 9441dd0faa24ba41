import type { Dialect } from "./dialect.js";
import type { BuildMode } from "./model/program.js";

export interface CheckOptions {
  readonly host: {
    readFile(path: string): Uint8Array | null;
    listFolder?(path: string): readonly string[];
  };
  readonly rootPath: string;
  readonly stdDirectory: string;
  readonly overlayDirectory: string;
  /** The root file of each module that `@import` may name. */
  readonly modules: ReadonlyMap<string, string>;
  /** The entry of `modules` that a name means in one file, where packages disagree about it. */
  readonly moduleNameFor?: (importer: string, name: string) => string;
  readonly mode: BuildMode;
  readonly goal: "program" | "library" | "tests";
  /** A library leaves out any public declaration that does not compile. */
  readonly omitsAnyFaulty?: boolean | undefined;
  readonly testFilter: string | null;
  /** What `builtin` reports outside std, which always sees x86_64-linux. */
  readonly target?: "x86_64-linux" | "wasm64-freestanding" | undefined;
  /** The rules of an older Zig, for the files outside std. */
  readonly dialect?: Dialect | undefined;
}
