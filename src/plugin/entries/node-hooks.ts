/** Node's module hooks for `.zig` files. They run on a thread of Node's own. */
import { once } from "node:events";
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { fileURLToPath } from "node:url";
import type { MessagePort } from "node:worker_threads";
import { PRELUDE_URLS } from "../prelude-location.js";
import { checkMode, describeErrors, loadRoot, withFileUrls } from "../roots.js";

let watcher: MessagePort | null = null;

export const initialize: InitializeHook<MessagePort | null> = (port) => {
  watcher = port;
};

async function reportToWatcher(paths: readonly string[]): Promise<void> {
  if (watcher === null) return;
  watcher.postMessage(paths);
  await once(watcher, "message");
}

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
  // An error ends the process, so the watcher must hear first.
  await reportToWatcher(
    inputs.filter((input) => input.exists && !input.isLibrary).map((input) => input.path),
  );
  if (module === null) {
    const error = new SyntaxError(describeErrors(compiled));
    throw Object.assign(error, { stack: `${error.name}: ${error.message}` });
  }
  const map = Buffer.from(JSON.stringify(withFileUrls(module.map))).toString("base64");
  const source = `${module.javaScript}//# sourceMappingURL=data:application/json;base64,${map}\n`;
  return { format: "module", source, shortCircuit: true };
};
