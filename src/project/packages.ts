/** Finds the packages that a project's `build.zig.zon` lists, and theirs in turn. */
import { resolvePath } from "../driver/paths.js";
import { decodeByteString } from "../syntax/source.js";
import type { Node } from "../syntax/tree.js";
import type { ProjectHost } from "./build-runner.js";
import { field, isPackageFolder, readManifest, text } from "./manifest.js";

export interface Package {
  /** Empty for the project itself, as `pkg_hash` is in Zig. */
  readonly id: string;
  /** The name under which it was first listed. */
  readonly name: string;
  /** For an absent package, where it would be. */
  readonly folder: string;
  /** It has a hash, where others have a path. */
  readonly isFetched: boolean;
  readonly isLazy: boolean;
  /** Why it cannot be used, and what to do about that; null if it is there. */
  readonly absence: string | null;

  readonly dependencies: [name: string, id: string][];
}

export const PROJECT_ID = "";
const HASH = /^\w[\w.+-]*$/;

function exists(host: ProjectHost, folder: string): boolean {
  return isPackageFolder(host, folder) || (host.listFolder?.(folder).length ?? 0) > 0;
}

/** A fetched package is named by its hash, in the project's `zig-pkg/` or in Zig's global cache. */
function findFetched(host: ProjectHost, project: string, hash: string): string | null {
  const near = resolvePath(project, `zig-pkg/${hash}`);
  if (exists(host, near)) return near;
  if (host.zigCacheDirectory === undefined) return null;
  const cached = resolvePath(
    resolvePath(host.currentDirectory, host.zigCacheDirectory),
    `p/${hash}`,
  );
  if (exists(host, cached)) return cached;
  return host.buildRunner?.unpack(host, project, `${cached}.tar.gz`) ?? null;
}

/** The project comes first. */
export function findPackages(host: ProjectHost, project: string): Package[] {
  const first: Package = {
    id: PROJECT_ID,
    name: "",
    folder: project,
    isFetched: false,
    isLazy: false,
    absence: null,
    dependencies: [],
  };
  const byFolder = new Map([[project, first]]);

  const locate = (
    name: string,
    entry: Node,
    from: string,
  ): Omit<Package, "dependencies" | "isLazy"> => {
    const [path, given] = [text(field(entry, "path")), text(field(entry, "hash"))];
    const numbered = `package-${byFolder.size}`;
    if (path !== undefined) {
      const folder = resolvePath(from, path);
      const absence = `package '${name}' is not in '${folder}'; if it is a git submodule, run 'git submodule update --init'`;
      return {
        id: numbered,
        name,
        folder,
        isFetched: false,
        absence: exists(host, folder) ? null : absence,
      };
    }
    const hash = given !== undefined && HASH.test(given) ? given : numbered;
    const found = findFetched(host, project, hash);
    const absence = `package '${name}' has not been fetched; run 'zig build --fetch', or unpack it in 'zig-pkg/${hash}'`;
    const folder = found ?? resolvePath(project, `zig-pkg/${hash}`);
    return { id: hash, name, folder, isFetched: true, absence: found === null ? absence : null };
  };

  for (const { folder, dependencies } of byFolder.values()) {
    const listed = field(readManifest(host, folder), "dependencies");
    for (const entry of listed?.kind === "struct_literal" ? listed.fields : []) {
      const name = decodeByteString(entry.name.text);
      const found = locate(name, entry.value, folder);
      const lazy = field(entry.value, "lazy");
      const isLazy = lazy?.kind === "identifier" && lazy.name === "true";
      if (!byFolder.has(found.folder))
        byFolder.set(found.folder, { ...found, isLazy, dependencies: [] });
      dependencies.push([name, byFolder.get(found.folder)!.id]);
    }
  }
  return [...byFolder.values()];
}
