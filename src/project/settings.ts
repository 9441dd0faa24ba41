/** zig2ts.json: finding it, checking it, and putting flags over it. */
import type { CompilerHost } from "../driver/api.js";
import { directoryOf, relativePath, resolvePath } from "../driver/paths.js";
import {
  isRecord,
  listOf,
  PATH,
  text,
  ValueError,
  type JsonSchema,
  type ValueKind,
} from "./option-values.js";
import { definitionsFor, type Command, type OptionDefinition, type Options } from "./options.js";

export const SETTINGS_NAME = "zig2ts.json";

/** The message names the file, and is all that is shown. */
export class SettingsError extends Error {}

/** Its paths start from the host's current folder. */
export interface Settings {
  readonly directory: string;
  /** Zig files, and names of the project's modules. */
  readonly roots: readonly string[];
  readonly options: Options;
}

export function isZigPath(root: string): boolean {
  return root.endsWith(".zig");
}

const ROOTS = listOf({
  ...text(),
  fromJson(value, directory) {
    const root = text().fromJson(value);
    return isZigPath(root) ? PATH.fromJson(root, directory) : root;
  },
});

/** The options that zig2ts.json may hold, by their key in it. */
function settingDefinitions(): Map<string, [keyof Options, OptionDefinition<unknown>]> {
  return new Map(
    definitionsFor().flatMap((row) => {
      const [name, { setting = name }] = row;
      return setting === false ? [] : [[setting, row] as const];
    }),
  );
}

export function settingsSchema(): JsonSchema {
  const options = [...settingDefinitions()].map(([key, [, { description, value }]]) => [
    key,
    { description, ...value.schema },
  ]);
  const description =
    "the Zig files, or names of the project's modules, to take when none is named";
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: SETTINGS_NAME,
    type: "object",
    additionalProperties: false,
    properties: {
      $schema: { type: "string" },
      roots: { description, ...ROOTS.schema },
      ...Object.fromEntries(options),
    },
  };
}

/** People write a flag's name where the key differs from it, as `optimize` for `mode`. */
function describeUnknownKey(key: string): string {
  const letters = (word: string): string => word.toLowerCase().replace(/[^a-z]/g, "");
  const known = settingDefinitions();
  const meant = [...known].find(([setting, [name, { flag }]]) =>
    [setting, name, /--[\w-]+/.exec(flag ?? "")?.[0] ?? name].map(letters).includes(letters(key)),
  );
  const cure = meant
    ? `did you mean '${meant[0]}'?`
    : `the keys are ${["roots", ...known.keys()].join(", ")}`;
  return `unknown key '${key}'; ${cure}`;
}

function parseSettings(source: string, directory: string): Settings {
  const fault = (reason: string): SettingsError =>
    new SettingsError(`${resolvePath(directory, SETTINGS_NAME)}: ${reason}`);
  const read = <Value>(key: string, kind: ValueKind<Value>, value: unknown): Value => {
    try {
      return kind.fromJson(value, directory);
    } catch (thrown) {
      throw thrown instanceof ValueError ? fault(`'${key}' is invalid. ${thrown.message}`) : thrown;
    }
  };
  let json: unknown;
  try {
    json = JSON.parse(source);
  } catch (thrown) {
    throw fault(`not JSON: ${(thrown as SyntaxError).message}`);
  }
  if (!isRecord(json)) throw fault("it must hold an object");
  const known = settingDefinitions();
  const options = Object.entries(json)
    .filter(([key]) => key !== "$schema" && key !== "roots")
    .map(([key, value]) => {
      const row = known.get(key);
      if (row === undefined) throw fault(describeUnknownKey(key));
      return [row[0], read(key, row[1].value, value)];
    });
  return {
    directory,
    roots: read("roots", ROOTS, json.roots ?? []),
    options: Object.fromEntries(options) as Options,
  };
}

function nearestSettings(host: CompilerHost, start: string): Settings | null {
  for (let folder = start; ; folder = directoryOf(folder)) {
    const bytes = host.readFile(resolvePath(folder, SETTINGS_NAME));
    if (bytes !== null) {
      const directory = relativePath(host.currentDirectory, folder) || ".";
      return parseSettings(new TextDecoder().decode(bytes), directory);
    }
    // An installed package does not take the settings of the project that installed it.
    if (directoryOf(folder) === folder || folder.endsWith("/node_modules")) return null;
  }
}

function isAmongRoots(host: CompilerHost, settings: Settings, file: string): boolean {
  const absolute = (path: string): string => resolvePath(host.currentDirectory, path);
  return settings.roots.some((root) => absolute(root) === absolute(file));
}

/**
 * The settings nearest to the file, or to the current folder if there is no file. The current
 * folder's also serve a file that they list, and one elsewhere that has none of its own.
 */
export function findSettings(host: CompilerHost, file?: string): Settings | null {
  const here = nearestSettings(host, host.currentDirectory);
  if (file === undefined || (here !== null && isAmongRoots(host, here, file))) return here;
  const path = resolvePath(host.currentDirectory, file);
  const own = nearestSettings(host, directoryOf(path));
  return own ?? (path.includes("/node_modules/") ? null : here);
}

/**
 * The settings' options for one compilation. `isPartial` says that they may also name the
 * declarations of roots that are not in it.
 */
export function optionsFor(
  host: CompilerHost,
  command: Command,
  settings: Settings | null,
  files: readonly string[],
): { options: Options; isPartial: boolean } {
  if (settings === null) return { options: {}, isPartial: false };
  const { roots, options } = settings;
  const listed = files.filter((file) => isAmongRoots(host, settings, file));
  // Without `roots`, any imported file may be meant, but a build is taken to be the whole library.
  if (roots.length === 0) return { options, isPartial: command !== "build" };
  if (listed.length > 0 || !roots.every(isZigPath))
    return { options, isPartial: listed.length < roots.length };
  const general = definitionsFor().filter(([, { namesDeclarations }]) => !namesDeclarations);
  return {
    options: Object.fromEntries(general.map(([name]) => [name, options[name]])),
    isPartial: false,
  };
}

/** What a command takes from each layer, later ones winning. Tables are merged name by name. */
export function mergeOptions(command: Command, ...layers: (Options | undefined)[]): Options {
  const merged = definitionsFor(command).flatMap(([name]) => {
    const values = layers.map((layer) => layer?.[name]).filter((value) => value !== undefined);
    if (values.length === 0) return [];
    return [[name, values.every(isRecord) ? Object.assign({}, ...values) : values.at(-1)]];
  });
  return Object.fromEntries(merged) as Options;
}
