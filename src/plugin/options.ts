import type { Mode } from "../driver/api.js";

export interface PluginOptions {
  /** By default ReleaseSafe, in development as in production. */
  readonly mode?: Mode | undefined;
  /** The Zig file that `@import(name)` means, by name. Paths start from the project's folder. */
  readonly modules?: Readonly<Record<string, string>> | undefined;
  /** Gives every `usize` the form that holds all 64 bits. */
  readonly wideUsize?: boolean | undefined;
  /** The release of Zig that the source was written for, such as "0.13". */
  readonly zigVersion?: string | undefined;
  /** Whether to keep `NAME.d.zig.ts` up to date beside each imported `NAME.zig`. By default, true. */
  readonly types?: boolean | undefined;
}
