/** Runs a program as a user would: from the TypeScript that `build` writes, in a process of its own. */
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build as bundle } from "esbuild";
import type * as Library from "../../src/index.js";
import type * as NodeLibrary from "../../src/node/index.js";
import type { Configuration } from "./answers.js";

export class Builder {
  private readonly library: typeof Library;
  private readonly host: Library.CompilerHost;
  private readonly folder: string;
  /** Most files are the prelude's, and need not be written again. */
  private readonly written = new Map<string, string>();

  private constructor(library: typeof Library, host: Library.CompilerHost, folder: string) {
    this.library = library;
    this.host = host;
    this.folder = folder;
  }

  /** `compiler` is the folder of a built zig2ts, which may be another version than this one. */
  static async load(compiler: string, folder: string): Promise<Builder> {
    const entry = (name: string): Promise<unknown> =>
      import(pathToFileURL(resolve(compiler, "dist", name)).href);
    const { diskHost } = (await entry("node.js")) as typeof NodeLibrary;
    return new Builder((await entry("index.js")) as typeof Library, diskHost(), folder);
  }

  /** What the program writes to standard error, or why there is no program. */
  async run(source: string, { mode, wideUsize }: Configuration, seconds: number): Promise<string> {
    const [file, outputDirectory] = [join(this.folder, "program.zig"), join(this.folder, "out")];
    fs.writeFileSync(file, source);
    const outfile = join(this.folder, "program.mjs");
    try {
      const options = { host: this.host, file, outputDirectory, mode, wideUsize };
      const { errors, files } = await this.library.build({
        ...options,
        zigVersion: "0.16",
        format: false,
      });
      if (errors.length > 0) return `refused: ${errors[0]!.message}`;
      for (const { path, text } of files)
        if (path.endsWith(".ts")) this.write(join(outputDirectory, path), text);
      const entryPoints = [join(outputDirectory, "program.main.ts")];
      await bundle({
        entryPoints,
        outfile,
        bundle: true,
        format: "esm",
        platform: "node",
        logLevel: "silent",
      });
    } catch (thrown) {
      return `internal error: ${String(thrown)}`;
    }
    const settings = { encoding: "utf8", maxBuffer: Infinity, timeout: seconds * 1000 } as const;
    const { stderr, signal } = spawnSync(
      process.execPath,
      ["--stack-size=7000", outfile],
      settings,
    );
    return signal === null ? stderr : `${stderr} ${signal}`;
  }

  private write(path: string, text: string): void {
    if (this.written.get(path) === text) return;
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.writeFileSync(path, text);
    this.written.set(path, text);
  }
}
