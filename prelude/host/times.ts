/**
 * File times. Zig counts nanoseconds, but a host takes seconds as a float, which holds only whole
 * microseconds. So times are also read to the microsecond: a time that is copied from one file to
 * another must then compare equal, as `updateFile` expects.
 */
import type { HostStatus } from "./host.js";

const NANOSECONDS_PER_MICROSECOND = 1000n;

/** The times that this program set with finer digits, which it expects to read back. By inode. */
const exactTimes = /* @__PURE__ */ new Map<bigint, readonly [bigint, bigint]>();

function truncate(nanoseconds: bigint): bigint {
  return nanoseconds - (nanoseconds % NANOSECONDS_PER_MICROSECOND);
}

/** The times of access and of modification. */
export function timesOf({ ino, atimeNs, mtimeNs }: HostStatus): [bigint, bigint] {
  const refine = (stored: bigint, exact = truncate(stored)): bigint =>
    truncate(exact) === truncate(stored) ? exact : truncate(stored);
  const exact = exactTimes.get(ino);
  return [refine(atimeNs, exact?.[0]), refine(mtimeNs, exact?.[1])];
}

export function rememberTimes({ ino }: HostStatus, times: readonly [bigint, bigint]): void {
  if (times.every((time) => time === truncate(time))) exactTimes.delete(ino);
  else exactTimes.set(ino, times);
}

/** Aims at the middle of the microsecond, so that the float's rounding cannot leave it. */
export function toSeconds(nanoseconds: bigint): number {
  const microseconds = Number(nanoseconds / NANOSECONDS_PER_MICROSECOND);
  return microseconds % 1e6 === 0
    ? microseconds / 1e6
    : (microseconds + Math.sign(microseconds) / 2) / 1e6;
}
