/** The compiler's view of the files: the editor's text, over the server's or the archive's. */
import { unzipSync } from "fflate";
import type { CompilerHost } from "../../../driver/api.js";
import { libraryDirectoriesOf } from "../../../driver/compile.js";
import { isInside, relativePath, resolvePath } from "../../../driver/paths.js";
import type { FileOrigin, Request, Source } from "../messages.js";

const libraryFiles = new Map<string, Uint8Array | null>();

function fetchFile(origin: FileOrigin, path: string): Uint8Array | null {
  if (typeof origin !== "string") {
    return (
      Object.values(unzipSync(origin, { filter: ({ name }) => `/${name}` === path }))[0] ?? null
    );
  }
  // The compiler asks for files in the middle of its work, so the request must block.
  const request = new XMLHttpRequest();
  request.open("GET", `${origin}file?path=${encodeURIComponent(path)}`, false);
  request.responseType = "arraybuffer";
  try {
    request.send();
  } catch {
    throw new Error("`zig2ts inspect` is no longer running");
  }
  if (request.status === 204) return null;
  const bytes = new Uint8Array(request.response as ArrayBuffer);
  if (request.status !== 200) throw new Error(new TextDecoder().decode(bytes));
  return bytes;
}

export class Files {
  readonly host: CompilerHost;
  private readonly request: Request;
  private readonly projectFiles = new Map<string, Uint8Array | null>();

  constructor(request: Request) {
    this.request = request;
    this.host = { ...request.project.directories, readFile: (path) => this.read(path) };
  }

  private read(given: string): Uint8Array | null {
    const path = this.resolve(given);
    const known = this.libraryOf(path) === undefined ? this.projectFiles : libraryFiles;
    if (!known.has(path)) {
      const edited = this.request.edits.get(path);
      known.set(
        path,
        edited === undefined
          ? fetchFile(this.request.origin, path)
          : new TextEncoder().encode(edited),
      );
    }
    return known.get(path) ?? null;
  }

  resolve(path: string): string {
    return resolvePath(this.host.currentDirectory, path);
  }

  /** The user's Zig files that have been read, apart from build scripts. */
  projectPaths(): string[] {
    return [...this.projectFiles]
      .filter(([path, bytes]) => bytes !== null && /(?<!\/build)\.zig$/.test(path))
      .map(([path]) => path);
  }

  /** `generatedText` stands in for a file that the compiler made up, such as `builtin`. */
  describe(path: string, generatedText: string): Source {
    const library = this.libraryOf(path);
    const bytes = this.projectFiles.get(path) ?? null;
    const base = library === undefined ? this.host.currentDirectory : resolvePath(library, "..");
    const text = bytes === null ? generatedText : new TextDecoder().decode(bytes);
    return { path, label: relativePath(base, path), text, isEditable: bytes !== null };
  }

  private libraryOf(path: string): string | undefined {
    return libraryDirectoriesOf(this.host).find((folder) => isInside(folder, path));
  }
}
