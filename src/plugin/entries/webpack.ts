import { createWebpackPlugin } from "unplugin";
import type { WebpackPluginInstance } from "webpack";
import type { PluginOptions } from "../options.js";
import { zigPlugin } from "../plugin.js";

export type { PluginOptions };

/** Lets modules import `.zig` files. */
export default function zig(options?: PluginOptions): WebpackPluginInstance {
  return createWebpackPlugin<PluginOptions | undefined, false>(zigPlugin)(options);
}
