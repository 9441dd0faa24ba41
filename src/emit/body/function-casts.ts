/** Casts of function pointers. Where the two signatures hold a value differently, an adapter converts it. */
import { bitSizeOf } from "../../check/layout.js";
import { typeName } from "../../check/model/type-name.js";
import type { FunctionType, PointerType, Type } from "../../check/model/types.js";
import { neutralSignature, pointerIn } from "../../ir/casts.js";
import { integerOf } from "../../ir/forms.js";
import * as js from "../../output/build.js";
import type { Emitter } from "../emitter.js";
import { shortName } from "../names.js";
import { layoutOf } from "../support/layouts.js";
import { typeOf } from "../types.js";
import { bitCast } from "../support/bit-casts.js";
import { Body, type Code } from "./body.js";
import { convertForm } from "./convert.js";
import { pointerHelper } from "../support/locations.js";
import { castPointer } from "./pointer-casts.js";
import { isHeldAlike } from "./values.js";

/** Equal for signatures whose arguments and results are held alike. */
export function signatureName(type: FunctionType): string {
  const spell = (each: Type | null): string => {
    const inner = each && (pointerIn(each)?.child ?? each);
    // Two files may each have a type of one name.
    const file = inner && "namespace" in inner ? inner.namespace?.file.relativePath : undefined;
    return each === null ? "any" : `${file === undefined ? "" : `${file}:`}${shortName(each)}`;
  };
  return `${type.parameters.map((parameter) => spell(parameter.type)).join(", ")} -> ${spell(type.returnType)}`;
}

/** The signature's name, then the layouts of its result and parameters if run time may need to adapt it. */
function describe(emitter: Emitter, type: FunctionType): Code[] {
  const name = js.string(signatureName(type));
  const parts = [type.returnType, ...type.parameters.map((each) => each.type)];
  if (!emitter.lowered.plan.types.isAdaptable(type) || parts.includes(null)) return [name];
  return [name, js.array(parts.map((part) => layoutOf(emitter, part!, true)))];
}

export function eraseFunction(emitter: Emitter, code: Code, type: FunctionType): Code {
  return js.helper("eraseFunction", code, ...describe(emitter, type));
}

export function restoreFunction(emitter: Emitter, code: Code, to: PointerType): Code {
  const signature = describe(emitter, to.child as FunctionType);
  return pointerHelper(emitter, "restoreFunction", to, false, code, ...signature);
}

function recast(
  body: Body,
  code: Code,
  from: Type,
  fromWide: boolean,
  to: Type,
  toWide: boolean,
): Code {
  if (pointerIn(from) !== null && pointerIn(to) !== null)
    return castPointer(body, code, from, to, toWide, false);
  if (isHeldAlike(from, to)) return convertForm(body, code, to, fromWide, toWide);
  const isNumeric =
    integerOf(from) !== null && integerOf(to) !== null && bitSizeOf(from) === bitSizeOf(to);
  if (isNumeric) return bitCast(body.emitter, code, from, fromWide, to, toWide);
  if (to.kind === "void") return js.unary("void", code);
  if (from.kind === "noreturn") return code;
  return js.helper(
    "panic",
    js.string(
      `zig2ts cannot pass '${typeName(from)}' as '${typeName(to)}' through a cast function pointer`,
    ),
  );
}

export function castFunction(body: Body, code: Code, from: PointerType, to: PointerType): Code {
  const { emitter } = body;
  const { widths } = body.lowered.plan;
  const [source, target] = [from.child, to.child];
  const type = typeOf(emitter, to, false);
  const neutral =
    target.kind !== "function"
      ? neutralSignature(from)
      : source.kind !== "function"
        ? neutralSignature(to)
        : null;
  if (neutral !== null)
    return castFunction(body, castFunction(body, code, from, neutral), neutral, to);
  if (target.kind !== "function")
    return source.kind === "function" ? eraseFunction(emitter, code, source) : code;
  if (source.kind !== "function") return restoreFunction(emitter, code, to);
  if (source === target) return code;
  const isCallable =
    source.returnType !== null &&
    target.returnType !== null &&
    source.parameters.length === target.parameters.length;
  const keepsForms = [-1, ...source.parameters.keys()].every(
    (index) => widths.ofSignature(source, index) === widths.ofSignature(target, index),
  );
  if (!isCallable || (signatureName(source) === signatureName(target) && keepsForms))
    return js.cast(js.cast(code, js.keywordType("unknown")), type);
  const adapter = js.reference(
    emitter.once("adapter", `${source.id} ${target.id}`, () => {
      const declaration = emitter.declare(
        "adapted",
        emitter.supportModule(target.parameters[0]?.type ?? target),
        0,
        true,
      );
      const inner = new Body(emitter, body.namespace, null);
      const callee = js.temporary("callee");
      const parameters = target.parameters.map((each, index) => ({
        binding: js.temporary("argument"),
        type: typeOf(emitter, each.type!, widths.ofSignature(target, index)),
      }));
      for (const { binding } of parameters) inner.fixed.add(binding);
      const values = parameters.map(({ binding }, index) =>
        recast(
          inner,
          js.reference(binding),
          target.parameters[index]!.type!,
          widths.ofSignature(target, index),
          source.parameters[index]!.type!,
          widths.ofSignature(source, index),
        ),
      );
      const result = recast(
        inner,
        js.call(js.reference(callee), ...values),
        source.returnType!,
        widths.ofSignature(source, -1),
        target.returnType!,
        widths.ofSignature(target, -1),
      );
      const definition = {
        parameters: [{ binding: callee, type: typeOf(emitter, from, false) }, ...parameters],
        result: typeOf(emitter, target.returnType!, widths.ofSignature(target, -1)),
        body: [...inner.statements, js.returns(result)],
      };
      declaration.statements.push({ kind: "function", binding: declaration.binding, definition });
      return declaration.binding;
    }),
  );
  const names = target.parameters.map(() => "argument");
  const adapt = js.lambda(["callee"], (callee) =>
    js.lambda(names, (...values) => js.call(adapter, callee, ...values)),
  );
  const signatures = [
    js.string(signatureName(source)),
    js.string(`${signatureName(target)}${keepsForms ? "" : " (wide)"}`),
  ];
  return {
    kind: "call",
    callee: js.prelude("adaptFunction"),
    typeArguments: [typeOf(emitter, from, false), type],
    arguments: [code, ...signatures, adapt],
  };
}
