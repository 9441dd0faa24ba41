/** A release that has a std of its own. Older ones are compiled against 0.16's, through a layer. */
import manifest from "./0.16/overlays.json" with { type: "json" };
import type { KnownDeclaration } from "./known.js";
import type { Manifest } from "./manifest.js";
import type { Renamed } from "./overlay.js";

/** Where the checker's rules differ. What needs no types is in `syntax/validate/releases.ts`. */
export interface Rules {
  /** `@typeInfo` gives lists of names, types and attributes, and not a record for each field. */
  readonly describesInColumns: boolean;
  /** `@bitCast` goes by a value's bits and not its memory, so it takes enums and no extern structs. */
  readonly castsLogicalBits: boolean;
  /** The tag type of an enum with no values is `noreturn`. */
  readonly hasNoreturnTags: boolean;
  /** A comptime-known slice can be dereferenced, and coerces to a pointer to an array. */
  readonly takesSlicesAsArrays: boolean;
  /** The members of `std.builtin.OptimizeMode`, by the names that `-O` takes. */
  readonly modeNames: Readonly<Record<string, string>>;
}

export interface Release {
  readonly minor: number;
  readonly rules: Rules;
  /** In the folder of the overlays; each adds to those before it, and replaces parts of them. */
  readonly overlayFolders: readonly string[];
  readonly manifest: Manifest;
  /** By file. The compiler goes on calling such a type by its earlier name. */
  readonly renamedTypes: Readonly<Record<string, Renamed>>;
  /** Where this release has a known declaration, as `FILE PATH`. */
  readonly locate: (declaration: KnownDeclaration) => string;
  /** The known declarations that only other releases have. */
  readonly lacks: readonly KnownDeclaration[];
}

export const DEFAULT_RELEASE: Release = {
  minor: 16,
  rules: {
    describesInColumns: false,
    castsLogicalBits: false,
    hasNoreturnTags: false,
    takesSlicesAsArrays: false,
    modeNames: {},
  },
  overlayFolders: ["."],
  manifest: manifest as Manifest,
  renamedTypes: {},
  locate: (declaration) => declaration,
  lacks: [
    "lang/builtins.zig castElements",
    "lang/builtins.zig divideUp",
    "mem.zig print",
    "mem.zig printSentinel",
    "mem/Allocator.zig print",
    "mem/Allocator.zig printSentinel",
  ],
};
