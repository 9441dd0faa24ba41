/** The one plugin behind `zig2ts/vite`, `zig2ts/rollup`, `zig2ts/esbuild` and `zig2ts/webpack`. */
import { normalize } from "node:path";
import { fileURLToPath } from "node:url";
import type { UnpluginContextMeta, UnpluginOptions } from "unplugin";
import { reportErrors, reportFault } from "./errors.js";
import type { PluginOptions } from "./options.js";
import { PRELUDE_URLS } from "./prelude-location.js";
import { checkMode, loadRoot, updateTypes, withFileUrls } from "./roots.js";
import type { Root } from "./tasks.js";
import { viteHooks, type PluginState } from "./vite-hooks.js";

/** With a query, such as Vite's `?raw`, the file is meant for another loader. */
const ZIG_FILE = /\.zig$/;
const INSTALLED = /[\\/]node_modules[\\/]/;

export function zigPlugin(
  options: PluginOptions | undefined,
  { framework }: UnpluginContextMeta,
): UnpluginOptions {
  const { types = true, ...settings } = options ?? {};
  checkMode(settings.mode);
  const state: PluginState = { directory: process.cwd(), server: null, inputs: new Map() };
  let pendingTypes: Promise<unknown> = Promise.resolve();

  return {
    name: "zig2ts",
    load: {
      filter: { id: ZIG_FILE },
      async handler(file) {
        const root: Root = { ...settings, file, directory: state.directory };
        const compiled = await loadRoot(root).catch((fault) => reportFault(this, root, fault));
        if (typeof compiled === "string") return compiled;
        const { module } = compiled;
        const inputs = compiled.inputs.filter((input) => !input.isLibrary);
        state.inputs.set(
          file,
          inputs.map((input) => input.path),
        );
        for (const { path, exists } of inputs) {
          // A missing file matters only while it may be the cause of an error.
          if (!exists && (module !== null || /\/build\.zig(\.zon)?$/.test(path))) continue;
          if (state.server !== null && module === null) state.server.watcher.add(path);
          else this.addWatchFile(normalize(path));
        }
        if (module === null) return reportErrors(this, framework, root, compiled);
        if (compiled.versionNote !== undefined) this.warn(compiled.versionNote);

        if (types && !INSTALLED.test(file)) {
          const warn = (fault: Error): void => this.warn(`no types for ${file}: ${fault.message}`);
          const updated = updateTypes(root, module.typeScript).catch(warn);
          // A page need not wait for types, but a type check that follows a build does.
          if (state.server === null) await updated;
          else pendingTypes = Promise.all([pendingTypes, updated]);
        }
        const map = framework === "esbuild" ? withFileUrls(module.map) : module.map;
        return { code: module.javaScript, map };
      },
    },
    async buildEnd() {
      await pendingTypes;
    },

    // The rest lets a Zig file from outside the project's folder find the project's prelude.
    vite: viteHooks(state),
    rollup: {
      resolveId(specifier) {
        const url = PRELUDE_URLS.get(specifier);
        return url === undefined ? null : fileURLToPath(url);
      },
    },
    esbuild: {
      onLoadFilter: ZIG_FILE,
      setup(build) {
        state.directory = build.initialOptions.absWorkingDir ?? state.directory;
        build.onResolve({ filter: /^zig2ts\/prelude$/ }, ({ path, importer, kind }) =>
          ZIG_FILE.test(importer)
            ? build.resolve(path, { kind, resolveDir: state.directory })
            : null,
        );
      },
    },
    webpack(compiler) {
      state.directory = compiler.context;
      const { resolve } = compiler.options;
      const ours = [...PRELUDE_URLS].map(([name, url]) => ({
        name,
        alias: fileURLToPath(url),
        onlyModule: true,
      }));
      resolve.fallback = Array.isArray(resolve.fallback)
        ? [...resolve.fallback, ...ours]
        : {
            ...resolve.fallback,
            ...Object.fromEntries(ours.map(({ name, alias }) => [`${name}$`, alias])),
          };
    },
  };
}
