/** The modules of the program that runs a project's scripts: a root that lists them, and each script. */
import type { FoundModule, Importer } from "../check/options.js";
import type { CompilerHost } from "../driver/api.js";
import { resolvePath } from "../driver/paths.js";
import { CompileError } from "../syntax/diagnostic.js";
import { SCRIPT_NAME } from "./manifest.js";
import type { ModuleSource } from "./modules.js";
import type { Package } from "./packages.js";
import { stringLiteralOf } from "./zig-text.js";

const moduleNameOf = ({ id }: Package): string => `@build${id}`;

export class ScriptModules implements ModuleSource {
  /** No file can be there, since `build.zig` is not a folder. */
  readonly rootPath: string;
  private readonly packages: readonly Package[];
  private readonly scripted: readonly Package[];
  private readonly zigLibrary: string;

  constructor(host: CompilerHost, packages: readonly Package[], zigLibrary: string) {
    this.packages = packages;
    this.zigLibrary = zigLibrary;
    this.scripted = packages.filter(
      ({ folder }) => host.readFile(resolvePath(folder, SCRIPT_NAME)) !== null,
    );
    this.rootPath = resolvePath(packages[0]!.folder, `${SCRIPT_NAME}/runner.zig`);
  }

  /** A script imports those of its dependencies by their names. */
  find(name: string, { moduleName, span }: Importer): FoundModule | null {
    const importer = this.packages.find((each) => moduleNameOf(each) === moduleName);
    const id = importer?.dependencies.find(([each]) => each === name)?.[1];
    const wanted = this.packages.find((each) => each.id === id || moduleNameOf(each) === name);
    if (wanted?.absence)
      throw new CompileError(span, `module '${name}' is not available: ${wanted.absence}`);
    if (wanted === undefined || !this.scripted.includes(wanted)) return null;
    return { name: moduleNameOf(wanted), path: resolvePath(wanted.folder, SCRIPT_NAME) };
  }

  /** `dependencies` has the form that Zig gives it, since std and some scripts look into it. */
  textOf(path: string): string | undefined {
    if (path !== this.rootPath) return undefined;
    const describe = (each: Package): string => {
      const pairs = each.dependencies.map((pair) => `.{ ${pair.map(stringLiteralOf).join(", ")} }`);
      return `struct {
        pub const build_root = ${stringLiteralOf(each.folder)};
        pub const is_lazy = ${each.isLazy};
        pub const deps: []const struct { []const u8, []const u8 } = &.{ ${pairs.join(", ")} };
        ${this.scripted.includes(each) ? `pub const build_zig = @import(${stringLiteralOf(moduleNameOf(each))});` : ""}
        ${each.absence === null ? "" : "pub const available = false;"}
      }`;
    };
    const [project, ...others] = this.packages;
    return `pub const project = ${describe(project!)};
      pub const dependencies = struct {
        pub const root_deps = project.deps;
        pub const packages = struct {
          ${others.map((each) => `pub const @${stringLiteralOf(each.id)} = ${describe(each)};`).join("\n")}
        };
      };
      pub const zig_library = ${stringLiteralOf(this.zigLibrary)};
      pub fn main() !void {
        return @import("std").Build.runScripts(@This());
      }`;
  }
}
