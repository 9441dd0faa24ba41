/** Finds a project's folder, and reads its `build.zig.zon`. */
import type { CompilerHost } from "../driver/api.js";
import { directoryOf, resolvePath } from "../driver/paths.js";
import { CompileError } from "../syntax/diagnostic.js";
import { parseZon } from "../syntax/parse.js";
import { byteStringFromBytes, decodeByteString, type SourceFile } from "../syntax/source.js";
import type { Node } from "../syntax/tree.js";

export const SCRIPT_NAME = "build.zig";
export const MANIFEST_NAME = "build.zig.zon";

/** Null for a file that is absent or broken, which must not stop a file that needs nothing from it. */
export function readSyntax(
  host: CompilerHost,
  path: string,
  read: (file: SourceFile) => Node,
): Node | null {
  const bytes = host.readFile(path);
  if (bytes === null) return null;
  try {
    return read({ path, text: byteStringFromBytes(bytes), comments: [] });
  } catch (thrown) {
    if (thrown instanceof CompileError) return null;
    throw thrown;
  }
}

export function readManifest(host: CompilerHost, folder: string): Node | null {
  return readSyntax(host, resolvePath(folder, MANIFEST_NAME), parseZon);
}

export function field(node: Node | null | undefined, name: string): Node | undefined {
  if (node?.kind !== "struct_literal") return undefined;
  return node.fields.find((entry) => entry.name.text === name)?.value;
}

export function text(node: Node | undefined): string | undefined {
  return node?.kind === "string" ? decodeByteString(node.value) : undefined;
}

export function isPackageFolder(host: CompilerHost, folder: string): boolean {
  return [MANIFEST_NAME, SCRIPT_NAME].some(
    (name) => host.readFile(resolvePath(folder, name)) !== null,
  );
}

/** The nearest project at or above an absolute folder. */
export function findProjectFolder(host: CompilerHost, start: string): string | null {
  for (let folder = start; ; folder = directoryOf(folder)) {
    if (isPackageFolder(host, folder)) return folder;
    if (directoryOf(folder) === folder) return null;
  }
}

export function minimumVersionOf(host: CompilerHost, folder: string): string | null {
  return text(field(readManifest(host, folder), "minimum_zig_version")) ?? null;
}
