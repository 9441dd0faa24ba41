/**
 * Every option, once. The flags, their help, the keys of zig2ts.json, its schema and the plugins'
 * options all come from this table, and the values reach the compiler as one object.
 * To add an option, declare it in driver/api.ts and give it a row here.
 */
import { RELEASE_RANGE, releaseOf } from "../compatibility/releases.js";
import type { BuildOptions, TestOptions } from "../driver/api.js";
import {
  BUILD_OPTION,
  choice,
  listOf,
  OBJECT,
  PATH,
  PORT,
  recordOf,
  SWITCH,
  text,
  type ValueKind,
} from "./option-values.js";

export type Command = "build" | "run" | "test" | "check" | "types" | "inspect" | "init";

/** What only the command line and the plugins act on. The compiler takes the rest. */
interface ToolOptions {
  readonly zigLibDirectory: string;
  readonly api: "translated" | "plain";
  readonly stdout: boolean;
  readonly checkOnly: boolean;
  readonly watch: boolean;
  readonly port: number;
  readonly dumpAfter: string;
  readonly explain: string;
}

type AllOptions = Omit<BuildOptions, "host" | "file" | "furtherFiles" | "format"> &
  Pick<TestOptions, "filter"> &
  ToolOptions;

export type Options = { readonly [Key in keyof AllOptions]?: AllOptions[Key] | undefined };

export interface OptionDefinition<Value> {
  /** In commander's notation. Without one, the option is only a setting. */
  readonly flag?: string;
  readonly description: string;
  readonly value: ValueKind<Value>;
  /** The commands that take it; by default, all that compile. The plugins take what `types` takes. */
  readonly commands?: readonly Command[];
  /** Its key in zig2ts.json, if that is not its own name; false if it is about one call alone. */
  readonly setting?: string | false;
  /** It speaks of what the `roots` declare, so it means nothing to any other file. */
  readonly namesDeclarations?: boolean;
}

const LIBRARY_COMMANDS: readonly Command[] = ["build", "check", "types", "inspect"];
const ZIG_MODULES = ["std", "builtin", "root"];

export const OPTIONS: {
  readonly [Key in keyof Options]-?: OptionDefinition<NonNullable<Options[Key]>>;
} = {
  mode: {
    flag: "-O, --optimize <mode>",
    description: "the build mode; Debug for run, test and check, and otherwise ReleaseSafe",
    value: choice(["Debug", "ReleaseSafe", "ReleaseFast", "ReleaseSmall"]),
  },
  modules: {
    flag: "--module <name=file>",
    description: 'what @import("name") means; may be repeated',
    value: recordOf(PATH, {
      spelling: "NAME=FILE.zig",
      name: text((name) =>
        ZIG_MODULES.includes(name) ? `The name '${name}' is Zig's own.` : null,
      ),
    }),
  },
  options: {
    flag: "-D <name=value>",
    description: "an option of the project's build.zig; may be repeated",
    value: recordOf(BUILD_OPTION, { spelling: "NAME=VALUE", bareValue: true }),
  },
  zigVersion: {
    flag: "--zig <0.N>",
    description: `the Zig that the source is for, ${RELEASE_RANGE}`,
    value: text((version) =>
      releaseOf(version) === null ? `Name a release from ${RELEASE_RANGE}.` : null,
    ),
  },
  target: {
    flag: "--target <target>",
    description: 'what @import("builtin") reports; by default x86_64-linux',
    value: choice(["x86_64-linux", "wasm64-freestanding"]),
  },
  externs: {
    flag: "--externs <module>",
    description: "the JavaScript module that supplies extern functions, such as ./host.js",
    value: text(),
  },
  zigLibDirectory: {
    flag: "--zig-lib-dir <dir>",
    description: "the lib/ of Zig 0.17, or another copy of 0.16's",
    value: PATH,
  },
  wideUsize: {
    flag: "--wide-usize",
    description: "give every usize the form that holds all 64 bits",
    value: SWITCH,
  },
  instances: {
    description: 'names for instances of generics, in Zig\'s syntax: "IntStack": "Stack(i32)"',
    value: recordOf(text(), { spelling: "NAME=INSTANCE" }),
    commands: LIBRARY_COMMANDS,
    namesDeclarations: true,
  },
  bytes: {
    description: "functions, parameters of callbacks and fields whose slices of u8 are binary",
    value: listOf(text()),
    commands: LIBRARY_COMMANDS,
    namesDeclarations: true,
  },
  exports: {
    description: "export only these public names, and what they reach",
    value: listOf(text()),
    commands: LIBRARY_COMMANDS,
    namesDeclarations: true,
  },
  api: {
    flag: "--api <kind>",
    description:
      "what importing a Zig file gives: the translated module (the default) or its plain API",
    value: choice(["translated", "plain"]),
    commands: ["types"],
  },
  dumpAfter: {
    flag: "--dump-after <pass>",
    description: "print the tree of each function outside std, as that pass leaves it",
    value: text(),
    commands: ["check", "build"],
    setting: false,
  },
  explain: {
    flag: "--explain <name>",
    description: "say how a type, field, function or variable is held, and why",
    value: text(),
    commands: ["check"],
    setting: false,
  },
  disabledPasses: {
    flag: "--disable-pass <name>",
    description: "leave out an optional pass of the compiler, or all; may be repeated",
    value: listOf(text()),
  },
  outputDirectory: {
    flag: "-o, --output <dir>",
    description: "the folder to write to",
    value: PATH,
    commands: ["build"],
    setting: "out",
  },
  emit: {
    flag: "--emit <language>",
    description: "ts by default; js writes .js, .d.ts and .js.map",
    value: choice(["ts", "js"]),
    commands: ["build"],
  },
  importExtension: {
    flag: "--import-extension <extension>",
    description: "how TypeScript modules import each other; by default as tsconfig.json allows",
    value: choice(["ts", "js"]),
    commands: ["build"],
  },
  runtime: {
    flag: "--runtime <place>",
    description: "copy the runtime into the folder (the default), or import the zig2ts package's",
    value: choice(["copy", "package"]),
    commands: ["build"],
  },
  package: {
    flag: "--package",
    description: "make the folder a JavaScript package, ready for npm publish",
    value: SWITCH,
    commands: ["build"],
  },
  packageJson: {
    description: "fields for the package.json that --package writes, such as name and version",
    value: OBJECT,
    commands: ["build"],
  },
  stdout: {
    flag: "--stdout",
    description: "print the root file's module and write nothing",
    value: SWITCH,
    commands: ["build"],
    setting: false,
  },
  checkOnly: {
    flag: "--check",
    description: "write nothing, and exit with 1 if the output folder is out of date",
    value: SWITCH,
    commands: ["build"],
    setting: false,
  },
  filter: {
    flag: "--test-filter <text>",
    description: "run only the tests whose names contain the text",
    value: text(),
    commands: ["test"],
    setting: false,
  },
  keepGoing: {
    flag: "--keep-going",
    description:
      "leave out the public declarations that do not compile, with a warning; count a test that panics or does not compile as failed, and go on",
    value: SWITCH,
    commands: ["build", "test", "types"],
  },
  watch: {
    flag: "--watch",
    description: "start again whenever a file changes",
    value: SWITCH,
    commands: ["build", "test", "types"],
    setting: false,
  },
  port: {
    flag: "--port <number>",
    description: "the port on 127.0.0.1; by default any free one",
    value: PORT,
    commands: ["inspect"],
  },
};

/** The rows of the table, for one command or for all. */
export function definitionsFor(command?: Command): [keyof Options, OptionDefinition<unknown>][] {
  const all = Object.entries(OPTIONS) as [keyof Options, OptionDefinition<unknown>][];
  return all.filter(
    ([, { commands }]) => !command || (commands?.includes(command) ?? command !== "init"),
  );
}
