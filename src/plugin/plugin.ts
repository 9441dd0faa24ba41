/** The one plugin behind `zig2ts/vite`, `zig2ts/rollup`, `zig2ts/esbuild` and `zig2ts/webpack`. */
import { normalize } from "node:path";
import { createVitePlugin, type UnpluginContextMeta, type UnpluginOptions } from "unplugin";
import type { Plugin } from "vite";
import { reportErrors, reportFault } from "./errors.js";
import type { PluginOptions } from "./options.js";
import { PRELUDE_PATHS } from "./prelude-location.js";
import {
  checkOptions,
  describeErrors,
  loadRoot,
  updateTypes,
  wantsTypes,
  warningsOf,
  withFileUrls,
} from "./roots.js";
import type { CompiledRoot, Root } from "./tasks.js";
import { viteHooks, zigFileOf, type PluginState } from "./vite-hooks.js";

/** With a query, such as Vite's `?raw`, the file is meant for another loader. */
const ZIG_FILE = /\.zig$/;
const ZIG_MODULE = /\.zig(?:\.library)?$/;
/** These are looked for in every folder above a root. */
const PROJECT_FILE = /\/(?:build\.zig(?:\.zon)?|zig2ts\.json)$/;

/** Which of the imported files Vitest collects is known only once they have been read. */
async function loadTests(root: Root, { isTestFile }: PluginState): Promise<CompiledRoot> {
  const whole = await loadRoot({ ...root, tests: { collectedApart: [] } });
  const collectedApart = whole.inputs
    .filter(({ path, exists, isLibrary }) => exists && !isLibrary && path !== root.file)
    .map(({ path }) => path)
    .filter((path) => ZIG_FILE.test(path) && isTestFile(path));
  return collectedApart.length === 0 ? whole : loadRoot({ ...root, tests: { collectedApart } });
}

export function vitePlugin(options: PluginOptions | undefined): Plugin {
  return createVitePlugin<PluginOptions | undefined, false>(zigPlugin)(options) as Plugin;
}

export function zigPlugin(
  options: PluginOptions | undefined,
  { framework }: UnpluginContextMeta,
): UnpluginOptions {
  const { types = true, ...given } = checkOptions(options ?? {});
  const state: PluginState = {
    directory: process.cwd(),
    server: null,
    inputs: new Map(),
    isTestFile: () => false,
  };
  let pendingTypes: Promise<unknown> = Promise.resolve();

  return {
    name: "zig2ts",
    load: {
      filter: { id: ZIG_MODULE },
      async handler(id) {
        const file = zigFileOf(id);
        const root: Root = { options: given, file, directory: state.directory };
        const isForTests = id === file && state.isTestFile(file);
        const compiled = await (isForTests ? loadTests(root, state) : loadRoot(root)).catch(
          (fault) => reportFault(this, root, fault),
        );
        if (typeof compiled === "string") return compiled;
        const { module } = compiled;
        const inputs = compiled.inputs.filter((input) => !input.isLibrary);
        state.inputs.set(
          id,
          inputs.map((input) => input.path),
        );
        for (const { path, exists } of inputs) {
          // A missing file matters only while it may be the cause of an error.
          if (!exists && (module !== null || PROJECT_FILE.test(path))) continue;
          if (state.server !== null && module === null && !(isForTests && exists))
            state.server.watcher.add(path);
          else this.addWatchFile(normalize(path));
        }
        // A module that loads keeps its inputs in Vitest's graph, so mending one runs it again.
        if (module === null && isForTests)
          return `throw new SyntaxError(${JSON.stringify(describeErrors(compiled))});`;
        if (module === null) return reportErrors(this, framework, root, compiled);
        for (const warning of warningsOf(root, compiled)) this.warn(warning);

        if (types && !isForTests && wantsTypes(root)) {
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
    vite: viteHooks(state, () => vitePlugin(options)),
    rollup: {
      resolveId: (specifier) => PRELUDE_PATHS.get(specifier) ?? null,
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
      const ours = [...PRELUDE_PATHS].map(([name, alias]) => ({
        name,
        alias,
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
