/** The files that make an output folder a package for npm. */
import manifest from "../../package.json" with { type: "json" };
import { field, findProjectFolder, readManifest, text } from "../project/manifest.js";
import type { BuildOptions, OutputFile } from "./api.js";
import { missingHeader } from "./ownership.js";
import { directoryOf, resolvePath } from "./paths.js";

const LICENSES_PATH = "THIRD-PARTY-LICENSES";
const ZIG_COPYRIGHT = "Copyright (c) Zig contributors";

/** The modules made from one root, as paths without an extension. */
export interface RootPaths {
  readonly translated: string;
  readonly plain: string | null;
  readonly launcher: string | null;
}

function entryFor(path: string): Record<string, string> {
  const url = path.replace(/[%#?]/g, encodeURIComponent);
  return { types: `./${url}.d.ts`, default: `./${url}.js` };
}

/** What npm accepts as a name. */
function nameFrom(path: string): string {
  return (
    path
      .toLowerCase()
      .replace(/[^a-z\d._-]+/g, "-")
      .replace(/^[._-]+/, "") || "library"
  );
}

/** The name and version in the build.zig.zon of the root's project, if it has one. */
function findZigIdentity({ host, file }: BuildOptions): {
  name?: string | undefined;
  version?: string | undefined;
} {
  const folder = findProjectFolder(host, directoryOf(resolvePath(host.currentDirectory, file)));
  const zon = folder === null ? null : readManifest(host, folder);
  const name = field(zon, "name");
  return {
    name: name?.kind === "enum_literal" ? name.name : text(name),
    version: text(field(zon, "version")),
  };
}

function makeManifest(
  roots: readonly RootPaths[],
  paths: ReadonlySet<string>,
  options: BuildOptions,
): OutputFile {
  const [first] = roots as [RootPaths];
  const main = entryFor(first.plain ?? first.translated);
  const subpaths = roots
    .flatMap(({ translated, plain, launcher }) => [translated, plain, launcher])
    .flatMap((path) => (path === null ? [] : [[`./${path}`, path] as const]));
  const runtime = Object.entries({
    "./prelude": "prelude/index",
    "./prelude/node": "prelude/node",
  });
  const exported = [...subpaths, ...runtime.filter(([, path]) => paths.has(`${path}.js`))];
  const launchers = roots.flatMap(({ launcher }) => (launcher === null ? [] : `./${launcher}.js`));
  const { dependencies, ...stated } = options.packageJson ?? {};
  // Generated code calls the runtime's internals, which hold for one version only.
  const needed = options.runtime === "package" ? { zig2ts: manifest.version } : undefined;
  const { name, version } = findZigIdentity(options);
  const fields = {
    x_generator: "zig2ts",
    name: nameFrom(name ?? first.translated),
    version: version ?? "0.0.0",
    type: "module",
    main: main.default,
    types: main.types,
    exports: {
      ".": main,
      ...Object.fromEntries(exported.map(([subpath, path]) => [subpath, entryFor(path)])),
      "./package.json": "./package.json",
    },
    sideEffects: launchers.length > 0 && launchers,
    files: ["*", "!.zig2ts-*", "!*.tgz"],
    engines: manifest.engines,
    ...stated,
    dependencies: (dependencies ?? needed) && { ...(dependencies as object), ...needed },
  };
  return { path: "package.json", text: `${JSON.stringify(fields, null, 2)}\n` };
}

function makeLicenses({ host }: BuildOptions): OutputFile {
  const bytes = host.readFile(resolvePath(host.packageDirectory, "LICENSE"));
  if (bytes === null) throw new Error("the zig2ts package lacks LICENSE");
  const terms = new TextDecoder().decode(bytes).trim();
  // Both are under the MIT licence, so only the copyright lines differ.
  const permission = terms.slice(terms.indexOf("Permission is hereby granted"));
  const sections = [
    missingHeader("").trim(),
    "The code in std/ is translated from Zig's standard library:",
    `The MIT License (Expat)\n\n${ZIG_COPYRIGHT}\n\n${permission}`,
    "The code in prelude/ is the runtime of zig2ts:",
    terms,
  ];
  return { path: LICENSES_PATH, text: `${sections.join("\n\n")}\n` };
}

export function makePackageFiles(
  roots: readonly RootPaths[],
  files: readonly OutputFile[],
  options: BuildOptions,
): OutputFile[] {
  const paths = new Set(files.map(({ path }) => path));
  return [makeManifest(roots, paths, options), makeLicenses(options)];
}
