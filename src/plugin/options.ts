import type { BuildOptions, CompileOptions } from "../driver/api.js";

/**
 * These override zig2ts.json. The mode is ReleaseSafe by default, and the paths of `modules` start
 * from the project's folder.
 */
export interface PluginOptions
  extends Omit<CompileOptions, "host" | "file" | "furtherFiles">, Pick<BuildOptions, "keepGoing"> {
  /** What importing a Zig file gives: the translated module, by default, or its plain API. */
  readonly api?: "translated" | "plain" | undefined;
  /** Whether to keep `NAME.d.zig.ts` up to date beside each imported `NAME.zig`. By default, true. */
  readonly types?: boolean | undefined;
}
