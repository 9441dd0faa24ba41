import type { Plugin } from "vite";
import type { PluginOptions } from "../options.js";
import { vitePlugin } from "../plugin.js";

export type { PluginOptions };

/** Lets modules import `.zig` files. */
export default function zig(options?: PluginOptions): Plugin {
  return vitePlugin(options);
}
