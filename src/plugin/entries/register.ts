/** `node --import zig2ts/register`, or `bun --preload`: lets modules import `.zig` files. */
import nodeModule, { type LoadFnOutput } from "node:module";
import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";
import { isolated, type Answer } from "../background.js";
import { optionsFromEnvironment, rootAt, toLoaded, watchedPathsOf } from "../node-loader.js";
import { PRELUDE_URLS } from "../prelude-location.js";
import { readKeptRoot } from "../roots.js";
import type { CompiledRoot, Root } from "../tasks.js";
import zig from "./bun.js";
import type { RelayedQuestion } from "./relay.js";

type Hook<Output> = (
  name: string,
  context: object,
  next: (name: string, context: object) => Output,
) => Output;
type RegisterHooks = (hooks: { resolve: Hook<unknown>; load: Hook<LoadFnOutput> }) => void;

const isWatched = process.env.WATCH_REPORT_DEPENDENCIES !== undefined && process.send !== undefined;
let relay: Worker | undefined;

function loadRootNow(root: Root): CompiledRoot {
  relay ??= new Worker(new URL("./relay.js", import.meta.url), isolated());
  relay.unref();
  const { port1, port2 } = new MessageChannel();
  const signal = new Int32Array(new SharedArrayBuffer(4));
  relay.postMessage({ root, port: port2, signal } satisfies RelayedQuestion, [port2]);
  Atomics.wait(signal, 0, 0);
  const answer = receiveMessageOnPort(port1)!.message as Answer;
  port1.close();
  if ("fault" in answer) throw answer.fault;
  return answer.result as CompiledRoot;
}

function hookThisThread(registerHooks: RegisterHooks): void {
  registerHooks({
    resolve(specifier, context, next) {
      const url = PRELUDE_URLS.get(specifier)?.href;
      return url === undefined ? next(specifier, context) : { url, shortCircuit: true };
    },
    load(url, context, next) {
      const root = rootAt(url);
      if (root === null) return next(url, context);
      const compiled = readKeptRoot(root) ?? loadRootNow(root);
      if (isWatched) process.send?.({ "watch:require": watchedPathsOf(compiled) });
      return toLoaded(compiled);
    },
  });
}

/** `node --watch` hears of files only from this thread, so the hooks' thread reports them here. */
function hookAnotherThread(): void {
  const { port1, port2 } = new MessageChannel();
  port1.on("message", (paths: string[]) => {
    process.send?.({ "watch:require": paths }, () => port1.postMessage("sent"));
  });
  port1.unref();
  nodeModule.register("./node-hooks.js", import.meta.url, {
    data: isWatched ? port2 : null,
    transferList: isWatched ? [port2] : [],
  });
}

const { Bun } = globalThis as { Bun?: { plugin(plugin: unknown): void } };
const { registerHooks } = nodeModule as { registerHooks?: RegisterHooks };
// Deno has `registerHooks`, but a hook that waits for a worker there waits for ever.
if ("Deno" in globalThis)
  throw new Error("zig2ts/register does not work in Deno; use `zig2ts build`");
if (Bun !== undefined) Bun.plugin(zig({ ...optionsFromEnvironment(), types: false }));
else {
  if (registerHooks === undefined) hookAnotherThread();
  else hookThisThread(registerHooks);
  // Without this, the trace of a panic would count lines in JavaScript that is on no disk.
  process.setSourceMapsEnabled?.(true);
}
