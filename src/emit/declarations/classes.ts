/** Structs as classes. Each member is added when something first needs it. */
import type { Expression } from "../../check/model/nodes.js";
import type { Namespace } from "../../check/model/program.js";
import type { StructType, Type } from "../../check/model/types.js";
import { hasClass, isClass } from "../../ir/forms.js";
import * as js from "../../output/build.js";
import type * as output from "../../output/tree.js";
import { presentFields } from "../../representation/plan.js";
import { CompileError } from "../../syntax/diagnostic.js";
import { decodeByteString } from "../../syntax/source.js";
import { leadingComments } from "../comments.js";
import type { Emitter } from "../emitter.js";
import { containerName, fieldKey, isSpecialKey } from "../names.js";
import { definitionSpan } from "../origins.js";

export interface Class {
  readonly binding: output.Binding;
  readonly declaration: output.Declaration;
  readonly members: output.ClassMember[];
  /** The keys in use, of instances and of the class alike. */
  readonly keys: Set<string>;
}

export const FIELD_ORDER = -2;
/** The class that holds a container's declarations. A file without fields is just a module. */
export function owningClass(emitter: Emitter, namespace: Namespace): Class | null {
  return hasClass(namespace) ? classOf(emitter, namespace.owner as StructType) : null;
}

/** The comments above the declaration that a container is the value of. */
export function containerComments(
  emitter: Emitter,
  { span, parent, name }: Namespace,
): output.Statement[] {
  if (parent === null || name === null) return [];
  const { text } = span.file;
  const above = (offset: number): output.Statement[] => {
    const start = text.lastIndexOf("\n", offset) + 1;
    return leadingComments({ ...span, start }).filter(
      (each, index) => index > 0 || each.kind !== "blank",
    );
  };
  const line = text.slice(text.lastIndexOf("\n", span.start) + 1, span.start);
  if (/^\s*(pub )?const /.test(line)) return above(span.start);
  const generic = /^\s*return /.test(line) ? text.lastIndexOf(`fn ${name}(`, span.start) : -1;
  return generic === -1 ? [] : above(generic);
}

export function classOf(emitter: Emitter, type: StructType): Class {
  return emitter.once("class", type, () => {
    const namespace = type.namespace!;
    const declaration = emitter.declare(
      containerName(type),
      emitter.moduleOf(namespace.file),
      namespace.span.start,
      namespace.name === null,
    );
    const made: Class = { binding: declaration.binding, declaration, members: [], keys: new Set() };
    declaration.comments.push(...containerComments(emitter, namespace));
    declaration.statements.push({
      kind: "class",
      binding: made.binding,
      members: made.members,
      span: definitionSpan(namespace),
    });
    let fields: number[] = [];
    try {
      fields = runtimeFields(emitter, type);
    } catch (thrown) {
      // A struct that is only pointed at, or only used as a namespace, may have faulty fields.
      if (!(thrown instanceof CompileError)) throw thrown;
    }
    for (const index of fields) made.keys.add(fieldKey(type, index));
    emitter.later(() => made.members.push(...emitter.define.fields(emitter, type, fields)));
    return made;
  });
}

export function reserveKey(owner: Class, wanted: string, isStatic: boolean): string {
  const isForbidden =
    isSpecialKey(wanted) && (isStatic || !["toString", "toJSON"].includes(wanted));
  const base =
    isForbidden ||
    (isStatic && ["name", "length", "prototype", "caller", "arguments"].includes(wanted))
      ? `${wanted}_`
      : wanted;
  let key = base;
  for (let count = 2; owner.keys.has(key); count++)
    key = `${base}${/\d$/.test(base) ? "_" : ""}${count}`;
  owner.keys.add(key);
  return key;
}

/** The value that the constructor gives a field that is left out. */
export function defaultOf(emitter: Emitter, type: Type, index: number): Expression | null {
  return isClass(type) ? (emitter.lowered.reachable.defaults.get(type)?.get(index) ?? null) : null;
}

export function requireConstructor(emitter: Emitter, type: StructType): output.Expression {
  const owner = classOf(emitter, type);
  if (runtimeFields(emitter, type).length > 0) {
    emitter.once("constructor", type, () =>
      emitter.later(() => owner.members.push(emitter.define.classConstructor(emitter, type))),
    );
  }
  return js.reference(owner.binding);
}

/** A struct from the values of its fields. */
export function instantiate(
  emitter: Emitter,
  type: StructType,
  properties: readonly output.Property[],
): output.Expression {
  if (!isClass(type)) return js.object(properties);
  const callee = requireConstructor(emitter, type);
  return runtimeFields(emitter, type).length === 0
    ? js.construct(callee)
    : js.construct(callee, js.object(properties));
}

/** The name of the method that copies an instance: `clone`, unless the author has used that. */
export function cloneKey(emitter: Emitter, type: StructType): string {
  return emitter.once("clone", type, () => {
    const owner = classOf(emitter, type);
    const { span } = type.namespace!;
    const isTaken = /\b(fn|const|var) clone\b/.test(
      decodeByteString(span.file.text.slice(span.start, span.end)),
    );
    const key = reserveKey(owner, isTaken ? "copyValue" : "clone", false);
    emitter.later(() => owner.members.push(emitter.define.clone(emitter, type, key)));
    return key;
  });
}

/** The positions of the fields that exist at run time. */
export function runtimeFields(emitter: Emitter, type: StructType): number[] {
  return emitter.once("runtime fields", type, () => presentFields(emitter.lowered.reachable, type));
}
