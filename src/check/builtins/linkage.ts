/** `@export`, `@extern` and C's variadic arguments. */
import type { ByteString, Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { coerceValue } from "../coercion/coerce.js";
import { fail, failExpected, note, quoted } from "../core/errors.js";
import { type Frame, because } from "../core/frame.js";
import { constant, nothing } from "../core/nodes.js";
import { dropOperand } from "../core/trail.js";
import { exportTarget } from "../declarations/exports.js";
import { DeclaredFunction } from "../declarations/function.js";
import { DeclaredGlobal } from "../declarations/global.js";
import { check, evaluateDefined, evaluateType } from "../evaluate.js";
import { readString } from "../memory/strings.js";
import { optionalType, types } from "../model/intern.js";
import type { Type } from "../model/types.js";
import type { Target, Value } from "../model/values.js";
import { pointerIn } from "../types/properties.js";
import { enumNameOf } from "../types/type-expressions.js";
import { explainNotExtern } from "../types/validity.js";
import { optionIn } from "./records.js";
import { type Handler, type Handlers, OPERAND_REASON, argumentOf } from "./shared.js";
import type { LanguageType } from "../../std/known.js";

function evaluateOptions(
  frame: Frame,
  node: syntax.Node,
  typeName: LanguageType,
): [Value, ByteString, boolean] {
  const options = evaluateDefined(frame, node, frame.session.builtinType(typeName), OPERAND_REASON);
  const isWeak = enumNameOf(optionIn(options, "linkage", node)!) === "weak";
  return [options, readString(optionIn(options, "name", node)!, node), isWeak];
}

/** `@extern` means the same as a declaration, so the later phases are given one. */
function declareExtern(
  frame: Frame,
  text: ByteString,
  library: ByteString | null,
  type: Type,
  at: syntax.Node,
): Target {
  const { namespace } = frame.scope;
  const span: Span = { file: at.file, start: at.start, end: at.end, main: at.main };
  const common = {
    ...span,
    name: { ...span, text },
    isPublic: false,
    modifier: "extern",
    library,
    alignment: null,
    addressSpace: null,
    section: null,
  } as const;
  if (type.kind !== "function") {
    const node: syntax.Variable = {
      ...common,
      kind: "variable",
      isConst: false,
      isComptime: false,
      isThreadLocal: false,
      type: null,
      value: null,
    };
    return new DeclaredGlobal(namespace, node, type).targetAt(at);
  }
  const parameters = type.parameters.map(() => ({
    ...span,
    name: null,
    isComptime: false,
    isNoalias: false,
    type: at,
  }));
  const { isVariadic } = type;
  const node: syntax.FunctionNode = {
    ...common,
    kind: "function",
    parameters,
    isVariadic,
    callingConvention: null,
    infersErrors: false,
    returnType: at,
    body: null,
  };
  return new DeclaredFunction(namespace, node, type).targetAt(at);
}

function variadic(resultType: (frame: Frame, node: syntax.BuiltinCall) => Type): Handler {
  return (frame, node) => {
    if (node.arguments.length > 0) dropOperand(frame, check(frame, argumentOf(node, 0)));
    return {
      kind: "unsupported",
      type: resultType(frame, node),
      span: node,
      cause: "a C variadic argument list",
    };
  };
}

export const linkageBuiltins: Handlers = {
  cVaStart: variadic((frame) => frame.session.builtinType("VaList")),
  cVaCopy: variadic((frame) => frame.session.builtinType("VaList")),
  cVaArg: variadic((frame, node) => evaluateType(frame, argumentOf(node, 1))),
  cVaEnd: variadic(() => types.void),

  export(frame, node) {
    const written = argumentOf(node, 0);
    const pointer = evaluateDefined(
      frame,
      written,
      null,
      because("export target must be comptime-known"),
    );
    if (pointer.kind !== "pointer") failExpected(written, "pointer type", pointer.type);
    const [, name, isWeak] = evaluateOptions(frame, argumentOf(node, 1), "ExportOptions");
    if (name === "") fail(argumentOf(node, 1), "exported symbol name cannot be empty");
    exportTarget(frame.session, frame.unit, name, pointer.target, node, isWeak);
    return nothing(node);
  },

  extern(frame, node) {
    const written = argumentOf(node, 0);
    const wanted = evaluateType(frame, written);
    const pointer = pointerIn(wanted) ?? fail(written, "expected (optional) pointer");
    const notes =
      explainNotExtern(wanted, written, "other") ??
      explainNotExtern(pointer.child, written, "other");
    if (notes !== null) {
      const cause = note(
        written,
        `pointer element type ${quoted(pointer.child)} is not extern compatible`,
      );
      fail(written, `extern symbol cannot have type ${quoted(wanted)}`, [cause, ...notes]);
    }
    const at = argumentOf(node, 1);
    const [options, name, isWeak] = evaluateOptions(frame, at, "ExternOptions");
    if (name === "") fail(at, "extern symbol name cannot be empty");
    const library = optionIn(options, "library_name", at);
    const target = declareExtern(
      frame,
      name,
      library && readString(library, at),
      pointer.child,
      node,
    );
    const type = isWeak && wanted.kind !== "optional" ? optionalType(wanted) : wanted;
    return constant(
      coerceValue(frame, { kind: "pointer", type: pointer, target }, type, node),
      node,
    );
  },
};
