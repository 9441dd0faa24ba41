/** Tells from an error that the code was written for a later release. */

/** What that release adds to each container of std, by the container's name. Builtins are under `@`. */
export type NewNames = Readonly<Record<string, string>>;

const LOOKUPS = [
  /^invalid builtin function: '(?<owner>@)(?<name>\w+)'/,
  /'(?<owner>.*)' has no member named '(?<name>.*)'/,
  /^no field (?:or member function )?named '(?<name>.*?)' in (?:\w+ )?'(?<owner>.*)'/,
];

export function pointsToNewer(message: string, names: NewNames): boolean {
  return LOOKUPS.some((lookup) => {
    const { owner, name } = lookup.exec(message)?.groups ?? {};
    // An instance of a generic type is listed under the function's name.
    const key = owner?.replace(/\(.*\)/, "").replace(/^\*(const )?/, "");
    return key !== undefined && Object.hasOwn(names, key) && names[key]!.split(" ").includes(name!);
  });
}
