/** Gives a container's syntax its type: one for each set of captured values. */
import { type ByteString, type Span, encodeByteString } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { fail } from "../core/errors.js";
import { type Frame, because } from "../core/frame.js";
import type { LoadedFile } from "../declarations/files.js";
import { ContainerNamespace, type Naming } from "../declarations/namespace.js";
import { baseNameOf } from "../declarations/paths.js";
import { evaluateType, evaluateValue } from "../evaluate.js";
import { nextTypeId, tupleType } from "../model/intern.js";
import { valueText } from "../model/type-name.js";
import type { ContainerType, Type } from "../model/types.js";
import type { Session } from "../session.js";
import { captureKey, hasCapturableNames } from "./captures.js";
import { Enum, Struct, Union } from "./container-types.js";
import { resolveEnum, resolveStruct, resolveUnion } from "./declared-fields.js";
import { validateFieldType } from "./validity.js";

export function fileNamespace(session: Session, file: LoadedFile): ContainerNamespace {
  const stem = encodeByteString(file.relativePath.replace(/\.zig$/, ""));
  const { root } = file.tree;
  const namespace = new ContainerNamespace(session, file, null, root, root.members, {
    name: baseNameOf(stem),
    typeArguments: [],
    qualify: () => stem.replaceAll("/", "."),
  });
  new Struct(namespace, "auto", () => resolveStruct(namespace, root));
  return namespace;
}

function namingOf(frame: Frame, node: syntax.Node, keyword: string): Naming {
  const outer = frame.scope.namespace;
  const { ownerName, function: call } = frame;
  const typeArguments = call?.comptimeArguments.filter((value) => value !== null) ?? [];
  const owner = (): ByteString => outer.qualifiedName + (ownerName === "" ? "" : `.${ownerName}`);
  if (frame.naming?.node !== node || node.kind === "struct_literal") {
    const number = nextTypeId();
    return { name: null, typeArguments, qualify: () => `${owner()}__${keyword}_${number}` };
  }
  const { name } = frame.naming;
  if (name === null) {
    const list = (): ByteString => typeArguments.map((value) => valueText(value, 1)).join(",");
    return { name: ownerName, typeArguments, qualify: () => `${owner()}(${list()})` };
  }
  const isGlobal = call === null && frame.scope === outer.scope && name === ownerName;
  return { name, typeArguments, qualify: isGlobal ? owner : () => `${owner()}.${name}` };
}

/** The type that `node` makes under `key`, which `make` is asked for only the first time. */
export function internContainer(
  frame: Frame,
  node: syntax.Node,
  keyword: string,
  key: string,
  make: (namespace: ContainerNamespace) => ContainerType,
): ContainerType {
  const { session, scope } = frame;
  let made = session.containers.get(node);
  if (made === undefined) session.containers.set(node, (made = new Map<string, ContainerType>()));
  let type = made.get(key);
  if (type === undefined) {
    const members = node.kind === "container" ? node.members : NO_MEMBERS;
    const naming = namingOf(frame, node, keyword);
    const { file } = scope.namespace;
    const namespace = new ContainerNamespace(session, file, scope, node, members, naming);
    namespace.isGeneric = hasCapturableNames(scope);
    if (key !== "") namespace.depth = session.countInstantiation(frame.unit, node);
    type = make(namespace);
    namespace.owner = type;
    made.set(key, type);
    namespace.queueRoots();
  }
  return type;
}

const NO_MEMBERS: readonly syntax.Member[] = [];

/** The namespace of a union's generated tag. */
export function tagNamespace(union: ContainerNamespace, span: Span): ContainerNamespace {
  return new ContainerNamespace(union.session, union.file, union.scope, span, NO_MEMBERS, {
    name: null,
    typeArguments: union.typeArguments,
    qualify: () => `@typeInfo(${union.qualifiedName}).@"union".tag_type.?`,
  });
}

function isTuple(node: syntax.Container): boolean {
  if (node.keyword !== "struct") return false;
  return node.members.some((member) => member.kind === "container_field" && member.name === null);
}

function checkTuple(frame: Frame, node: syntax.Container): Type {
  const reason = because("tuple field default value must be comptime-known");
  const elements = node.members.map((member) => {
    if (member.kind !== "container_field") {
      fail(member, "tuple declarations cannot contain declarations");
    }
    const type = evaluateType(frame, member.type!);
    validateFieldType(type, "struct", "auto", member.type!);
    return { type, value: member.value && evaluateValue(frame, member.value, type, reason) };
  });
  return tupleType(elements);
}

export function checkContainer(frame: Frame, node: syntax.Container): Type {
  if (isTuple(node)) return checkTuple(frame, node);
  const key = captureKey(frame.scope, node);
  return internContainer(frame, node, node.keyword, key, (namespace) => {
    switch (node.keyword) {
      case "struct":
        return new Struct(namespace, node.layout, () => resolveStruct(namespace, node));
      case "union":
        return new Union(namespace, node.layout, () => resolveUnion(namespace, node));
      case "enum":
        return new Enum(namespace, () => resolveEnum(namespace, node));
      case "opaque":
        return { kind: "opaque", id: nextTypeId(), namespace };
    }
  });
}
