/**
 * Which of std's types a library opens, which is to say exports with their methods. Opening all that
 * can be reached would check most of std for every library, and put it in every bundle.
 */
import { knownContainer } from "../../std/known.js";
import { CompileError } from "../../syntax/diagnostic.js";
import type * as syntax from "../../syntax/tree.js";
import type { ContainerNamespace } from "../declarations/namespace.js";
import { isFileNamespace } from "../model/public-names.js";
import { isComptimeOnly } from "../model/queries.js";

/** Whether to open a type of std that is met in some position. */
export type Rule = (namespace: ContainerNamespace) => boolean;

export const always: Rule = () => true;
export const never: Rule = () => false;

function publicFunctionsOf(namespace: ContainerNamespace): string[] {
  const names = namespace.ownPublicNames();
  return names.filter((name) => namespace.declarations.get(name)!.kind === "function");
}

/** A union cannot be read at all unless it is open, and a struct without functions costs nothing. */
export const dataOnly: Rule = (namespace) =>
  namespace.owner.kind === "union" || publicFunctionsOf(namespace).length === 0;

/** A type with methods of its own is read through those. Any other is read through its fields. */
export function forOwnFields(holder: ContainerNamespace): Rule {
  const isData =
    holder.owner.kind === "union" ||
    publicFunctionsOf(holder).every((name) => name === "init" || name === "deinit");
  return isData ? always : dataOnly;
}

/** `json` for both `json.zig` and `json/dynamic.zig`. */
function topicOf({ file }: ContainerNamespace): string {
  return file.relativePath.replace(/(\/.*|\.zig)$/, "");
}

/** The containers in a type's fields, and the other types of its own part of std. */
export function forStandardFields(holder: ContainerNamespace): Rule {
  return (each) =>
    dataOnly(each) || each.typeArguments.length > 0 || topicOf(each) === topicOf(holder);
}

/** What an open type's functions and constants mention, such as its iterator. */
export function forStandardMembers(
  holder: ContainerNamespace,
  member: syntax.Variable | syntax.FunctionNode,
): Rule {
  const isNear: Rule = (each) => each.file === holder.file;
  return member.kind === "function" ? (each) => isNear(each) || dataOnly(each) : isNear;
}

/** The plain API supplies or adapts the first four, and a build script is no part of a library. */
const NEVER_OPENED: readonly unknown[] = [
  "mem/Allocator.zig",
  "Io.zig",
  "Io/Writer.zig",
  "Io/Reader.zig",
  "mem/Allocator.zig VTable",
  "mem.zig Alignment",
  "Build.zig",
];

export function canOpen(namespace: ContainerNamespace): boolean {
  if (isFileNamespace(namespace) || NEVER_OPENED.includes(knownContainer(namespace))) return false;
  const { owner } = namespace;
  try {
    // Reading a default resolves it, as the type's constructor will.
    if (owner.kind === "struct") owner.fields.forEach((field) => field.defaultValue);
    return !isComptimeOnly(owner);
  } catch (thrown) {
    if (thrown instanceof CompileError) return false;
    throw thrown;
  }
}
