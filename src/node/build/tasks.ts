/** What is sent to the process that compiles and runs a script or a generator, and what comes back. */
import type { CompilerHost } from "../../driver/api.js";
import type { BuildRequest, Configuration } from "../../project/build-runner.js";
import type { Package } from "../../project/packages.js";
import type { Input } from "./inputs.js";

/** What a script leaves in its output folder. */
export const GRAPH_FILE = "graph.json";

export interface Limits {
  readonly seconds: number;
  readonly megabytes: number;
}

/** What all the tasks of one project share. */
export interface Workspace {
  readonly directories: Pick<
    CompilerHost,
    "currentDirectory" | "packageDirectory" | "zigLibDirectory" | "zigCacheDirectory"
  >;
  readonly request: BuildRequest;
  readonly cacheFolder: string;
  /** The folders that may be read. */
  readonly readable: readonly string[];
  readonly limits: Limits;
}

export interface Invocation {
  readonly arguments: readonly string[];
  readonly environment: Readonly<Record<string, string>>;
  readonly currentFolder: string;
  /** The path of a file. */
  readonly stdin: string | null;
}

export interface ScriptTask {
  readonly kind: "script";
  readonly packages: readonly Package[];
}

export interface GeneratorTask {
  readonly kind: "generator";
  readonly name: string;
  readonly configuration: Configuration;
  readonly module: number;
  readonly invocation: Invocation;
  /** Where each stream goes, if it is wanted. */
  readonly stdout: StreamFile | null;
  readonly stderr: StreamFile | null;
  readonly status: number;
}

export interface StreamFile {
  readonly path: string;
  readonly trim: "none" | "all" | "leading" | "trailing";
}

export type Task<Kind = ScriptTask | GeneratorTask> = Kind & {
  readonly workspace: Workspace;
  /** The one folder that may be written to. */
  readonly outputFolder: string;
};

export interface Failure {
  readonly message: string;
  readonly details: string;
}

export interface Report {
  readonly inputs: readonly Input[];
  readonly failure: Failure | null;
}
