/** The named types of the plain API: enums, unions and structs, with their converters. */
import type { Namespace } from "../check/model/program.js";
import { isComptimeOnly } from "../check/model/queries.js";
import type {
  ContainerType,
  EnumType,
  Field,
  StructType,
  Type,
  UnionType,
} from "../check/model/types.js";
import { integerOf, isPacked, preludeStructName } from "../ir/forms.js";
import * as js from "../output/build.js";
import type { Binding, Expression, PropertyType, TypeNode } from "../output/tree.js";
import { knownContainer } from "../std/known.js";
import { decodeByteString, type Span } from "../syntax/source.js";
import type * as syntax from "../syntax/tree.js";
import type { Context, Mapping } from "./context.js";
import { declarationOf, isInstance, placeOf, type Named } from "./declarations.js";
import { formOf } from "./lists.js";
import { mappingOf } from "./mappings.js";
import type { Place } from "./places.js";
import { converterOf, integerMapping, labelOf, namesType } from "./scalars.js";
import { capitalize, containerOf } from "./translated.js";

export interface PlainField {
  readonly name: string;
  readonly index: number;
  readonly key: string;
  readonly mapping: Mapping;
  readonly hasDefault: boolean;
  /** It does not come out. */
  readonly isHidden: boolean;
  readonly span: Span | null;
  readonly summary: string | undefined;
}

const WITHOUT_FORM: readonly unknown[] = ["Io.zig", "Io/Writer.zig", "Io/Reader.zig"];

/** Any other container is an opaque handle. */
export function hasPlainForm(context: Context, type: Type): type is ContainerType {
  const container = containerOf(type);
  if (container === null || isComptimeOnly(type) || preludeStructName(type) !== null) return false;
  if (type.kind === "union") return type.layout === "auto" && context.translated.isOpen(type);
  if (type.kind === "opaque") return isInstance(context, container);
  return !WITHOUT_FORM.includes(knownContainer(container));
}

/** A struct of std that is not open shows only the fields that lead no further into std. */
function isShownWhenClosed(context: Context, type: Type): boolean {
  if (type.kind === "pointer" && (type.size === "many" || type.size === "c")) return false;
  if ("child" in type) return isShownWhenClosed(context, type.child);
  if (type.kind === "struct" || type.kind === "union") return context.translated.isOpen(type);
  return !["function", "anyopaque", "opaque"].includes(type.kind);
}

function fieldMapping(context: Context, type: StructType | UnionType, index: number): Mapping {
  const { name, type: own, span } = type.fields[index]!;
  const node = span !== null && "kind" in span ? (span as syntax.Node) : null;
  const place = context.places.within(
    placeOf(context, type.namespace!),
    decodeByteString(name),
    context.translated.isWideField(type, index),
    node?.kind === "container_field" ? node.type : null,
  );
  return mappingOf(context, own, place);
}

/** The first paragraph of a field's documentation. */
function summaryOf(context: Context, { span }: Field): string | undefined {
  const lines = context.translated.documentationAt(span).map((line) => line.trim());
  return lines.slice(0, [...lines, ""].indexOf("")).join(" ") || undefined;
}

export function canBeMade(context: Context, type: Type): boolean {
  return type.kind === "struct" && (isPacked(type) || context.translated.isOpen(type));
}

export function fieldsOf(context: Context, type: Type): PlainField[] {
  if (type.kind !== "struct") return [];
  return context.once("fields", type, () =>
    context.translated.fieldsOf(type).flatMap(({ index, key, hasDefault }): PlainField[] => {
      const field = type.fields[index]!;
      if (!canBeMade(context, type) && !isShownWhenClosed(context, field.type)) return [];
      const name = decodeByteString(field.name);
      const isHidden = field.type.kind === "void" || (hasDefault && name.startsWith("_"));
      const mapping = fieldMapping(context, type, index);
      return [
        {
          name,
          index,
          key,
          mapping,
          hasDefault,
          isHidden,
          summary: summaryOf(context, field),
          span: field.span,
        },
      ];
    }),
  );
}

export function shownFields(context: Context, type: Type): PlainField[] {
  return fieldsOf(context, type).filter(
    ({ isHidden, mapping }) => !isHidden && mapping.supply === undefined,
  );
}

function mayBeLeftOut(type: StructType, { index, hasDefault, mapping }: PlainField): boolean {
  return (
    hasDefault ||
    mapping.supply !== undefined ||
    ["optional", "void"].includes(type.fields[index]!.type.kind)
  );
}

/** `{}`, if every field has a default. */
export function emptyLiteral(context: Context, type: Type): Expression | undefined {
  const isWhole = fieldsOf(context, type).every(
    ({ hasDefault, mapping }) => hasDefault || mapping.supply !== undefined,
  );
  return canBeMade(context, type) && isWhole ? js.object([]) : undefined;
}

function structType(context: Context, type: StructType, direction: "input" | "output"): TypeNode {
  const fields =
    direction === "output"
      ? shownFields(context, type)
      : fieldsOf(context, type).filter(({ mapping }) => mapping.supply === undefined);
  return js.recordType(
    fields.map((field): PropertyType => ({
      key: field.name,
      type: field.mapping[direction](),
      optional: direction === "input" && mayBeLeftOut(type, field),
      isReadonly: !canBeMade(context, type),
      summary: field.summary,
    })),
  );
}

/** Each tag with the mapping of its payload, or null where it has none. */
function variantsOf(context: Context, type: UnionType): [tag: string, payload: Mapping | null][] {
  return context.once("variants", type, () =>
    type.fields.flatMap(({ name, type: own }, index): [string, Mapping | null][] =>
      own.kind === "noreturn"
        ? []
        : [
            [
              decodeByteString(name),
              own.kind === "void" ? null : fieldMapping(context, type, index),
            ],
          ],
    ),
  );
}

function unionType(context: Context, type: UnionType, direction: "input" | "output"): TypeNode {
  return js.unionType(
    ...variantsOf(context, type).map(([tag, payload]) =>
      js.recordType([
        { key: "tag", type: namesType([tag]) },
        ...(payload === null ? [] : [{ key: "value", type: payload[direction]() }]),
      ]),
    ),
  );
}

function enumType(context: Context, type: EnumType, direction: "input" | "output"): TypeNode {
  const names = namesType(type.fields.map(({ name }) => decodeByteString(name)));
  if (type.isExhaustive) return names;
  return js.unionType(names, integerMapping(context, integerOf(type)!, false)[direction]());
}

/** The type of a literal or of a plain object, written out. */
export function spelledOut(context: Context, type: Type, direction: "input" | "output"): TypeNode {
  if (type.kind === "enum") return enumType(context, type, direction);
  if (type.kind === "union") return unionType(context, type, direction);
  return structType(context, type as StructType, direction);
}

/** A type holds itself only through a pointer, and no pointer's mapping says that it is symmetric. */
function isSymmetric(context: Context, type: ContainerType): boolean {
  if (type.kind === "enum") return type.isExhaustive || integerOf(type)!.bits <= 32;
  if (type.kind === "union")
    return variantsOf(context, type).every(
      ([, payload]) => payload === null || payload.isSymmetric === true,
    );
  if (!canBeMade(context, type)) return true;
  if (isInstance(context, type.namespace!)) return false;
  return fieldsOf(context, type).every(
    ({ hasDefault, isHidden, mapping }) => !hasDefault && !isHidden && mapping.isSymmetric === true,
  );
}

/** The type of the literals that go in, which is declared beside the type that comes out. */
export function literalType(context: Context, named: Named): TypeNode {
  const { owner } = named.container;
  return js.namedType(
    context.once("literal type", owner, (): Binding => {
      const declaration = context.declare(`${named.declaration.binding.name}Input`, true);
      const { binding, statements } = declaration;
      declaration.exported = true;
      context.add("interface", declaration, named.declaration);
      context.later(() =>
        statements.push({ kind: "alias", binding, type: spelledOut(context, owner, "input") }),
      );
      return binding;
    }),
  );
}

function fieldForm(context: Context, type: StructType, field: PlainField): Expression {
  const { translated } = context;
  const { name, key, index, hasDefault, isHidden } = field;
  const own = type.fields[index]!.type;
  const isWatched = !isPacked(type) && canBeMade(context, type) && translated.isStoredInPlace(own);
  return formOf({
    name: js.string(name),
    as: field.mapping.converter(),
    key: key !== name && js.string(key),
    hasDefault,
    isHidden,
    store: isWatched && translated.storeOver(own, translated.isWideField(type, index)),
    ...(isPacked(type) ? translated.packedAccessors(type, index) : {}),
  });
}

function structForm(context: Context, type: Type, named: Named): Expression {
  const { translated } = context;
  const instance = isInstance(context, named.container) && js.reference(named.declaration.binding);
  if (type.kind !== "struct") return formOf({ instance, fields: js.array([]) });
  const copy = js.lambda(["value"], (value) => translated.copy(value, type));
  return formOf({
    instance,
    translated: translated.classOf(type),
    bits: isPacked(type) && translated.packedDefaults(type),
    copy: copy.kind === "arrow" && copy.body.kind !== "reference" && copy,
    fields: js.array(fieldsOf(context, type).map((field) => fieldForm(context, type, field))),
  });
}

/** The converter of a struct or a union. Its parts are described in a function, and so may come later. */
export function containerConverter(context: Context, container: Namespace): Expression {
  const { owner: type } = container;
  const binding = context.once("container converter", type, (): Binding => {
    const named = declarationOf(context, container);
    const values = [labelOf(type), js.string(placeOf(context, container).paths[0]!)];
    const isUnion = type.kind === "union";
    const own =
      type.kind === "opaque" ? js.preludeType("Opaque") : context.translated.typeOf(type, false);
    const value: Expression = isUnion
      ? { kind: "call", callee: js.prelude("plainUnion"), arguments: values }
      : {
          kind: "call",
          callee: js.prelude("plainStruct"),
          arguments: values,
          typeArguments: [own],
        };
    context.later(() => {
      const form = isUnion
        ? js.object(
            variantsOf(context, type).map(([key, payload]) => ({
              key,
              value: payload?.converter() ?? js.NULL,
            })),
          )
        : structForm(context, type, named);
      values.push(js.arrow([], form));
    });
    return context.declareConverter(
      capitalize(named.declaration.binding.name),
      isUnion ? "Converter" : "StructConverter",
      value,
    );
  });
  return js.reference(binding);
}

function enumConverter(context: Context, type: EnumType): Expression {
  return converterOf(context, type, null, () => {
    const others = type.isExhaustive
      ? []
      : [integerMapping(context, integerOf(type)!, false).converter()];
    return js.helper("plainEnum", labelOf(type), context.translated.enumTable(type), ...others);
  });
}

export function containerMapping(context: Context, type: ContainerType, place: Place): Mapping {
  const container = type.namespace!;
  placeOf(context, container, place);
  const named = (): Named => declarationOf(context, container);
  const output = (): TypeNode => js.namedType(named().asType());
  const isSame = (): boolean => context.once("symmetric", type, () => isSymmetric(context, type));
  return {
    input() {
      if (isSame()) return output();
      const literal = literalType(context, named());
      return isInstance(context, container) ? js.unionType(output(), literal) : literal;
    },
    output,
    converter: () =>
      type.kind === "enum" ? enumConverter(context, type) : containerConverter(context, container),
    get isSymmetric(): boolean {
      return isSame();
    },
    fallback: () => emptyLiteral(context, type),
  };
}
