import type { BuildOptions } from "../driver/api.js";

/** The mode is ReleaseSafe by default. The paths of `modules` start from the project's folder. */
export interface PluginOptions extends Omit<
  BuildOptions,
  "host" | "file" | "outputDirectory" | "emit" | "format"
> {
  /** Whether to keep `NAME.d.zig.ts` up to date beside each imported `NAME.zig`. By default, true. */
  readonly types?: boolean | undefined;
}
