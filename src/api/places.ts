/** Where a value crosses the plain API, and whether the `bytes` setting calls that place binary. */
import { joinPath, matchesPattern } from "../check/model/public-names.js";
import type * as syntax from "../syntax/tree.js";

export interface Place {
  /** Every dotted name that the settings may know it by. */
  readonly paths: readonly string[];
  /** Its slices of `u8` come out as bytes. */
  readonly isBinary: boolean;
  /** The form of its `usize`, if it has one. */
  readonly wide: boolean;
  /** Its type as it is written, which has the names of a callback's parameters. */
  readonly written: syntax.Node | null;
}

export class Places {
  private readonly patterns: readonly string[];
  private readonly matched = new Set<string>();

  constructor(patterns: readonly string[]) {
    this.patterns = patterns;
  }

  /** Whatever lies within a binary place is binary. */
  at(paths: readonly string[], isWithinBinary = false): Place {
    const matching = this.patterns.filter((pattern) =>
      paths.some((path) => path !== "" && matchesPattern(pattern, path)),
    );
    for (const pattern of matching) this.matched.add(pattern);
    return { paths, isBinary: isWithinBinary || matching.length > 0, wide: false, written: null };
  }

  /** A member, a field or a parameter. */
  within(outer: Place, name: string, wide = false, written: syntax.Node | null = null): Place {
    const paths = outer.paths.map((path) => joinPath(path, name));
    return { ...this.at(paths, outer.isBinary), wide, written };
  }

  /** The entries of the setting that have named nothing. */
  unmatched(): string[] {
    return this.patterns.filter((pattern) => !this.matched.has(pattern));
  }
}
