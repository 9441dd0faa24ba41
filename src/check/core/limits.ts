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
