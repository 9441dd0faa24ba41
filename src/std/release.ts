/** A release that has a std of its own. Older ones are compiled against 0.16's, through a layer. */
import manifest from "./0.16/overlays.json" with { type: "json" };
import type { KnownDeclaration } from "./known.js";
import type { Manifest } from "./manifest.js";

export interface Release {
  readonly minor: number;
  /** In the folder of the overlays; each adds to those before it, and replaces parts of them. */
  readonly overlayFolders: readonly string[];
  readonly manifest: Manifest;
  /** Where this release has a known declaration, as `FILE PATH`. */
  readonly locate: (declaration: KnownDeclaration) => string;
}

export const DEFAULT_RELEASE: Release = {
  minor: 16,
  overlayFolders: ["."],
  manifest: manifest as Manifest,
  locate: (declaration) => declaration,
};
