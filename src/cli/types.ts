/** The second half of `zig2ts types`: what the bundler plugin writes, without a bundler. */
import type { Generated } from "../emit/index.js";
import { printTypeScript } from "../plugin/compile-root.js";
import { ForeignFileError, writeDeclarationFile } from "../plugin/declaration-file.js";
import { declare } from "../plugin/declarations.js";
import type { Options } from "../project/options.js";
import { UsageError } from "./job.js";

export async function finishTypes(
  generated: Generated,
  file: string,
  options: Options,
): Promise<void> {
  try {
    writeDeclarationFile(file, await declare(printTypeScript(generated, options)));
  } catch (thrown) {
    throw thrown instanceof ForeignFileError ? new UsageError(thrown.message) : thrown;
  }
}
