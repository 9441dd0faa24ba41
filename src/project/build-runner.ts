/** How the compiler asks for a build script to be run, which takes a process and a disk. */
import type { CompileOptions, CompilerHost, Mode } from "../driver/api.js";
import type { Graph } from "./graph.js";
import type { Package } from "./packages.js";

/** All that decides what a project's script declares, apart from the files that it reads. */
export interface BuildRequest extends Pick<CompileOptions, "target" | "zigVersion"> {
  readonly folder: string;
  readonly mode: Mode;
  readonly options: NonNullable<CompileOptions["options"]>;
}

export interface Configuration {
  readonly graph: Graph;
  readonly packages: readonly Package[];
}

/** A script or a step could not be carried out. The message says why, and what to do. */
export class BuildFailure extends Error {
  /** What the script or generator printed, or the errors in compiling it. */
  readonly details: string;

  constructor(message: string, details = "") {
    super(message);
    this.details = details;
  }
}

/** A script or a generator was tried, and failed. */
export class RunFailure extends BuildFailure {}

/** Each method reads through `host` the files that its answer depends on, so that watchers see them. */
export interface BuildRunner {
  configure(host: CompilerHost, request: BuildRequest): Configuration;
  /** Carries out the steps that a module's root file needs, and gives its path. */
  rootFileOf(host: CompilerHost, request: BuildRequest, module: number): string;
  /** The folder with the files of a package that Zig keeps as an archive; null if there is none. */
  unpack(host: CompilerHost, project: string, archive: string): string | null;
}

/** What one of a runner's methods gave, as JSON, for a runner in another process. */
export interface BuildAnswer {
  readonly configuration?: Configuration;
  readonly file?: string;
  readonly failure?: Pick<BuildFailure, "message" | "details">;
}

export interface ProjectHost extends CompilerHost {
  readonly buildRunner?: BuildRunner | undefined;
}
