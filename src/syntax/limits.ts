/** How large a program may be, and how a fault of the compiler's own finds its Zig line. */
import { CompileError } from "./diagnostic.js";
import type { Span } from "./source.js";

/** Each is far above what real code needs, and low enough to be reached in seconds. */
export const LIMITS = {
  fileBytes: { most: 64 * 2 ** 20, of: "bytes in a file" },
  nesting: { most: 5000, of: "levels of nested syntax" },
  comptimeSteps: { most: 10_000_000, of: "comptime loop iterations and calls in one declaration" },
  unrolledIterations: { most: 100_000, of: "unrolled iterations in one function" },
  comptimeDepth: { most: 10_000, of: "nested comptime or inline calls" },
  dependencyDepth: { most: 5000, of: "declarations that each need the next" },
  instantiationDepth: { most: 2000, of: "generic instances that each make the next" },
  instantiations: { most: 100_000, of: "generic instances and types" },
  comptimeElements: { most: 2 ** 24, of: "elements in a comptime array" },
  comptimeBytes: { most: 2 ** 29, of: "bytes of comptime values" },
  comptimeBits: { most: 2 ** 20, of: "bits in a comptime integer" },
  variableBytes: { most: 2 ** 31 - 1, of: "bytes in a variable" },
} as const;

export type LimitName = keyof typeof LIMITS;

const LIMIT_PREFIX = "exceeds zig2ts's limit";

export function limitError(name: LimitName, span: Span | null): CompileError {
  const { most, of } = LIMITS[name];
  return new CompileError(span, `${LIMIT_PREFIX} of ${most} ${of}`);
}

/** Reaching a limit says nothing about which release of Zig the program is written for. */
export function isLimitMessage(message: string): boolean {
  return message.startsWith(LIMIT_PREFIX);
}

const faultSites = new WeakMap<object, Span>();

/**
 * For a `catch` around work on some Zig: gives what to throw on. Running out of stack, or past
 * the largest string or array, becomes a diagnostic; any other fault keeps its innermost site.
 */
export function faultAt(thrown: unknown, span: Span): unknown {
  if (!(thrown instanceof Error) || thrown instanceof CompileError) return thrown;
  if (thrown instanceof RangeError && /stack size|length|too big/i.test(thrown.message)) {
    const resource = thrown.message.includes("stack") ? "stack depth" : "the size of a value";
    return new CompileError(span, `${LIMIT_PREFIX} on ${resource}`);
  }
  if (!faultSites.has(thrown)) faultSites.set(thrown, span);
  return thrown;
}

/** The Zig that was being compiled when the fault arose. */
export function siteOfFault(fault: Error): Span | null {
  return faultSites.get(fault) ?? null;
}
