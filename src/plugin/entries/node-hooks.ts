/** Node's module hooks for `.zig` files. They run on a thread of Node's own, where there is no `registerHooks`. */
import { once } from "node:events";
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import type { MessagePort } from "node:worker_threads";
import { rootAt, toLoaded, watchedPathsOf } from "../node-loader.js";
import { PRELUDE_URLS } from "../prelude-location.js";
import { loadRoot } from "../roots.js";

let watcher: MessagePort | null = null;

export const initialize: InitializeHook<MessagePort | null> = (port) => {
  watcher = port;
};

async function reportToWatcher(paths: readonly string[]): Promise<void> {
  if (watcher === null) return;
  watcher.postMessage(paths);
  await once(watcher, "message");
}

export const resolve: ResolveHook = (specifier, context, next) =>
  next(PRELUDE_URLS.get(specifier)?.href ?? specifier, context);

export const load: LoadHook = async (url, context, next) => {
  const root = rootAt(url);
  if (root === null) return next(url, context);
  const compiled = await loadRoot(root);
  // An error ends the process, so the watcher must hear first.
  await reportToWatcher(watchedPathsOf(compiled));
  return toLoaded(compiled);
};
