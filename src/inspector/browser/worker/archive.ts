/** Makes the download: the folder that `zig2ts build` writes, and JavaScript that runs as it is. */
import { strToU8, zipSync } from "fflate";
import type { CompileOptions, OutputFile } from "../../../driver/api.js";
import { compile } from "../../../driver/compile.js";
import { DEFAULT_FORMAT, format } from "../../../driver/format.js";
import { makeFiles } from "../../../driver/output.js";
import { baseName, directoryOf, resolvePath } from "../../../driver/paths.js";
import { printSingleModule, type Generated } from "../../../emit/index.js";
import type { Reply } from "../messages.js";

/** `--emit js` needs TypeScript's compiler, which is too large for a page. The plugins' form does not. */
async function makeJavaScript(
  generated: Generated,
  { host }: CompileOptions,
): Promise<OutputFile[]> {
  const print = async (
    path: string,
    whole: Generated,
    prelude: string,
    api?: "plain",
  ): Promise<OutputFile> => {
    const { text } = printSingleModule(whole, { typed: false, prelude, api });
    return { path, text: (await format({ text, mappings: [] }, "js", DEFAULT_FORMAT)).text };
  };
  const files = ["index", "internal", "node"].map((name): OutputFile => {
    const bundle = host.readFile(resolvePath(host.packageDirectory, `dist/prelude/${name}.js`));
    if (bundle === null) throw new Error("the page's copy of the runtime is incomplete");
    return { path: `prelude/${name}.js`, text: new TextDecoder().decode(bundle) };
  });
  files.push(await print("index.js", generated, "./prelude/internal.js"));
  if (generated.roots[0]?.api)
    files.push(await print("api.js", generated, "./prelude/internal.js", "plain"));
  if (generated.launcher === null) return files;
  return [
    ...files,
    {
      path: "prelude/all.js",
      text: 'export * from "./internal.js";\nexport * from "./node.js";\n',
    },
    // Taken for an ordinary module, the launcher is printed with the rest.
    await print("main.js", { ...generated, launcher: null }, "./prelude/all.js"),
  ];
}

function makeManifest(isProgram: boolean): OutputFile {
  const manifest = {
    private: true,
    type: "module",
    main: "javascript/index.js",
    ...(isProgram && { scripts: { start: "node javascript/main.js" } }),
  };
  return { path: "package.json", text: `${JSON.stringify(manifest, null, 2)}\n` };
}

export async function makeArchive(options: CompileOptions): Promise<Reply> {
  const { generated } = compile({ ...options, goal: "library" });
  if (generated === null) throw new Error("the Zig has errors");
  const inFolder = (folder: string, files: readonly OutputFile[]): OutputFile[] =>
    files.map(({ path, text }) => ({ path: `${folder}/${path}`, text }));
  const outputDirectory = `${directoryOf(options.file)}/typescript`;
  const name = baseName(options.file).replace(/\.zig$/, "");
  const files = inFolder(name, [
    makeManifest(generated.launcher !== null),
    ...inFolder(
      "typescript",
      await makeFiles(generated, { ...options, outputDirectory, emit: "ts" }),
    ),
    ...inFolder("javascript", await makeJavaScript(generated, options)),
  ]);
  const bytes = zipSync(Object.fromEntries(files.map(({ path, text }) => [path, strToU8(text)])));
  const use = generated.launcher ? "run node javascript/main.js" : "import javascript/api.js";
  const advice = `Unpack ${name}.zip, and ${use}. The TypeScript is in typescript/.`;
  return { kind: "archive", name: `${name}.zip`, bytes: bytes.slice(), advice };
}
