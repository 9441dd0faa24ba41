/** Arguments, environment, clocks and random bytes. Each function is an `extern` of the overlays. */
import { encodeText } from "./text.js";
import { currentHost } from "./host.js";
import { Bytes } from "../slices/slices.js";

/** A zero follows the text, so that it also serves as a `[*:0]const u8`. */
export function bytesOfText(text: string): Bytes {
  const encoded = encodeText(`${text}\0`);
  return new Bytes(encoded.slice(), 0, encoded.length - 1);
}

export function argumentCount(): number {
  return currentHost().arguments.length;
}

export function argumentAt(index: number): Bytes {
  return bytesOfText(currentHost().arguments[index] ?? "");
}

let environmentEntries: string[] = [];

/** Takes the snapshot that `environmentAt` reads. */
export function environmentCount(): number {
  environmentEntries = Object.entries(currentHost().environment).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name}=${value}`],
  );
  return environmentEntries.length;
}

export function environmentAt(index: number): Bytes {
  return bytesOfText(environmentEntries[index] ?? "");
}

export function processId(): number {
  return currentHost().processId;
}

/** `clock` is a value of `Io.Clock`: real, awake, boot, then the two processor clocks. */
export function clockNow(clock: number): bigint {
  return currentHost().now(clock === 0 ? "real" : clock <= 2 ? "monotonic" : "processor");
}

export function sleepFor(nanoseconds: bigint): void {
  // A timer may fire a little early, and Zig promises the whole duration.
  const host = currentHost();
  const end = host.now("monotonic") + nanoseconds;
  for (let left = nanoseconds; left > 0n; left = end - host.now("monotonic"))
    host.sleep(Number(left) / 1e6);
}

export function fillRandom(into: Bytes): void {
  currentHost().randomBytes(into.toTypedArray());
}
