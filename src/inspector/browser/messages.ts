/** What the page and its workers say to each other. Lines count from 1, columns from 0 in UTF-16. */
import type { Mode } from "../../driver/api.js";
import type { Project } from "../project.js";

/** Where the files come from: the server's address, or the playground's archive. */
export type FileOrigin = string | Uint8Array;

export interface Request {
  readonly action: "analyse" | "run" | "test";
  readonly project: Project;
  readonly origin: FileOrigin;
  readonly root: string;
  readonly mode: Mode;
  /** The text in the editor, by path, where it differs from the file. */
  readonly edits: ReadonlyMap<string, string>;
}

export interface Source {
  readonly path: string;
  readonly label: string;
  readonly text: string;
  readonly isEditable: boolean;
}

export interface Link {
  readonly line: number;
  readonly source: string;
  readonly sourceLine: number;
}

export interface EmittedModule {
  readonly path: string;
  readonly text: string;
  readonly bytes: number;
  readonly links: readonly Link[];
}

export interface Instance {
  /** As a call with the comptime arguments: `parseInt(u32, _, _)`. */
  readonly label: string;
  readonly module: string;
  readonly line: number;
}

export interface Generic {
  readonly name: string;
  readonly source: string;
  readonly sourceLine: number;
  readonly instances: Instance[];
}

export interface Mark {
  readonly source: string;
  readonly line: number;
  readonly from: number;
  readonly to: number;
  readonly severity: "error" | "info";
  readonly message: string;
}

export interface Problem {
  readonly text: string;
  readonly marks: readonly Mark[];
}

export interface Analysis {
  readonly sources: readonly Source[];
  readonly problems: readonly Problem[];
  /** What `@compileLog` printed, and which Zig was detected. */
  readonly notes: readonly string[];
  /** Null after errors. The root's module comes first. */
  readonly output: {
    readonly modules: readonly EmittedModule[];
    readonly generics: readonly Generic[];
  } | null;
}

export type Reply =
  | { readonly kind: "analysis"; readonly analysis: Analysis }
  | { readonly kind: "started" }
  | { readonly kind: "output"; readonly text: string }
  | { readonly kind: "exit"; readonly status: number }
  | { readonly kind: "fault"; readonly message: string };
