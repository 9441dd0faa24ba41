import { findFolderWith } from "../folders.js";
import type { PluginOptions } from "../options.js";
import { PRELUDE_PATHS } from "../prelude-location.js";
import { checkOptions, loadRoot, sourceOf, updateTypes, wantsTypes, warningsOf } from "../roots.js";
import { PRELUDE_SPECIFIER } from "../tasks.js";

export type { PluginOptions };

/** The part of Bun's interface that the plugin uses, so that it needs no types of Bun's. */
interface Builder {
  /** Present under `Bun.build` only. */
  readonly config?: unknown;
  module(specifier: string, load: () => { contents: string; loader: "js" }): unknown;
  onLoad(
    constraints: { filter: RegExp },
    load: (file: { path: string }) => Promise<{ contents: string; loader: "js" }>,
  ): unknown;
  onResolve(
    constraints: { filter: RegExp },
    resolve: (request: { path: string; importer: string }) => { path: string } | undefined,
  ): unknown;
}

/** Lets modules import `.zig` files. It serves `Bun.build` and `Bun.plugin` alike. */
export default function zig(options: PluginOptions = {}): {
  name: string;
  setup(builder: Builder): void;
} {
  checkOptions(options);
  const { types = true, ...given } = options;
  return {
    name: "zig2ts",
    setup(builder) {
      builder.onLoad({ filter: /\.zig$/ }, async ({ path }) => {
        const root = { file: path, directory: process.cwd(), options: given };
        const compiled = await loadRoot(root);
        const contents = sourceOf(compiled);
        if (builder.config !== undefined)
          for (const warning of warningsOf(root, compiled)) console.warn(warning);
        const warn = (fault: Error): void => console.warn(`no types for ${path}: ${fault.message}`);
        if (types && wantsTypes(root))
          await updateTypes(root, compiled.module!.typeScript).catch(warn);
        return { contents, loader: "js" };
      });
      // The rest lets a Zig file from outside the project's folder find the project's prelude.
      const path = PRELUDE_PATHS.get(PRELUDE_SPECIFIER)!;
      if (builder.config === undefined) {
        // Bun's runtime does not ask plugins to resolve the name of a package.
        const contents = `export * from ${JSON.stringify(path)};`;
        builder.module(PRELUDE_SPECIFIER, () => ({ contents, loader: "js" }));
      } else {
        builder.onResolve({ filter: /^zig2ts\/prelude$/ }, ({ importer }) =>
          importer.endsWith(".zig") && findFolderWith(importer, "node_modules/zig2ts") === null
            ? { path }
            : undefined,
        );
      }
    },
  };
}
