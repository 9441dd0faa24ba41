/** Zig 0.17. Its data lies beside its overlays, and is read only for a program that needs it. */
import { KNOWN, splitKnown, type KnownDeclaration, type KnownFile } from "../known.js";
import type { Manifest } from "../manifest.js";
import { DEFAULT_RELEASE, type Release } from "../release.js";

export const FOLDER = "0.17";
/** A file of its std that no earlier one has. */
export const MARK = "lang.zig";

const RENAMED_TYPES: Release["renamedTypes"] = {
  "bit_set.zig": { ArrayBitSet: "Array", DynamicBitSetUnmanaged: "Dynamic" },
  "hash_map.zig": { HashMapUnmanaged: "Custom" },
};

const MOVED: Partial<Record<KnownDeclaration, string>> = {
  "builtin.zig Type.Fn.Param.Attributes": "lang.zig Type.Fn.ParamAttributes",
  "builtin.zig Type.StructField.Attributes": "lang.zig Type.Struct.FieldAttributes",
  "builtin.zig Type.UnionField.Attributes": "lang.zig Type.Union.FieldAttributes",
};

function locate(declaration: KnownDeclaration): string {
  const moved = MOVED[declaration];
  if (moved !== undefined) return moved;
  const [file, [name, ...rest]] = splitKnown(declaration);
  const mathFunction = /^compiler_rt\/(\w+)/.exec(file)?.[1];
  if (mathFunction !== undefined) {
    const names: readonly string[] = KNOWN[file as KnownFile];
    return `${file} ${mathFunction}_f${[16, 32, 64, 80, 128][names.indexOf(name!)]}`;
  }
  const path = [RENAMED_TYPES[file]?.[name!] ?? name, ...rest].join(".");
  return `${file === "builtin.zig" ? MARK : file} ${path}`;
}

export function release17(own: Manifest): Release {
  const shared = DEFAULT_RELEASE.manifest;
  return {
    minor: 17,
    rules: {
      describesInColumns: true,
      castsLogicalBits: true,
      hasNoreturnTags: true,
      takesSlicesAsArrays: true,
      modeNames: {
        Debug: "debug",
        ReleaseSafe: "safe",
        ReleaseFast: "fast",
        ReleaseSmall: "small",
      },
    },
    overlayFolders: [".", FOLDER],
    // A shared declaration that is not listed yet is held to what it replaces in 0.16.
    manifest: Object.fromEntries(
      Object.keys({ ...shared, ...own }).map((file) => [file, { ...shared[file], ...own[file] }]),
    ),
    renamedTypes: RENAMED_TYPES,
    locate,
    lacks: ["fmt.zig bufPrintZ"],
  };
}
