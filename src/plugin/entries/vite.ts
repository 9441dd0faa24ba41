import { createVitePlugin } from "unplugin";
import type { Plugin } from "vite";
import type { PluginOptions } from "../options.js";
import { zigPlugin } from "../plugin.js";

export type { PluginOptions };

/** Lets modules import `.zig` files. */
export default function zig(options?: PluginOptions): Plugin {
  return createVitePlugin<PluginOptions | undefined, false>(zigPlugin)(options) as Plugin;
}
