import type { CompileError } from "../../syntax/diagnostic.js";
import { LIMITS, type LimitName, limitError } from "../../syntax/limits.js";
import type { Span } from "../../syntax/source.js";
import { unplacedErrors } from "./errors.js";

/** Without a span, the error is placed at the nearest expression being checked. */
export function enforce(name: LimitName, amount: number, span: Span | null = null): void {
  if (amount <= LIMITS[name].most) return;
  const error = limitError(name, span);
  if (span === null) unplacedErrors.add(error);
  throw error;
}

/** What an engine spends on a reference, and on a number together with its type. */
export const BYTES_IN_A_SLOT = 8;
export const BYTES_IN_A_VALUE = 64;

/** Values are made far from any session, and only one program is checked at a time. */
let bytesSpent = 0;
let exhaustion: CompileError | null = null;

export function resetComptimeMemory(): void {
  bytesSpent = 0;
  exhaustion = null;
}

/** What is no longer used still counts, so that the limit does not depend on the collector. */
export function spendComptimeMemory(bytes: number): void {
  bytesSpent += bytes;
  if (bytesSpent <= LIMITS.comptimeBytes.most) return;
  // One error serves for all, since whatever comes next fails through no fault of its own.
  if (exhaustion === null) unplacedErrors.add((exhaustion = limitError("comptimeBytes", null)));
  throw exhaustion;
}

/** To be called before an array is made element by element. */
export function reserveElements(count: number, bytesInEach: number = BYTES_IN_A_SLOT): void {
  enforce("comptimeElements", count);
  spendComptimeMemory(count * bytesInEach);
}
