/** Lists the public names and fields that one std has and an earlier one lacks, for the advice in errors. */
import * as fs from "node:fs";
import { join } from "node:path";
import type { NewNames } from "../../src/std/new-names.js";
import { containersOf, namedMembers } from "../../src/std/outline.js";
import { parse } from "../../src/syntax/parse.js";
import type * as syntax from "../../src/syntax/tree.js";
import { read, zigFilesIn } from "./refresh.js";

/** These are huge, and code that needs them has little chance of running here. */
const LEFT_OUT =
  /^(os|c|Target|debug|zig|Io\/(Threaded|Uring|Dispatch|Kqueue))\/|^(c|elf|macho|coff)\.zig/;

function namesIn(container: syntax.Container, owner: string): string[] {
  return namedMembers(container).flatMap(([name, member]) => [
    ...(member.kind === "container_field" || member.isPublic ? [`${owner} ${name}`] : []),
    ...containersOf(member).flatMap((inner) => namesIn(inner, `${owner}.${name}`)),
  ]);
}

function builtinsIn(std: string): string[] {
  const table = fs.readFileSync(join(std, "zig/BuiltinFn.zig"), "latin1");
  return [...table.matchAll(/"@(\w+)"/g)].map(([, name]) => `@ ${name}`);
}

/** `renamed` gives the later name of a file or a type, by the earlier one. */
export function findNewNames(
  earlier: string,
  later: string,
  renamed: Readonly<Record<string, string>>,
): NewNames {
  const namesOf = (std: string, file: string, owner: string): string[] => {
    const source = read(join(std, file));
    return source === null ? [] : namesIn(parse(source).root, owner);
  };
  const [before, after] = [builtinsIn(earlier), builtinsIn(later)];
  for (const file of zigFilesIn(earlier).filter((each) => !LEFT_OUT.test(each))) {
    const owner = file.replace(/\.zig$/, "").replaceAll("/", ".");
    before.push(...namesOf(earlier, file, owner));
    after.push(...namesOf(later, renamed[file] ?? file, owner));
  }
  const earlierTypes = new Map(Object.entries(renamed).map(([from, to]) => [to, from]));
  const [known, owners] = [new Set(before), new Set(before.map((each) => each.split(" ")[0]))];
  const added = new Map<string, string[]>();
  for (const entry of new Set(after)) {
    const [written, name] = entry.split(" ") as [string, string];
    const owner = earlierTypes.get(written) ?? written;
    if (owners.has(owner) && !known.has(`${owner} ${name}`))
      added.set(owner, [...(added.get(owner) ?? []), name]);
  }
  return Object.fromEntries([...added].map(([owner, names]) => [owner, names.join(" ")]));
}
