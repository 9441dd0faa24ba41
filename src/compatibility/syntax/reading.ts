/** The state of reading one older file, shared by the token pass and the tree rewrites. */
import type { Diagnostic } from "../../syntax/diagnostic.js";
import type { Span } from "../../syntax/source.js";
import type { Name } from "../../syntax/tree.js";
import { type Evidence, type Sign, removedError } from "../releases.js";

export class Reading {
  readonly release: number;
  readonly evidence: Evidence;
  readonly faults: Diagnostic[] = [];
  /** The `i` of `for (items) |item, i|`, by the offset of `for`. */
  readonly indexCaptures = new Map<number, Name>();
  /** The offsets of numbers written `1.`, which the parser sees as integers. */
  readonly wholeFloats = new Set<number>();

  constructor(release: number, evidence: Evidence) {
    this.release = release;
    this.evidence = evidence;
  }

  /** Old syntax is always read, so that a release that lacks it can name today's spelling. */
  meet(
    span: Span,
    until: number,
    what: string,
    today: string,
    weight: Sign["weight"] = "construct",
  ): void {
    const sign = { span, until, what, weight };
    this.evidence.signs.push(sign);
    if (this.release > until) this.faults.push(removedError(sign, today));
  }
}
