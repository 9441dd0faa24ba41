/** What a release's `overlays.json` says about each declaration of each overlay. */

export interface ManifestEntry {
  /**
   * Without a `required` declaration, programs fail or go wrong. One for `speed` gives the same
   * results as std's own. An `omitted` one is in a shared overlay, but does not suit this release.
   */
  readonly need: "required" | "speed" | "omitted";
  /** The hash of what it replaces. A declaration without one adds to std. */
  readonly replaces?: string;
}

/** The name of the entry for an overlay that stands alone, in place of a file or as a new one. */
export const WHOLE_FILE = "*";

export type FileManifest = Readonly<Record<string, ManifestEntry>>;
export type Manifest = Readonly<Record<string, FileManifest>>;
