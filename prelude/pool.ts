/** Scratch arrays, carved from larger ones. A typed array of its own costs over ten times as much. */
import type { Elements } from "./elements.js";

const POOL_LENGTH = 16 * 1024;
const ALIGNMENT = 16;

let pools: Map<object, { run: Elements<unknown>; used: number; step: number }> | undefined;

/** As `kind.blank(length)`. No part is handed out twice, so the garbage collector frees the pool. */
export function pooled<Run extends Elements<unknown>>(
  kind: { blank(length: number): Run },
  length: number,
): Run {
  pools ??= new Map();
  let pool = pools.get(kind);
  if (pool === undefined || pool.used + length > POOL_LENGTH) {
    const run = kind.blank(POOL_LENGTH);
    const step = ALIGNMENT / ((run.buffer as ArrayBufferView).byteLength / POOL_LENGTH);
    pools.set(kind, (pool = { run, used: 0, step }));
  }
  const start = pool.used;
  // The gap keeps a pointer just past the end out of the next array.
  pool.used = (start + length + pool.step) & -pool.step;
  return pool.run.view(start, length) as Run;
}
