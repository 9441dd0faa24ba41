/** The TypeScript type for each Zig type. */
import type { FunctionType, PointerType, Type } from "../check/model/types.js";
import {
  integerOf,
  isArrayLike,
  isBoxed,
  isWord,
  payloadOf,
  pointerForm,
  preludeStructName,
  storageOf,
} from "../ir/forms.js";
import * as js from "../output/build.js";
import type { TypeNode } from "../output/tree.js";
import { knownContainer } from "../std/known.js";
import { CompileError } from "../syntax/diagnostic.js";
import { aliasOf } from "./declarations/aliases.js";
import { classOf, runtimeFields } from "./declarations/classes.js";
import { errorSetTypeOf } from "./declarations/error-sets.js";
import type { Emitter } from "./emitter.js";
import { numericType } from "./numeric/index.js";

const UNKNOWN = js.keywordType("unknown");
const NULL = js.keywordType("null");

export function fieldTypeOf(
  emitter: Emitter,
  type: Type & { fields: readonly { type: Type }[] },
  index: number,
): TypeNode {
  return typeOf(
    emitter,
    type.fields[index]!.type,
    emitter.lowered.plan.widths.ofField(type, index),
  );
}

export function runTypeOf(emitter: Emitter, element: Type, wide: boolean): TypeNode {
  const storage = storageOf(element);
  if (storage === null) return js.preludeType("Slice", typeOf(emitter, element, wide));
  return isWord(element) && wide
    ? js.preludeType(storage.run, numericType(element, true))
    : js.preludeType(storage.run);
}

function signatureOf(emitter: Emitter, type: FunctionType): TypeNode {
  const { widths } = emitter.lowered.plan;
  if (type.returnType === null) return UNKNOWN;
  const parameters = type.parameters.map((each, index) =>
    each.type === null ? UNKNOWN : typeOf(emitter, each.type, widths.ofSignature(type, index)),
  );
  return {
    kind: "callable",
    parameters,
    result: typeOf(emitter, type.returnType, widths.ofSignature(type, -1)),
  };
}

function pointerTypeOf(emitter: Emitter, type: PointerType, wide: boolean): TypeNode {
  const nullable = (present: TypeNode): TypeNode =>
    type.size === "c" ? js.unionType(present, NULL) : present;
  switch (pointerForm(type)) {
    case "opaque":
      return nullable(js.preludeType("Opaque"));
    case "elements":
      return nullable(runTypeOf(emitter, type.child, wide));
    case "cell":
      return js.preludeType("Pointer", typeOf(emitter, type.child, wide));
    default:
      return typeOf(emitter, type.child, wide);
  }
}

/** `wide` is the form of the `usize` in it, if there is one. */
export function typeOf(emitter: Emitter, type: Type, wide: boolean): TypeNode {
  try {
    return spell(emitter, type, wide);
  } catch (thrown) {
    // Zig never resolves a type that is only pointed at, so it may be faulty.
    if (thrown instanceof CompileError) return UNKNOWN;
    throw thrown;
  }
}

function spell(emitter: Emitter, type: Type, wide: boolean): TypeNode {
  if (isArrayLike(type)) return runTypeOf(emitter, type.child, wide);
  switch (type.kind) {
    case "integer":
    case "float":
    case "bool":
    case "comptime_float":
      return numericType(type, wide);
    case "void":
      return js.keywordType("void");
    case "noreturn":
      return js.keywordType("never");
    case "null":
      return NULL;
    case "pointer":
      return pointerTypeOf(emitter, type, wide);
    case "function":
      return signatureOf(emitter, type);
    case "error_set":
      return errorSetTypeOf(emitter, type);
    case "optional":
    case "error_union": {
      const payload = typeOf(emitter, payloadOf(type), wide);
      const present = isBoxed(type) ? js.recordType([{ key: "value", type: payload }]) : payload;
      const absent = type.kind === "optional" ? NULL : spell(emitter, type.errorSet, false);
      return absent.kind === "keyword" && absent.text === "never"
        ? present
        : js.unionType(present, absent);
    }
    case "struct": {
      if (type.isTuple)
        return {
          kind: "tuple",
          elements: runtimeFields(emitter, type).map((index) => fieldTypeOf(emitter, type, index)),
        };
      const prelude = preludeStructName(type);
      if (prelude !== null) return js.preludeType(prelude);
      return js.namedType(
        integerOf(type) === null ? classOf(emitter, type).binding : aliasOf(emitter, type),
      );
    }
    case "enum":
    case "union":
      return isPreludeEnum(type) ? js.keywordType("number") : js.namedType(aliasOf(emitter, type));
    default:
      return UNKNOWN;
  }
}

function isPreludeEnum(type: Type): boolean {
  return type.kind === "enum" && knownContainer(type.namespace) === "mem.zig Alignment";
}
