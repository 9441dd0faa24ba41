/** What Vite and Vitest need beyond the hooks that all bundlers share. */
import { dirname, isAbsolute, resolve } from "node:path";
import type { Plugin as EsbuildPlugin } from "esbuild";
import type { DepOptimizationOptions, Plugin, ViteDevServer } from "vite";
import { TEST_RUNNER_PATH } from "./prelude-location.js";
import { TEST_RUNNER_SPECIFIER } from "./tasks.js";
import { findZigDependencies } from "./zig-dependencies.js";

/**
 * Marks the import of a file that Vitest also collects, whose bare path gives its tests. A query
 * would not do, since Vitest does not run the importers of a test file again.
 */
const LIBRARY_SUFFIX = ".library";

export function zigFileOf(id: string): string {
  return id.endsWith(`.zig${LIBRARY_SUFFIX}`) ? id.slice(0, -LIBRARY_SUFFIX.length) : id;
}

export interface PluginState {
  directory: string;
  server: ViteDevServer | null;
  /** The files that the latest compilation looked for, by the module's id. */
  readonly inputs: Map<string, readonly string[]>;
  /** Whether Vitest's `include` matches a file. */
  isTestFile: (file: string) => boolean;
}

interface VitestHooks {
  configureVitest(context: { project: { matchesTestGlob(file: string): boolean } }): void;
}

/** The dependency optimizer leaves Zig files to the server, so that each is one module on the page. */
function leaveZigUnbundled(usesRolldown: boolean): DepOptimizationOptions {
  const name = "zig2ts:dependencies";
  const forRolldown: Plugin = {
    name,
    async resolveId(specifier, importer, options) {
      if (!specifier.endsWith(".zig") || importer === undefined) return null;
      const found = await this.resolve(specifier, importer, options);
      return found && { id: found.id, external: "absolute" };
    },
  };
  const forEsbuild: EsbuildPlugin = {
    name,
    setup: (build) =>
      build.onResolve({ filter: /\.zig$/ }, ({ path, importer }) => ({
        path: path.startsWith(".") ? resolve(dirname(importer), path) : path,
        external: true,
      })),
  };
  return usesRolldown
    ? { rolldownOptions: { plugins: [forRolldown] } }
    : { esbuildOptions: { plugins: [forEsbuild] } };
}

/** `makePlugin` gives another instance, for the separate build of a Web Worker. */
export function viteHooks(
  state: PluginState,
  makePlugin: () => Plugin,
): Partial<Plugin> & VitestHooks {
  return {
    config({ root = ".", ssr }) {
      const usesRolldown =
        "rolldownVersion" in ((this as { meta?: object } | undefined)?.meta ?? {});
      const noExternal = ssr?.noExternal === true ? [] : findZigDependencies(resolve(root));
      return {
        // A second copy of the prelude, whether prebundled or installed elsewhere, has other classes.
        optimizeDeps: { exclude: ["zig2ts"], ...leaveZigUnbundled(usesRolldown) },
        resolve: { dedupe: ["zig2ts"] },
        worker: { plugins: () => [makePlugin()] },
        ...(noExternal.length > 0 && { ssr: { noExternal } }),
      };
    },
    configResolved(config) {
      state.directory = config.root;
    },
    configureServer(server) {
      state.server = server;
    },
    configureVitest({ project }) {
      state.isTestFile = (file) => project.matchesTestGlob(file);
    },
    watchChange(file) {
      if (state.inputs.has(file + LIBRARY_SUFFIX))
        state.server?.watcher.emit("change", file + LIBRARY_SUFFIX);
    },
    resolveId: {
      order: "pre",
      async handler(specifier, importer, options) {
        if (specifier === TEST_RUNNER_SPECIFIER) return TEST_RUNNER_PATH;
        // Vitest asks for a test file with no importer, for which Vite puts in its index.html.
        const isImport =
          importer !== undefined && isAbsolute(importer) && !importer.endsWith(".html");
        const path = zigFileOf(specifier);
        if (path === specifier && !(isImport && path.endsWith(".zig"))) return null;
        const found = await this.resolve(path, importer, options);
        return found && state.isTestFile(found.id) ? found.id + LIBRARY_SUFFIX : found;
      },
    },
    // Vite learns a module's inputs only when it loads, so it would miss the edit that mends one.
    hotUpdate({ file, modules }) {
      const { moduleGraph, hot } = this.environment;
      const roots = [...state.inputs]
        .filter(([, inputs]) => inputs.includes(file))
        .flatMap(([root]) => moduleGraph.getModuleById(root) ?? []);
      if (roots.length === 0) return undefined;
      for (const root of roots) moduleGraph.invalidateModule(root);
      const hasNeverLoaded = roots.some((root) => root.isSelfAccepting === undefined);
      if (!hasNeverLoaded) return [...new Set([...modules, ...roots])];
      hot.send({ type: "full-reload" });
      return [];
    },
  };
}
