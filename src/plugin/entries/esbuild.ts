import { createEsbuildPlugin } from "unplugin";
import type { Plugin } from "esbuild";
import type { PluginOptions } from "../options.js";
import { zigPlugin } from "../plugin.js";

export type { PluginOptions };

/** Lets modules import `.zig` files. */
export default function zig(options?: PluginOptions): Plugin {
  return createEsbuildPlugin<PluginOptions | undefined, false>(zigPlugin)(options);
}
