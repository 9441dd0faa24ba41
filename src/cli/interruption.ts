/** Keeps a signal, which the main thread gets, from ending the worker between two renames. */
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const KEY = "zig2ts interruption";
const [FREE, TAKEN] = [0, 1];

function take(lock: Int32Array): void {
  while (Atomics.compareExchange(lock, 0, FREE, TAKEN) !== FREE) Atomics.wait(lock, 0, TAKEN);
}

/** For the main thread, before it starts a worker. */
export function deferSignals(): void {
  const lock = new Int32Array(new SharedArrayBuffer(4));
  setEnvironmentData(KEY, lock);
  for (const signal of SIGNALS) {
    process.once(signal, () => {
      take(lock);
      // With no listener left, the signal does what it always does.
      process.kill(process.pid, signal);
    });
  }
}

export function uninterrupted(work: () => void): void {
  const lock = getEnvironmentData(KEY) as Int32Array | undefined;
  if (lock === undefined) return work();
  take(lock);
  try {
    work();
  } finally {
    Atomics.store(lock, 0, FREE);
    Atomics.notify(lock, 0);
  }
}
