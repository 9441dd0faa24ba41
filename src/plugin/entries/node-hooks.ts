/** Node's module hooks for `.zig` files. They run on a thread of Node's own. */
import type { LoadHook, ResolveHook } from "node:module";
import { fileURLToPath } from "node:url";
import { PRELUDE_URLS } from "../prelude-location.js";
import { checkMode, describeErrors, loadRoot, withFileUrls } from "../roots.js";

function isZigFile(url: string): boolean {
  return url.startsWith("file:") && new URL(url).pathname.endsWith(".zig");
}

export const resolve: ResolveHook = (specifier, context, next) =>
  next(PRELUDE_URLS.get(specifier)?.href ?? specifier, context);

export const load: LoadHook = async (url, context, next) => {
  if (!isZigFile(url)) return next(url, context);
  const compiled = await loadRoot({
    file: fileURLToPath(url),
    directory: process.cwd(),
    mode: checkMode(process.env.ZIG2TS_MODE || undefined),
  });
  const { module, inputs } = compiled;
  if (module === null) {
    const error = new SyntaxError(describeErrors(compiled));
    throw Object.assign(error, { stack: `${error.name}: ${error.message}` });
  }
  const map = Buffer.from(JSON.stringify(withFileUrls(module.map))).toString("base64");
  const source = [
    module.javaScript,
    reportToWatcher(
      inputs.filter((input) => input.exists && !input.isLibrary).map((input) => input.path),
    ),
    `//# sourceMappingURL=data:application/json;base64,${map}\n`,
  ].join("");
  return { format: "module", source, shortCircuit: true };
};

/** `node --watch` hears of files from the main thread, so the module itself must name its inputs. */
function reportToWatcher(paths: readonly string[]): string {
  if (process.env.WATCH_REPORT_DEPENDENCIES === undefined) return "";
  return `globalThis.process.send?.(${JSON.stringify({ "watch:require": paths })});\n`;
}
