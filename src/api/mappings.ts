/** Chooses the plain form of each Zig type. docs/plain-api.md has the same as a table. */
import { types } from "../check/model/intern.js";
import { isComptimeOnly } from "../check/model/queries.js";
import type {
  ErrorUnionType,
  OptionalType,
  PointerType,
  StructType,
  Type,
} from "../check/model/types.js";
import { isArrayLike, isBoxed, isObject, payloadOf } from "../ir/forms.js";
import * as js from "../output/build.js";
import type { Expression, TypeNode } from "../output/tree.js";
import { knownContainer } from "../std/known.js";
import { CompileError } from "../syntax/diagnostic.js";
import { containerMapping, hasPlainForm } from "./containers.js";
import { bindingIn, type Context, type Mapping } from "./context.js";
import { isText, listMapping, textMapping, type List } from "./lists.js";
import type { Place } from "./places.js";
import * as scalars from "./scalars.js";
import { converterOf, labelOf, nameOf } from "./scalars.js";
import { functionMapping } from "./signatures.js";
import { containerOf } from "./translated.js";

const NULL = js.keywordType("null");
const UNDEFINED = js.keywordType("undefined");

function cellType(value: TypeNode): TypeNode {
  return js.recordType([{ key: "value", type: value }]);
}

/** A converter that is made from others. */
function composed(
  context: Context,
  type: Type,
  parts: readonly Mapping[],
  make: (...converters: Expression[]) => Expression,
  variant: string = "",
): () => Expression {
  return () => {
    const inner = parts.map((part) => part.converter());
    const identities = inner.map((each) => context.identityOf(each));
    return converterOf(context, type, [variant, ...identities], () => make(...inner));
  };
}

/** `otherwise` is what may also go in. */
function handleMapping(context: Context, type: Type, otherwise?: Mapping): Mapping {
  // Pointers that differ only in `const` must take each other's handles.
  const pointee = type.kind === "pointer" && type.size === "one" ? type.child : null;
  const name = pointee === null ? nameOf(type) : `*${nameOf(pointee)}`;
  const handle = js.preludeType("ZigHandle", js.keywordType(js.quote(name)));
  const make = (...inner: Expression[]): Expression =>
    js.helper("plainHandle", js.string(name), ...inner);
  const converter = composed(context, pointee ?? type, otherwise ? [otherwise] : [], make, name);
  const mapping = scalars.symmetric(handle, converter);
  if (otherwise === undefined) return mapping;
  return { ...mapping, input: () => js.unionType(otherwise.input(), handle), isSymmetric: false };
}

/** An `Allocator` or an `Io`, also behind a pointer or in an optional. */
function suppliedMapping(context: Context, type: Type): Mapping | null {
  const { translated } = context;
  const isIndirect = type.kind === "optional" || (type.kind === "pointer" && type.size === "one");
  const own = isIndirect ? type.child : type;
  const known = knownContainer(containerOf(own));
  if (known !== "mem/Allocator.zig" && !(known === "Io.zig" && translated.hasAdapter("io")))
    return null;
  const supply = (): Expression =>
    known === "Io.zig"
      ? js.call(translated.adapter("io"))
      : translated.copy(js.prelude("allocator"), own);
  const converter = (): Expression =>
    converterOf(context, own, "supplied", () =>
      js.helper("plainSupplied", labelOf(own), js.lambda([], supply)),
    );
  const handle = js.preludeType("ZigHandle", js.keywordType(js.quote(nameOf(own))));
  const mapping = scalars.symmetric(handle, converter);
  return {
    ...(type.kind === "optional" ? nullable(context, type, mapping) : mapping),
    converter,
    supply,
  };
}

/** A pointer to a writer or a reader is that object, so a field that holds one has the same form. */
function streamMapping(context: Context, type: Type): Mapping | null {
  const { translated } = context;
  const known = knownContainer(containerOf(type));
  const label = js.string(`*${nameOf(type)}`);
  const converter = (make: () => Expression) => (): Expression =>
    converterOf(context, type, "stream", make);
  if (known === "Io/Writer.zig" && translated.hasAdapter("sink")) {
    const keys = ["sink", "writerOf", "flushSink", "writeTo"] as const;
    const functions = (): Expression =>
      js.object(keys.map((key) => ({ key, value: translated.adapter(key) })));
    return {
      input: () => js.preludeType("ChunkWriter"),
      output: () => js.preludeType("ZigWriter"),
      converter: converter(() => js.helper("plainWriter", label, functions())),
    };
  }
  if (known !== "Io/Reader.zig" || !translated.hasAdapter("readerOf")) return null;
  const handle = js.preludeType("ZigHandle", js.keywordType(js.quote(`*${nameOf(type)}`)));
  return {
    input: () => js.unionType(js.preludeType("TextOrBytes"), handle),
    output: () => handle,
    converter: converter(() => js.helper("plainReader", label, translated.adapter("readerOf"))),
  };
}

export function nullable(context: Context, type: Type, present: Mapping): Mapping {
  return {
    input: () => js.unionType(present.input(), NULL, UNDEFINED),
    output: () => js.unionType(present.output(), NULL),
    lent: () => js.unionType(present.lent?.() ?? present.output(), NULL),
    converter: composed(
      context,
      type,
      [present],
      (inner) => js.helper("plainOptional", labelOf(type), inner),
      "?",
    ),
    fallback: () => js.NULL,
  };
}

function payloadMapping(
  context: Context,
  type: OptionalType | ErrorUnionType,
  place: Place,
): Mapping {
  const payload = mappingOf(context, payloadOf(type), place);
  if (!isBoxed(type)) return payload;
  return {
    input: () => cellType(payload.input()),
    output: () => cellType(payload.output()),
    converter: composed(
      context,
      payloadOf(type),
      [payload],
      (inner) => js.helper("plainBoxed", inner),
      "boxed",
    ),
  };
}

/** An error that only comes out needs no list of the names that may go in. */
function fallibleMapping(
  context: Context,
  type: ErrorUnionType,
  place: Place,
  goesIn: boolean,
): Mapping {
  const payload = payloadMapping(context, type, place);
  const parts = goesIn ? [payload, scalars.errorSetMapping(context, type.errorSet)] : [payload];
  const make = (...inner: Expression[]): Expression => js.helper("plainFallible", ...inner);
  return {
    input: () => js.unionType(payload.input(), js.preludeType("ZigFailure")),
    output: () => payload.output(),
    converter: () => {
      const inner = parts.map((part) => part.converter());
      const key = `! ${inner.map((each) => context.identityOf(each)).join()}`;
      return context.converter(key, `${bindingIn(inner[0]!).name.replace(/^as/, "")}OrError`, () =>
        make(...inner),
      );
    },
  };
}

export function resultMapping(context: Context, type: Type, place: Place): Mapping {
  if (type.kind === "error_union") return fallibleMapping(context, type, place, false);
  return mappingOf(context, type, place);
}

function tupleMapping(context: Context, type: StructType, place: Place): Mapping {
  const { translated } = context;
  const parts = translated.fieldsOf(type).map(({ index }) =>
    mappingOf(context, type.fields[index]!.type, {
      ...place,
      wide: translated.isWideField(type, index),
    }),
  );
  return {
    input: () => ({ kind: "tuple", elements: parts.map((part) => part.input()) }),
    output: () => ({ kind: "tuple", elements: parts.map((part) => part.output()) }),
    converter: composed(context, type, parts, (...inner) =>
      js.helper("plainTuple", labelOf(type), js.array(inner)),
    ),
  };
}

function anyList(context: Context, list: List, place: Place): Mapping {
  if (isText(list)) return textMapping(context, list, place);
  return listMapping(context, list, mappingOf(context, list.element, place), place);
}

/** A slice, or a many-pointer whose length comes with it. */
export function sliceMapping(context: Context, type: PointerType, place: Place): Mapping {
  const { child: element, sentinel, isConst } = type;
  return anyList(context, { type, element, sentinel, isMutable: !isConst }, place);
}

function manyPointerMapping(context: Context, type: PointerType, place: Place): Mapping {
  const { child: element, isConst } = type;
  // By C's custom, a pointer to constant bytes is a string.
  const isString = type.size === "c" && element === types.u8 && isConst;
  const sentinel = isString
    ? ({ kind: "integer", type: types.u8, value: 0n } as const)
    : type.sentinel;
  const present =
    sentinel === null
      ? handleMapping(context, type, sliceMapping(context, type, place))
      : anyList(
          context,
          { type, element, sentinel, isMutable: !isConst, isUnbounded: true },
          place,
        );
  return type.size === "c" ? nullable(context, type, present) : present;
}

function itemPointerMapping(context: Context, type: PointerType, place: Place): Mapping {
  const { child } = type;
  const isMutable = !type.isConst;
  if (isArrayLike(child)) {
    const sentinel = child.kind === "array" ? child.sentinel : null;
    return anyList(
      context,
      { type, element: child.child, sentinel, length: child.length, isMutable },
      place,
    );
  }
  const item = mappingOf(context, child, place);
  const isItself = child.kind === "struct" || child.kind === "opaque" || isObject(child);
  const helper = isItself ? "plainPointer" : "plainCell";
  const make = (inner: Expression): Expression =>
    js.helper(helper, labelOf(type), inner, isMutable ? js.TRUE : js.FALSE);
  const mapping: Mapping = {
    input: () => item.input(),
    output: () => item.output(),
    converter: composed(context, type, [item], make),
    fallback: () => (isMutable ? undefined : item.fallback?.()),
  };
  if (isItself || !isMutable) return mapping;
  return { ...mapping, input: () => cellType(item.input()), lent: () => cellType(item.output()) };
}

function pointerMapping(context: Context, type: PointerType, place: Place): Mapping {
  const { child } = type;
  if (child.kind === "function")
    return functionMapping(context, type, child, place) ?? handleMapping(context, type);
  if (child.kind === "anyopaque") {
    const make = (): Expression => js.helper("plainAnyObject", js.string("*anyopaque"));
    return scalars.symmetric(js.keywordType("object"), () =>
      converterOf(context, child, null, make),
    );
  }
  if (isComptimeOnly(child) || type.bitRange !== null) return handleMapping(context, type);
  if (type.size === "slice") return sliceMapping(context, type, place);
  if (type.size !== "one") return manyPointerMapping(context, type, place);
  const stream = streamMapping(context, child);
  if (stream !== null) return stream;
  if (containerOf(child) === null || hasPlainForm(context, child))
    return itemPointerMapping(context, type, place);
  // A pointer to an object is that object, and so has the same handle.
  return handleMapping(context, isObject(child) ? child : type);
}

function choose(context: Context, type: Type, place: Place): Mapping {
  switch (type.kind) {
    case "integer":
      return scalars.integerMapping(context, type, place.wide);
    case "float":
      return scalars.floatMapping(context, type);
    case "bool":
      return scalars.boolMapping(context);
    case "void":
    case "noreturn":
      return scalars.voidMapping(context, type.kind === "void" ? "void" : "never");
    case "error_set":
      return scalars.errorSetMapping(context, type);
    case "error_union":
      return fallibleMapping(context, type, place, true);
    case "optional":
      return nullable(context, type, payloadMapping(context, type, place));
    case "pointer":
      return pointerMapping(context, type, place);
    case "array":
    case "vector": {
      const sentinel = type.kind === "array" ? type.sentinel : null;
      return anyList(
        context,
        { type, element: type.child, sentinel, length: type.length, isValue: true },
        place,
      );
    }
    default:
      if (type.kind === "struct" && type.isTuple) return tupleMapping(context, type, place);
      if (hasPlainForm(context, type)) return containerMapping(context, type, place);
      return streamMapping(context, type) ?? handleMapping(context, type);
  }
}

export function mappingOf(context: Context, type: Type, place: Place): Mapping {
  try {
    return suppliedMapping(context, type) ?? choose(context, type, place);
  } catch (thrown) {
    // Zig never resolves a type that is only pointed at, so it may be faulty.
    if (thrown instanceof CompileError && type.kind === "pointer")
      return handleMapping(context, type);
    throw thrown;
  }
}
