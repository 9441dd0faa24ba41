/** `node --import zig2ts/register`: lets modules import `.zig` files. */
import { register } from "node:module";
import { MessageChannel, type MessagePort } from "node:worker_threads";

/** `node --watch` hears of files only from this thread, and the hooks run on another. */
function relayToWatcher(): MessagePort | null {
  if (process.env.WATCH_REPORT_DEPENDENCIES === undefined || process.send === undefined)
    return null;
  const { port1, port2 } = new MessageChannel();
  port1.on("message", (paths: string[]) => {
    process.send?.({ "watch:require": paths }, () => port1.postMessage("sent"));
  });
  port1.unref();
  return port2;
}

const watcher = relayToWatcher();
register("./node-hooks.js", import.meta.url, {
  data: watcher,
  transferList: watcher ? [watcher] : [],
});
// Without this, the trace of a panic would count lines in JavaScript that is on no disk.
process.setSourceMapsEnabled(true);
