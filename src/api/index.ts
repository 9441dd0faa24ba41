/**
 * The plain API: for each root a module that wraps the translated one, and takes and gives the values
 * that a JavaScript author would expect. The conversions themselves are in prelude/api/.
 */
import type { Namespace } from "../check/model/program.js";
import { isFileNamespace } from "../check/model/public-names.js";
import * as js from "../output/build.js";
import { topLevelName } from "../output/rename.js";
import type { Binding, Module } from "../output/tree.js";
import { CompileError } from "../syntax/diagnostic.js";
import { Context } from "./context.js";
import { bindingOfMember, declarationOf, isInstance, nameOfMember } from "./declarations.js";
import { Places } from "./places.js";
import { containerOf, Translated, type Emitter, type Member, type Surface } from "./translated.js";

export interface PlainApiOptions {
  /** The `bytes` setting. */
  readonly bytes?: readonly string[] | undefined;
  /** The settings also serve other roots, so an entry may name nothing here. */
  readonly isPartial?: boolean | undefined;
}

function offer(module: Module, binding: Binding, name: string, typeOnly: boolean): void {
  const own = module.declarations.find((each) => each.binding === binding);
  const hasName = own !== undefined && !binding.generated && topLevelName(binding.name) === name;
  if (hasName) own.exported = true;
  else module.reexports.push({ binding, name, typeOnly });
}

/** A root with fields is a struct, whose functions belong to its class. */
function isAtTopLevel(context: Context, root: Namespace, member: Member): boolean {
  if (member.kind === "function") return !isInstance(context, root);
  const inner = member.kind === "type" ? containerOf(member.type) : null;
  return inner !== root || !isFileNamespace(root);
}

function writeRoot(context: Context, root: Namespace, module: Module): void {
  const members = context.translated.surface.membersOf(root);
  const offers = new Map<string, { binding: Binding; isValue: boolean }>();
  context.write(root, module, () => {
    if (!isFileNamespace(root)) declarationOf(context, root);
    for (const member of members.filter((each) => isAtTopLevel(context, root, each)))
      offers.set(nameOfMember(member), bindingOfMember(context, root, member));
  });
  for (const name of ["ZigFailure", "ZigPanic"] as const)
    if (!offers.has(name)) offers.set(name, { binding: js.preludeBinding(name), isValue: true });
  for (const [name, { binding, isValue }] of offers) offer(module, binding, name, !isValue);
}

/** Gives a module for each root, or null for a program that offers nothing but its `main`. */
export function writePlainApi(
  emitter: Emitter,
  surface: Surface,
  { bytes = [], isPartial = false }: PlainApiOptions,
): (Module | null)[] {
  const translated = new Translated(emitter, surface);
  const context = new Context(translated, new Places(bytes));
  const modules = translated.roots.map((root, index) => {
    const isOnlyMain = surface
      .membersOf(root)
      .every(({ declaration }) => declaration.name === "main");
    if (index === 0 && translated.isProgram && isOnlyMain) return null;
    const module = { ...js.newModule("", "generated"), importPrefix: "zig_", marksPureCalls: true };
    writeRoot(context, root, module);
    return module;
  });
  const [unmatched] = isPartial ? [] : context.places.unmatched();
  if (unmatched !== undefined) {
    const message = `"bytes" lists '${unmatched}', which is no function, parameter or field of the library`;
    throw new CompileError(null, message);
  }
  return modules;
}
