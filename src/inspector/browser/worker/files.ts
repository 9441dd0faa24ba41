/** The compiler's view of the files: the editor's text, over the server's or the archive's. */
import { unzipSync } from "fflate";
import { libraryDirectoriesOf } from "../../../driver/library-directories.js";
import { isInside, relativePath, resolvePath } from "../../../driver/paths.js";
import type { ProjectHost } from "../../../project/build-runner.js";
import { byteStringFromBytes, decodeByteString, type ByteString } from "../../../syntax/source.js";
import { outlineOf } from "../../lines/outline.js";
import type { FileOrigin, Request, Source } from "../messages.js";
import { remoteRunner } from "./remote-runner.js";

const libraryFiles = new Map<string, Uint8Array | null>();

function fetchFile(origin: FileOrigin, path: string): Uint8Array | null {
  if (typeof origin !== "string") {
    return (
      Object.values(unzipSync(origin, { filter: ({ name }) => `/${name}` === path }))[0] ?? null
    );
  }
  return get(`${origin}file?path=${encodeURIComponent(path)}`);
}

/** The compiler asks in the middle of its work, so the request must block. */
function get(url: string): Uint8Array | null {
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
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
  readonly host: ProjectHost;
  private readonly request: Request;
  private readonly projectFiles = new Map<string, Uint8Array | null>();

  constructor(request: Request) {
    this.request = request;
    const { origin, project } = request;
    const buildRunner =
      typeof origin === "string" ? remoteRunner((route) => get(origin + route)) : undefined;
    this.host = { ...project.directories, readFile: (path) => this.read(path), buildRunner };
  }

  private read(given: string): Uint8Array | null {
    const path = this.resolve(given);
    const known = this.isLibrary(path) ? libraryFiles : this.projectFiles;
    // An edited file is fetched too, so that the page can tell when it equals the disk's again.
    if (!known.has(path)) known.set(path, fetchFile(this.request.origin, path));
    const edited = this.editOf(path);
    return edited === undefined ? (known.get(path) ?? null) : new TextEncoder().encode(edited);
  }

  private editOf(path: string): string | undefined {
    return this.isLibrary(path) ? undefined : this.request.edits.get(path);
  }

  /** The user's own, as against std's and those that the compiler makes up, such as `builtin`. */
  isEditable(path: string): boolean {
    return (this.projectFiles.get(path) ?? this.editOf(path) ?? null) !== null;
  }

  /** The text that the compiler sees. */
  textOf(path: string): ByteString {
    return byteStringFromBytes(this.read(path) ?? new Uint8Array());
  }

  resolve(path: string): string {
    return resolvePath(this.host.currentDirectory, path);
  }

  /** The user's Zig files that have been read, apart from build scripts. */
  projectPaths(): string[] {
    return [...this.projectFiles.keys()].filter(
      (path) => this.isEditable(path) && /(?<!\/build)\.zig$/.test(path),
    );
  }

  /** `compiled` is the text that the compiler saw. */
  describe(path: string, compiled: ByteString): Source {
    const library = this.libraryOf(path);
    const base = library === undefined ? this.host.currentDirectory : resolvePath(library, "..");
    const isEditable = this.isEditable(path);
    const stored = this.projectFiles.get(path) ?? new Uint8Array();
    const text = isEditable ? new TextDecoder().decode(stored) : decodeByteString(compiled);
    const { declarations } = outlineOf({ path, text: compiled });
    return { path, label: relativePath(base, path), text, isEditable, declarations };
  }

  private isLibrary(path: string): boolean {
    return this.libraryOf(path) !== undefined;
  }

  private libraryOf(path: string): string | undefined {
    return libraryDirectoriesOf(this.host).find((folder) => isInside(folder, path));
  }
}
