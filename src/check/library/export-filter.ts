/** The `exports` setting: which public names a library keeps. `Type.method` keeps part of a type. */
import { decodeByteString, type ByteString } from "../../syntax/source.js";
import type { Namespace } from "../model/program.js";
import { matchesPattern } from "../model/public-names.js";

interface Wish {
  readonly written: string;
  /** The names that are still to be followed. */
  readonly rest: readonly string[];
}

export class ExportFilter {
  /** A container that is absent, or null here, keeps all its names. */
  private readonly wishes = new Map<Namespace, readonly Wish[] | null>();
  private readonly pending: Set<string>;

  constructor(listed: readonly string[] | undefined, roots: readonly Namespace[]) {
    this.pending = new Set(listed);
    const wishes = listed?.map((written) => ({ written, rest: written.split(".") })) ?? null;
    for (const root of roots) this.wishes.set(root, wishes);
  }

  admits(namespace: Namespace, name: ByteString): boolean {
    const matching = this.matching(namespace, name);
    for (const { written } of matching?.filter(({ rest }) => rest.length === 1) ?? [])
      this.pending.delete(written);
    return matching === null || matching.length > 0;
  }

  /** Notes that `inner` is what the name means. */
  descend(namespace: Namespace, name: ByteString, inner: Namespace): void {
    const matching = this.matching(namespace, name);
    const known = this.wishes.get(inner);
    // A second name for a container, such as `Self`, does not widen what was asked for.
    if (known === null || (known !== undefined && matching === null)) return;
    const further = matching?.map(({ written, rest }) => ({ written, rest: rest.slice(1) }));
    if (further?.every(({ rest }) => rest.length > 0) === true)
      this.wishes.set(inner, [...(known ?? []), ...further]);
    else {
      this.wishes.set(inner, null);
      for (const { written } of further ?? []) this.pending.delete(written);
    }
  }

  /** The names of a mixin are those of its host. */
  inherit(mixin: Namespace, host: Namespace): void {
    if (!this.wishes.has(mixin)) this.wishes.set(mixin, this.wishes.get(host) ?? null);
  }

  /** The entries that have named nothing. */
  unmatched(): string[] {
    return [...this.pending];
  }

  private matching(namespace: Namespace, name: ByteString): Wish[] | null {
    const text = decodeByteString(name);
    return this.wishes.get(namespace)?.filter(({ rest }) => matchesPattern(rest[0]!, text)) ?? null;
  }
}
