/** The container types themselves. Their fields are resolved when first read. */
import type { ByteString, Span } from "../../syntax/source.js";
import { Lazy } from "../core/lazy.js";
import type { ContainerNamespace } from "../declarations/namespace.js";
import { nextTypeId } from "../model/intern.js";
import type {
  ContainerLayout,
  EnumType,
  Field,
  IntegerType,
  StructType,
  Type,
  UnionType,
} from "../model/types.js";

export interface StructShape {
  readonly fields: readonly Field[];
  readonly backingInteger: IntegerType | null;
  readonly isBackingWritten: boolean;
}
export interface UnionShape extends StructShape {
  readonly tagType: EnumType | null;
}
export interface EnumShape {
  readonly fields: EnumType["fields"];
  readonly tagType: Type;
  readonly isExhaustive: boolean;
  /** An inferred tag type has no guaranteed width, so packed and extern types refuse it. */
  readonly isTagWritten: boolean;
}

abstract class Container<Shape extends { readonly fields: readonly { name: ByteString }[] }> {
  readonly id = nextTypeId();
  readonly namespace: ContainerNamespace;
  readonly shape: Lazy<Shape>;

  constructor(namespace: ContainerNamespace, resolve: () => Shape) {
    this.namespace = namespace;
    this.shape = new Lazy(() => `type '${namespace.qualifiedName}'`, resolve);
    namespace.owner = this as unknown as Type;
  }

  get fields(): Shape["fields"] {
    return this.shape.get(null, " for field usage").fields;
  }
}

export class Struct extends Container<StructShape> implements StructType {
  readonly kind = "struct";
  readonly isTuple = false;
  readonly layout: ContainerLayout;
  /** The type of a literal that had no result type. */
  isAnonymous = false;

  constructor(namespace: ContainerNamespace, layout: ContainerLayout, resolve: () => StructShape) {
    super(namespace, resolve);
    this.layout = layout;
  }

  get backingInteger(): IntegerType | null {
    return this.layout === "packed" ? this.shape.get().backingInteger : null;
  }
}

export class Union extends Container<UnionShape> implements UnionType {
  readonly kind = "union";
  readonly layout: ContainerLayout;
  readonly hasSafetyTag: boolean;

  constructor(namespace: ContainerNamespace, layout: ContainerLayout, resolve: () => UnionShape) {
    super(namespace, resolve);
    this.layout = layout;
    const { mode } = namespace.session.options;
    this.hasSafetyTag = layout === "auto" && (mode === "Debug" || mode === "ReleaseSafe");
  }

  get tagType(): EnumType | null {
    return this.shape.get().tagType;
  }

  get backingInteger(): IntegerType | null {
    return this.layout === "packed" ? this.shape.get().backingInteger : null;
  }
}

export class Enum extends Container<EnumShape> implements EnumType {
  readonly kind = "enum";

  get tagType(): Type {
    return this.shape.get().tagType;
  }

  get isUninstantiable(): boolean {
    const { hasNoreturnTags } = this.namespace.session.release.rules;
    return hasNoreturnTags && this.isExhaustive && this.fields.length === 0;
  }

  get isExhaustive(): boolean {
    return this.shape.get().isExhaustive;
  }
}

/** Resolves all that a value of the type holds directly, which is where a type can contain itself. */
export function resolveLayout(type: Type, span: Span | null, purpose: string): void {
  if (type instanceof Container) type.shape.get(span, purpose);
  else if (type.kind === "array" || type.kind === "optional") {
    resolveLayout(type.child, span, purpose);
  } else if (type.kind === "error_union") resolveLayout(type.payload, span, purpose);
  else if (type.kind === "struct") {
    for (const field of type.fields) resolveLayout(field.type, span, purpose);
  }
}

const nameTables = new WeakMap<object, Map<ByteString, number>>();

/** The position of a field, or -1. */
export function fieldIndexOf(type: StructType | UnionType | EnumType, name: ByteString): number {
  const { fields } = type;
  let table = nameTables.get(fields);
  if (table === undefined) {
    nameTables.set(fields, (table = new Map(fields.map((field, index) => [field.name, index]))));
  }
  return table.get(name) ?? -1;
}

const valueTables = new WeakMap<EnumType, Map<bigint, number>>();

/** The position of the field that has the tag, or -1. */
export function tagIndexOf(type: EnumType, value: bigint): number {
  let table = valueTables.get(type);
  if (table === undefined) {
    valueTables.set(type, (table = new Map(type.fields.map((field, at) => [field.value, at]))));
  }
  return table.get(value) ?? -1;
}
