/** A project as one compilation sees it. Its script runs only when something is asked of it. */
import type { CompileOptions } from "../driver/api.js";
import {
  type BuildRequest,
  BuildFailure,
  type Configuration,
  type ProjectHost,
} from "./build-runner.js";
import { SCRIPT_NAME } from "./manifest.js";

export type ProjectOptions = Pick<CompileOptions, "mode" | "options" | "target" | "zigVersion"> & {
  readonly host: ProjectHost;
};

const NO_RUNNER = "running it takes the host of 'zig2ts/node'";

export class Project {
  readonly host: ProjectHost;
  readonly folder: string;
  private readonly request: BuildRequest;
  private outcome: Configuration | BuildFailure | null = null;

  constructor(
    { host, mode = "Debug", options = {}, target, zigVersion }: ProjectOptions,
    folder: string,
  ) {
    this.host = host;
    this.folder = folder;
    this.request = { folder, mode, options, target, zigVersion };
  }

  get hasOptions(): boolean {
    return Object.keys(this.request.options).length > 0;
  }

  /** Null until the script has been run, and if it cannot be. */
  get knownConfiguration(): Configuration | null {
    return this.outcome instanceof BuildFailure ? null : this.outcome;
  }

  configure(): Configuration | BuildFailure {
    return (this.outcome ??= this.tryScript());
  }

  /** Throws a `BuildFailure` if the file is generated, and cannot be. */
  rootFileOf(module: number): string {
    return this.host.buildRunner!.rootFileOf(this.host, this.request, module);
  }

  /** Throws a `BuildFailure` where `configure` gives one. */
  runScript(): Configuration {
    if (this.host.buildRunner === undefined) throw new BuildFailure(NO_RUNNER);
    return this.host.buildRunner.configure(this.host, this.request);
  }

  private tryScript(): Configuration | BuildFailure {
    try {
      const configuration = this.runScript();
      const known = configuration.graph.options;
      const unknown = Object.keys(this.request.options).find((name) => !known.includes(name));
      if (unknown === undefined) return configuration;
      return new BuildFailure(
        `${SCRIPT_NAME} has no option '${unknown}'`,
        `its options are: ${known.join(", ") || "none"}`,
      );
    } catch (thrown) {
      if (!(thrown instanceof BuildFailure)) throw thrown;
      return new BuildFailure(`${SCRIPT_NAME} could not be run: ${thrown.message}`, thrown.details);
    }
  }
}
