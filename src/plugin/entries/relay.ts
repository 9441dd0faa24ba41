/**
 * Loads roots for a thread that is blocked while it waits. That thread could not hear of the
 * compiler's worker dying, so this one stands between them.
 */
import { parentPort, type MessagePort } from "node:worker_threads";
import { loadRoot } from "../roots.js";
import type { Root } from "../tasks.js";

export interface RelayedQuestion {
  readonly root: Root;
  /** Takes the `Answer`. */
  readonly port: MessagePort;
  /** Becomes 1 once the answer has been sent. */
  readonly signal: Int32Array;
}

parentPort?.on("message", ({ root, port, signal }: RelayedQuestion) => {
  void loadRoot(root)
    .then(
      (result) => port.postMessage({ result }),
      (fault: unknown) => port.postMessage({ fault }),
    )
    .finally(() => {
      Atomics.store(signal, 0, 1);
      Atomics.notify(signal, 0);
    });
});
