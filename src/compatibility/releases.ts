/** Releases of Zig, by their minor number, and the signs in a program of which one it is for. */
import type { Diagnostic } from "../syntax/diagnostic.js";
import type { Span } from "../syntax/source.js";

export const OLDEST_RELEASE = 5;
/** The default, and the one whose std the package carries. */
export const CURRENT_RELEASE = 16;
export const NEWEST_RELEASE = 17;

/** The minor number of "0.13", "0.13.0" or "0.14.0-dev.2456+a68119f8f"; null for other text. */
export function minorOf(version: string): number | null {
  const minor = /^0\.(\d+)(?:\.\d+(?:[-+][\w.+-]*)?)?$/.exec(version)?.[1];
  return minor === undefined ? null : Number(minor);
}

/** Null unless the version is one that can be compiled. */
export function releaseOf(version: string): number | null {
  const minor = minorOf(version);
  return minor !== null && minor >= OLDEST_RELEASE && minor <= NEWEST_RELEASE ? minor : null;
}

export const RELEASE_RANGE = `0.${OLDEST_RELEASE} to 0.${NEWEST_RELEASE}`;

/** Something in a program that Zig stopped accepting. */
export interface Sign {
  readonly span: Span;
  /** The last release that accepts it. */
  readonly until: number;
  /** Completes "the program uses …". */
  readonly what: string;
  /**
   * A `construct` belongs to older releases only. So does a `habit`, but people also write it by
   * mistake today. A `leniency` is an ordinary mistake that was not yet reported.
   */
  readonly weight: "construct" | "habit" | "leniency";
}

/** What one compilation learns about the age of a program. */
export class Evidence {
  readonly signs: Sign[] = [];
  /** The paths of the program's own files. */
  readonly files = new Set<string>();
  /** The newest release that introduced something which the program uses. */
  floor = OLDEST_RELEASE;

  usesFeatureOf(release: number): void {
    this.floor = Math.max(this.floor, release);
  }
}

/** The error for a sign that the chosen release no longer accepts. */
export function removedError({ span, until, what }: Sign, today: string | null): Diagnostic {
  const advice = today === null ? "" : `; ${today}`;
  return {
    span,
    message: `${what} was removed after Zig 0.${until}${advice}`,
    notes: [{ span: null, message: `pass '--zig 0.${until}' if the code was written for it` }],
    references: [],
  };
}
