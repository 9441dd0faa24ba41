/** Structs as classes. Each member is added when something first needs it. */
import { types } from "../../check/model/intern.js";
import type { Expression } from "../../check/model/nodes.js";
import type { Namespace } from "../../check/model/program.js";
import type { StructType, Type } from "../../check/model/types.js";
import { isUndefined } from "../../ir/build.js";
import { isObject, isPacked, isSlice, preludeStructName } from "../../ir/forms.js";
import { CompileError } from "../../syntax/diagnostic.js";
import { decodeByteString } from "../../syntax/source.js";
import { Body } from "../body/body.js";
import { emitOwned } from "../body/values.js";
import { commentsOf, leadingComments } from "../comments.js";
import type { Emitter } from "../emitter.js";
import { containerName, fieldKey, isSpecialKey } from "../names.js";
import { definitionSpan } from "../origins.js";
import * as js from "../../output/build.js";
import type * as output from "../../output/tree.js";
import { copyOf } from "../support/operations.js";
import { fieldTypeOf, runtimeFields } from "../types.js";
import { argumentChecks } from "./arguments.js";
import { wordField } from "./word-fields.js";

export interface Class {
  readonly binding: output.Binding;
  readonly declaration: output.Declaration;
  readonly members: output.ClassMember[];
  /** The keys in use, of instances and of the class alike. */
  readonly keys: Set<string>;
}

export const FIELD_ORDER = -2;
const CONSTRUCTOR_ORDER = -1;
const CLONE_ORDER = Number.MAX_SAFE_INTEGER;

export function isClass(type: Type): type is StructType & { namespace: Namespace } {
  return (
    type.kind === "struct" &&
    type.namespace !== null &&
    !type.isTuple &&
    !isPacked(type) &&
    preludeStructName(type) === null
  );
}

/** The class that holds a container's declarations. A file without fields is just a module. */
export function owningClass(emitter: Emitter, namespace: Namespace): Class | null {
  const { owner, parent, file } = namespace;
  if (!isClass(owner)) return null;
  if (
    parent === null &&
    !file.tree.root.members.some((member) => member.kind === "container_field")
  )
    return null;
  return classOf(emitter, owner);
}

/** The comments above the declaration that a container is the value of. */
export function containerComments(
  emitter: Emitter,
  { span, parent, name }: Namespace,
): output.Statement[] {
  if (!emitter.typed || parent === null || name === null) return [];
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

function plainField(emitter: Emitter, type: StructType, index: number): output.ClassMember[] {
  if (!emitter.typed) return [];
  const { span } = type.fields[index]!;
  const comments = type.namespace!.name === null ? [] : commentsOf(span);
  const own = fieldTypeOf(emitter, type, index);
  return [
    { kind: "field", key: fieldKey(type, index), type: own, comments, order: FIELD_ORDER, span },
  ];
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
    emitter.later(() => {
      for (const index of fields)
        made.members.push(
          ...(wordField(emitter, made, type, index) ?? plainField(emitter, type, index)),
        );
    });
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

export function isText(type: Type): boolean {
  return isSlice(type) && type.child === types.u8 && type.isConst;
}

function buildConstructor(emitter: Emitter, type: StructType): output.ClassMember {
  const { widths, roots, usage } = emitter.lowered;
  const body = new Body(emitter, type.namespace!, null);
  const fields = js.temporary("fields");
  const isPublic = roots.types.includes(type);
  const properties = runtimeFields(emitter, type).map((index): output.PropertyType => {
    const key = fieldKey(type, index);
    const fieldType = type.fields[index]!.type;
    const preset = defaultOf(emitter, type, index);
    const takesText = isPublic && isText(fieldType);
    let value = js.member(js.reference(fields), key);
    if (preset !== null && fieldType.kind !== "void") {
      const fallback = emitOwned(body, preset, widths.ofField(type, index));
      const isNull =
        preset.kind === "constant" && (preset.value.kind === "null" || isUndefined(preset));
      const mayBeNull =
        fieldType.kind === "optional" ||
        fieldType.kind === "error_union" ||
        (fieldType.kind === "pointer" && fieldType.size === "c");
      value =
        mayBeNull && !isNull
          ? js.conditional(js.binary(value, "===", js.UNDEFINED), fallback, value)
          : js.binary(value, "??", fallback);
    }
    const field = js.member(js.literal("this"), key);
    const store = js.run(js.assignment(field, takesText ? js.helper("bytes", value) : value));
    body.push({ ...store, span: type.fields[index]!.span ?? undefined });
    if (isPublic)
      body.push(
        ...argumentChecks(
          emitter,
          field,
          fieldType,
          widths.ofField(type, index),
          `${containerName(type)}.${key}`,
        ),
      );
    // JavaScript reads `value.interface` with no `&` at which to note the parent.
    if (isPublic && isObject(fieldType) && usage.hasParentLink(type, index)) {
      body.push(js.run(js.helper("linkedField", js.literal("this"), js.string(key))));
    }
    return {
      key,
      type: takesText ? js.preludeType("BytesLike") : fieldTypeOf(emitter, type, index),
      optional: preset !== null,
    };
  });
  const parameters = [{ binding: fields, type: js.recordType(properties) }];
  return {
    kind: "constructor",
    definition: { parameters, result: null, body: body.statements },
    comments: [],
    order: CONSTRUCTOR_ORDER,
  };
}

export function requireConstructor(emitter: Emitter, type: StructType): output.Expression {
  const owner = classOf(emitter, type);
  if (runtimeFields(emitter, type).length > 0) {
    emitter.once("constructor", type, () =>
      emitter.later(() => owner.members.push(buildConstructor(emitter, type))),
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

/** The fields of `source`, each copied if it must be. */
export function copiedFields(
  emitter: Emitter,
  type: StructType,
  source: output.Expression,
  isAside = false,
): output.Property[] {
  return runtimeFields(emitter, type).map((index) => {
    const key = fieldKey(type, index);
    return {
      key,
      value: copyOf(
        emitter,
        js.member(source, key),
        type.fields[index]!.type,
        emitter.lowered.widths.ofField(type, index),
        isAside,
      ),
    };
  });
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
    emitter.later(() => {
      const self = js.literal("this");
      const properties = copiedFields(emitter, type, self);
      const isShallow =
        properties.length > 0 && properties.every(({ value }) => value.kind === "member");
      const made = isShallow
        ? js.construct(requireConstructor(emitter, type), self)
        : instantiate(emitter, type, properties);
      const definition = {
        parameters: [],
        result: js.namedType(owner.binding),
        body: [js.returns(made)],
      };
      owner.members.push({
        kind: "method",
        key,
        modifier: "",
        definition,
        comments: [],
        order: CLONE_ORDER,
      });
    });
    return key;
  });
}
