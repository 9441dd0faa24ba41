/** The kinds of value that options have: how each is read from a flag, and from JSON. */
import type { OptionValue } from "../driver/api.js";
import { resolvePath } from "../driver/paths.js";

/** The message completes a sentence that has named the option. */
export class ValueError extends Error {}

export type JsonSchema = Readonly<Record<string, unknown>>;

export interface ValueKind<Value> {
  readonly schema: JsonSchema;
  readonly choices?: readonly string[];
  /** Checks a value that no type checker has seen. Relative paths start from `directory`, if given. */
  fromJson(value: unknown, directory?: string): Value;
  /** Reads a flag's argument. `earlier` is what the same flag gave before. Absent for a switch. */
  fromFlag?(word: string, earlier: Value | undefined): Value;
}

interface TextKind<Value> extends ValueKind<Value> {
  fromFlag(word: string, earlier: Value | undefined): Value;
}

export const SWITCH: ValueKind<boolean> = {
  schema: { type: "boolean" },
  fromJson(value) {
    if (typeof value === "boolean") return value;
    throw new ValueError("Give true or false.");
  },
};

/** `complain` gives what is wrong with a text, or null. */
export function text(complain: (text: string) => string | null = () => null): TextKind<string> {
  const read = (value: unknown): string => {
    if (typeof value !== "string") throw new ValueError("Give a string.");
    const complaint = complain(value);
    if (complaint !== null) throw new ValueError(complaint);
    return value;
  };
  return { schema: { type: "string" }, fromJson: read, fromFlag: read };
}

export function choice<const Value extends string>(choices: readonly Value[]): TextKind<Value> {
  const read = (value: unknown): Value => {
    const found = choices.find((each) => each === value);
    if (found !== undefined) return found;
    throw new ValueError(`Allowed choices are ${choices.join(", ")}.`);
  };
  return { schema: { enum: choices }, choices, fromJson: read, fromFlag: read };
}

/** `\` separates folders only on Windows. Elsewhere it may be part of a name. */
export function portablePath(path: string): string {
  return globalThis.process?.platform === "win32" ? path.replaceAll("\\", "/") : path;
}

export const PATH: TextKind<string> = {
  schema: { type: "string" },
  fromJson(value, directory) {
    const path = portablePath(text().fromJson(value));
    return directory === undefined ? path : resolvePath(directory, path);
  },
  fromFlag: portablePath,
};

export const PORT: TextKind<number> = {
  schema: { type: "integer", minimum: 0, maximum: 65535 },
  fromJson(value) {
    if (typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= 65535)
      return value;
    throw new ValueError("Give a number from 0 to 65535.");
  },
  fromFlag: (word) => PORT.fromJson(/^\d+$/.test(word) ? Number(word) : null),
};

export const OBJECT: ValueKind<Readonly<Record<string, unknown>>> = {
  schema: { type: "object" },
  fromJson(value) {
    if (isRecord(value)) return value;
    throw new ValueError("Give an object.");
  },
};

/** As a flag, it may be repeated. */
export function listOf<Value>(item: TextKind<Value>): TextKind<readonly Value[]> {
  return {
    schema: { type: "array", items: item.schema },
    fromJson(value, directory) {
      if (!Array.isArray(value)) throw new ValueError("Give an array.");
      return value.map((each) => item.fromJson(each, directory));
    },
    fromFlag: (word, earlier = []) => [...earlier, item.fromFlag(word, undefined)],
  };
}

const SCALAR_TYPES = ["string", "number", "boolean"];

/** As with `zig build`, a flag that is given again makes a list. */
export const BUILD_OPTION: TextKind<OptionValue | readonly OptionValue[]> = {
  schema: { anyOf: SCALAR_TYPES.flatMap((type) => [{ type }, { type: "array", items: { type } }]) },
  fromJson(value) {
    if ([value].flat().every((each) => SCALAR_TYPES.includes(typeof each)))
      return value as OptionValue | OptionValue[];
    throw new ValueError("Give a string, a number, true or false, or an array of those.");
  },
  fromFlag: (word, earlier) => (earlier === undefined ? word : [earlier, word].flat()),
};

export interface RecordForm<Value> {
  /** How the flag's argument is written, such as `NAME=FILE.zig`. */
  readonly spelling: string;
  /** What a name with no `=` stands for. Without this, a value is required. */
  readonly bareValue?: Value;
  readonly name?: TextKind<string>;
}

/** An object in JSON. As a flag, it is `name=value`, and may be repeated. */
export function recordOf<Value>(
  item: TextKind<Value>,
  { spelling, bareValue, name: nameKind = text() }: RecordForm<Value>,
): TextKind<Readonly<Record<string, Value>>> {
  return {
    schema: { type: "object", additionalProperties: item.schema },
    fromJson(value, directory) {
      return Object.fromEntries(
        Object.entries(OBJECT.fromJson(value)).map(([name, each]) => [
          nameKind.fromJson(name),
          item.fromJson(each, directory),
        ]),
      );
    },
    fromFlag(word, earlier) {
      const [, name, given] = /^([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
      const isMissing = given === undefined || (given === "" && bareValue === undefined);
      const previous = name !== undefined && earlier && Object.hasOwn(earlier, name);
      const value = isMissing
        ? bareValue
        : item.fromFlag(given, previous ? earlier[name] : undefined);
      if (name === undefined || value === undefined) throw new ValueError(`Write ${spelling}.`);
      return { ...earlier, [nameKind.fromJson(name)]: value };
    },
  };
}

export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
