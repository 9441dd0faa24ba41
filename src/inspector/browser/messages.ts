/** What the page and its workers say to each other. Lines count from 1, columns from 0 in UTF-16. */
import type { Mode } from "../../driver/api.js";
import type { Link } from "../lines/links.js";
import type { Declaration } from "../lines/outline.js";
import type { Project } from "../project.js";

/** Where the files come from: the server's address, or the playground's archive. */
export type FileOrigin = string | Uint8Array;

/** The options that the page has controls for. */
export interface Choices {
  readonly mode: Mode;
}

export interface Request {
  readonly action: "analyse" | "run" | "test" | "download";
  readonly project: Project;
  readonly origin: FileOrigin;
  readonly root: string;
  readonly choices: Choices;
  /** The text in the editor, by path, where it differs from the file. */
  readonly edits: ReadonlyMap<string, string>;
  /** Changes whenever the files on the disk do. */
  readonly revision: string | null;
}

export interface Source {
  readonly path: string;
  readonly label: string;
  /** Without the page's edits. */
  readonly text: string;
  readonly isEditable: boolean;
  readonly declarations: readonly Declaration[];
}

export interface EmittedModule {
  readonly path: string;
  readonly text: string;
  readonly bytes: number;
  /** The Zig file that most of it comes from. */
  readonly source: string | undefined;
  readonly isPlainApi: boolean;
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

/** What `check --explain` says of the declaration on some lines. */
export interface Remark {
  readonly source: string;
  readonly firstLine: number;
  readonly lastLine: number;
  readonly text: string;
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
  /** The message and its line. The line is the user's own, wherever one leads to the error. */
  readonly summary: string;
  /** The notes, and the way from that line to the error. May be empty. */
  readonly details: string;
  /** The first is at the line of the summary. */
  readonly marks: readonly Mark[];
}

export interface Analysis {
  readonly sources: readonly Source[];
  readonly problems: readonly Problem[];
  /** What `@compileLog` printed, which Zig was detected, and what was left out. */
  readonly notes: string;
  /** Null after errors. The root's module comes first, and then its plain API. */
  readonly output: {
    readonly modules: readonly EmittedModule[];
    readonly generics: readonly Generic[];
    readonly remarks: readonly Remark[];
  } | null;
}

export type Reply =
  /** Where there are tests, a second analysis follows, with their files and errors. */
  | { readonly kind: "analysis"; readonly analysis: Analysis; readonly isFinal: boolean }
  | {
      readonly kind: "archive";
      readonly name: string;
      readonly bytes: Uint8Array<ArrayBuffer>;
      readonly advice: string;
    }
  | { readonly kind: "started" }
  | { readonly kind: "output"; readonly text: string }
  | { readonly kind: "exit"; readonly status: number }
  | { readonly kind: "fault"; readonly message: string };
