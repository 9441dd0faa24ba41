/** What Vite needs beyond the hooks that all bundlers share. */
import type { Plugin, ViteDevServer } from "vite";

export interface PluginState {
  directory: string;
  server: ViteDevServer | null;
  /** The files that each root's latest compilation looked for. */
  readonly inputs: Map<string, readonly string[]>;
}

export function viteHooks(state: PluginState): Partial<Plugin> {
  return {
    // A second copy of the prelude, whether prebundled or installed elsewhere, has other classes.
    config: () => ({ optimizeDeps: { exclude: ["zig2ts"] }, resolve: { dedupe: ["zig2ts"] } }),
    configResolved(config) {
      state.directory = config.root;
    },
    configureServer(server) {
      state.server = server;
    },
    // Vite learns a module's inputs only when it loads, so it would miss the edit that mends one.
    hotUpdate({ file, modules }) {
      const { moduleGraph, hot } = this.environment;
      const roots = [...state.inputs]
        .filter(([, inputs]) => inputs.includes(file))
        .flatMap(([root]) => [...(moduleGraph.getModulesByFile(root) ?? [])]);
      if (roots.length === 0) return undefined;
      for (const root of roots) moduleGraph.invalidateModule(root);
      const hasNeverLoaded = roots.some((root) => root.isSelfAccepting === undefined);
      if (!hasNeverLoaded) return [...new Set([...modules, ...roots])];
      hot.send({ type: "full-reload" });
      return [];
    },
  };
}
