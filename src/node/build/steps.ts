/** Carries out the steps that lead to one file of a build, and no others. */
import * as fs from "node:fs";
import { decodeText, encodeText } from "../../../prelude/host/text.js";
import type { CompilerHost } from "../../driver/api.js";
import { directoryOf, isInside, resolvePath } from "../../driver/paths.js";
import { BuildFailure, type Configuration } from "../../project/build-runner.js";
import type {
  Argument,
  BuildPath,
  BuildStep,
  Capture,
  Contents,
  FilesAction,
  FolderCopy,
  OptionsAction,
  Output,
  RunAction,
} from "../../project/graph.js";
import { stringLiteralOf } from "../../project/zig-text.js";
import { Folders } from "./access.js";
import { BuildCache, placeIn } from "./cache.js";
import { digest } from "./inputs.js";
import { runInSandbox } from "./sandbox.js";
import type { StreamFile, Workspace } from "./tasks.js";

type File = readonly [name: string, bytes: Uint8Array];
/** Where each of a finished step's outputs is. */
type Outputs = (output: number) => string;

const C_STEPS = ["translate_c", "config_header"];

function outputsOf({ arguments: words, stdout, stderr }: RunAction): Output[] {
  return [...words, stdout, stderr].flatMap((each) =>
    each !== null && "into" in each ? [each.into] : [],
  );
}

export class Steps {
  private readonly host: CompilerHost;
  private readonly workspace: Workspace;
  private readonly configuration: Configuration;
  private readonly readable: Folders;
  /** Null while a step is under way. */
  private readonly made = new Map<number, Outputs | null>();

  constructor(host: CompilerHost, workspace: Workspace, configuration: Configuration) {
    this.host = host;
    this.workspace = workspace;
    this.configuration = configuration;
    this.readable = new Folders(workspace.readable);
  }

  rootFileOf(module: number): string {
    const { root } = this.configuration.graph.modules[module]!;
    if (root === null) throw new BuildFailure("it is made of C, and zig2ts compiles only Zig");
    return this.pathOf(root);
  }

  private pathOf(path: BuildPath): string {
    if (typeof path !== "string") {
      const start = this.make(path.step)(path.output);
      return resolvePath(start, `./${"../".repeat(path.up)}${path.inner}`);
    }
    for (const { folder, absence } of this.configuration.packages) {
      if (absence !== null && isInside(folder, `${path}/`)) throw new BuildFailure(absence);
    }
    return path;
  }

  private make(index: number): Outputs {
    const step = this.configuration.graph.steps[index]!;
    if (!this.made.has(index)) {
      this.made.set(index, null);
      try {
        this.made.set(index, this.carryOut(step));
      } catch (thrown) {
        this.made.delete(index);
        throw thrown;
      }
    }
    const outputs = this.made.get(index);
    if (!outputs) throw new BuildFailure(`step '${step.name}' needs its own output`);
    return outputs;
  }

  private carryOut({ name, action }: BuildStep): Outputs {
    switch (action.kind) {
      case "options":
        return this.writeOptions(action);
      case "files":
        return this.writeFiles(action);
      case "run":
        return this.run(action);
      case "fail": {
        const [message, ...details] = action.message.split("\n");
        throw new BuildFailure(message!, details.join("\n"));
      }
      case "compile":
        throw new BuildFailure(
          `it needs the binary of '${action.name}', and zig2ts makes no machine code`,
        );
      case "other": {
        const isC = C_STEPS.includes(action.id);
        const cause = isC
          ? "zig2ts compiles no C; a -D option may turn that part off"
          : "zig2ts does not carry out steps of that kind";
        throw new BuildFailure(`it needs the step '${name}', and ${cause}`);
      }
    }
  }

  private checked(path: string): string {
    if (!this.readable.holds(path))
      throw new BuildFailure(
        `a step may not read '${path}', which is outside the project and its packages`,
      );
    return path;
  }

  private bytesOf(contents: Contents): Uint8Array {
    if ("text" in contents) return encodeText(contents.text);
    const path = this.checked(this.pathOf(contents.copyOf));
    const bytes = this.host.readFile(path);
    if (bytes === null) throw new BuildFailure(`a step needs '${path}', which does not exist`);
    return bytes;
  }

  private folderOf(files: readonly File[]): string {
    const key = digest(JSON.stringify(files.map(([name, bytes]) => [name, digest(bytes)])));
    return new BuildCache(this.workspace.cacheFolder).holding(key, () => files);
  }

  private fileOf(name: string, contents: Contents): string {
    return resolvePath(this.folderOf([[name, this.bytesOf(contents)]]), name);
  }

  private writeOptions({ source, paths }: OptionsAction): Outputs {
    const valueOf = (path: BuildPath): string => {
      try {
        return stringLiteralOf(this.pathOf(path));
      } catch (thrown) {
        // The other options may be all that is needed.
        if (thrown instanceof BuildFailure)
          return `@compileError(${stringLiteralOf(thrown.message)})`;
        throw thrown;
      }
    };
    const added = paths.map(
      ({ name, path }) => `pub const @${stringLiteralOf(name)}: []const u8 = ${valueOf(path)};\n`,
    );
    const file = this.fileOf("options.zig", { text: source + added.join("") });
    return () => file;
  }

  private filesIn({ name, copyOf, excluded, included }: FolderCopy): File[] {
    const folder = this.checked(this.pathOf(copyOf));
    if (!fs.existsSync(folder))
      throw new BuildFailure(`a step needs '${folder}', which does not exist`);
    const endsIn = (path: string, endings: readonly string[]): boolean =>
      endings.some((each) => path.endsWith(each));
    return fs
      .readdirSync(folder, { recursive: true, encoding: "utf8" })
      .sort()
      .map((inner) => [inner, resolvePath(folder, inner)] as const)
      .filter(
        ([inner]) => !endsIn(inner, excluded) && (included === null || endsIn(inner, included)),
      )
      .filter(
        ([, path]) =>
          !isInside(this.workspace.cacheFolder, path) ||
          isInside(this.workspace.cacheFolder, folder),
      )
      .filter(([, path]) => fs.lstatSync(path).isFile())
      .map(([inner, path]) => [`./${name}/${inner}`, this.bytesOf({ copyOf: path })]);
  }

  private writeFiles({ files, folders }: FilesAction): Outputs {
    const folder = this.folderOf([
      ...files.map(({ name, contents }): File => [name, this.bytesOf(contents)]),
      ...folders.flatMap((each) => this.filesIn(each)),
    ]);
    return () => folder;
  }

  private run(action: RunAction): Outputs {
    const { graph } = this.configuration;
    const [first, ...words] = action.arguments;
    const program =
      first !== undefined && "program" in first ? graph.steps[first.program]!.action : null;
    if (program?.kind !== "compile" || program.product === "test") {
      const command = action.arguments.map((each) => ("text" in each ? each.text : "…")).join(" ");
      throw new BuildFailure(
        `it needs the command '${command}', and zig2ts starts no other program`,
      );
    }
    const outputs = outputsOf(action);
    // Outputs go by their order in the step, since their numbers change with the rest of the graph.
    const placeOf = (folder: string, output: number): string => {
      const index = outputs.findIndex((each) => each.output === output);
      return placeIn(resolvePath(folder, String(index)), outputs[index]!.name);
    };
    const spell = (word: Argument, folder: string): string => {
      if ("text" in word) return word.text;
      if ("into" in word) return word.prefix + placeOf(folder, word.into.output);
      if ("path" in word) return word.prefix + this.pathOf(word.path) + word.suffix;
      if ("contentsOf" in word)
        return word.prefix + decodeText(this.bytesOf({ copyOf: word.contentsOf }));
      throw new BuildFailure(
        `generator '${program.name}' is given another program to start, which is not allowed`,
      );
    };
    const setting = {
      environment: Object.fromEntries(
        action.variableNames.map((name, index) => [name, action.variableValues[index]!]),
      ),
      currentFolder: this.pathOf(action.folder),
      stdin: action.stdin && this.fileOf("input", action.stdin),
    };
    const streamFile = (capture: Capture | null, folder: string): StreamFile | null =>
      capture && { path: placeOf(folder, capture.into.output), trim: capture.trim };
    const callIn = (folder: string) => ({
      invocation: {
        ...setting,
        arguments: [program.name, ...words.map((word) => spell(word, folder))],
      },
      stdout: streamFile(action.stdout, folder),
      stderr: streamFile(action.stderr, folder),
      status: action.status,
    });
    const key = [
      callIn("/output"),
      this.describe(program.module),
      this.workspace.request.zigVersion,
    ];
    const folder = runInSandbox(this.host, this.workspace, key, (outputFolder) => {
      for (const { output, isFolder } of outputs) {
        const place = placeOf(outputFolder, output);
        fs.mkdirSync(isFolder ? place : directoryOf(place), { recursive: true });
      }
      const { configuration } = this;
      return {
        kind: "generator",
        name: program.name,
        configuration,
        module: program.module,
        ...callIn(outputFolder),
      };
    });
    return (output) => placeOf(folder, output);
  }

  /** All that a module reaches in the graph, numbered afresh, so that no other part of it matters. */
  private describe(module: number): string {
    const { modules, steps } = this.configuration.graph;
    const reached = new Set<object>([modules[module]!]);
    const outputs = new Set<unknown>();
    const numberIn = <Item>(set: Set<Item>, item: Item): number => [...set.add(item)].indexOf(item);
    const renumber = (key: string, value: unknown): unknown => {
      if (key === "index" || key === "module") return numberIn(reached, modules[value as number]!);
      if (key === "step" || key === "program")
        return numberIn(reached, steps[value as number]!.action);
      return key === "output" ? numberIn(outputs, value) : value;
    };
    let description = "";
    for (const item of reached) description += JSON.stringify(item, renumber);
    return description;
  }
}
