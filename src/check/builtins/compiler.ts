/** Builtins that speak to the compiler, and those that stop or inspect the running program. */
import { decodeByteString, encodeByteString, positionOf } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { type Argument, invoke } from "../calls/invoke.js";
import { partAt } from "../coercion/aggregates.js";
import { fail, failExpected } from "../core/errors.js";
import { type Frame, because } from "../core/frame.js";
import { builtinNode, constant, nothing, typeConstant, usizeConstant } from "../core/nodes.js";
import { holdOperand } from "../core/trail.js";
import { boolValue, optionalValue } from "../core/values.js";
import { importZon } from "../declarations/zon.js";
import { check, checkAs, evaluateDefined, evaluateInteger, evaluateString } from "../evaluate.js";
import { readString, stringLiteral } from "../memory/strings.js";
import { optionalType, pointerType, types } from "../model/intern.js";
import { typeName, valueText } from "../model/type-name.js";
import type { BoolValue } from "../model/values.js";
import { evaluateOption } from "../types/type-expressions.js";
import { valueFromData } from "./records.js";
import { type Handler, type Handlers, OPERAND_REASON, argumentOf } from "./shared.js";
import type { LanguageType } from "../../std/known.js";

const doNothing: Handler = (_, node) => nothing(node);

/** A hint to an optimizer, whose operand must still be valid. */
function hint(typePath: LanguageType): Handler {
  return (frame, node) => {
    evaluateOption(frame, argumentOf(node, 0), typePath);
    return nothing(node);
  };
}

function refusing(message: (name: string) => string): Handler {
  return (_, node) => fail(node, message(node.name));
}

const refuseC = refusing((name) => `@${name} is not supported: C code cannot be translated`);
const refuseAsync = refusing(
  () => "async has not been implemented in the self-hosted compiler yet",
);
const refuseWasm = refusing(
  (name) => `builtin @${name} is not supported: the output has no WebAssembly memory`,
);
const refuseGpu = refusing(
  () => "builtin only available on GPU targets; targeted architecture is x86_64",
);

function callArguments(frame: Frame, written: syntax.Node): Argument[] {
  if (written.kind === "array_literal" && written.type === null) {
    return written.elements.map((element) => ({ written: element, value: null }));
  }
  const tuple = check(frame, written);
  const { type } = tuple;
  if (type.kind !== "struct" || !type.isTuple) failExpected(written, "a tuple", type);
  const read = holdOperand(frame, tuple);
  return type.fields.map((_, index) => ({ written: null, value: partAt(read(), index, written) }));
}

export const compilerBuiltins: Handlers = {
  branchHint: hint("BranchHint"),
  setFloatMode: hint("FloatMode"),
  disableInstrumentation: doNothing,
  disableIntrinsics: doNothing,
  cImport: refuseC,
  cInclude: refuseC,
  cDefine: refuseC,
  cUndef: refuseC,
  frame: refuseAsync,
  Frame: refuseAsync,
  wasmMemorySize: refuseWasm,
  wasmMemoryGrow: refuseWasm,
  workItemId: refuseGpu,
  workGroupSize: refuseGpu,
  workGroupId: refuseGpu,
  inComptime: (frame, node) => constant(boolValue(frame.comptime !== null), node),
  breakpoint: (_, node) => builtinNode("breakpoint", types.void, node, []),
  frameAddress: (_, node) => builtinNode("frameAddress", types.usize, node, []),

  returnAddress(frame, node) {
    return frame.comptime === null
      ? builtinNode("returnAddress", types.usize, node, [])
      : usizeConstant(0, node);
  },

  errorReturnTrace(frame, node) {
    const { session } = frame;
    const type = optionalType(
      pointerType({ size: "one", child: session.builtinType("StackTrace") }),
    );
    const isTraced = session.options.mode === "Debug" && frame.comptime === null;
    return isTraced
      ? builtinNode("errorReturnTrace", type, node, [])
      : constant(optionalValue(type, null), node);
  },

  import(frame, node, expected) {
    const written = argumentOf(node, 0);
    const name = decodeByteString(evaluateString(frame, written, OPERAND_REASON));
    const { files } = frame.session;
    const { file } = frame.scope.namespace;
    if (!files.isZon(file, name, written)) {
      return typeConstant(files.import(file, name, written).owner, node);
    }
    return constant(
      importZon(frame, files.readData(file, name, written, "import"), expected, written),
      node,
    );
  },

  embedFile(frame, node) {
    const written = argumentOf(node, 0);
    const name = decodeByteString(
      evaluateString(frame, written, because("file path name must be comptime-known")),
    );
    if (name === "") fail(written, "file path name cannot be empty");
    const { session } = frame;
    const { text } = session.files.readData(frame.scope.namespace.file, name, written, "embed");
    return constant(stringLiteral(session, text), node);
  },

  compileError(frame, node) {
    const reason = because("compile error string must be comptime-known");
    return fail(node, evaluateString(frame, argumentOf(node, 0), reason));
  },

  compileLog(frame, node) {
    const parts = node.arguments.map((written) => {
      const operand = check(frame, written);
      const text = operand.kind === "constant" ? valueText(operand.value) : "[runtime value]";
      return `@as(${typeName(operand.type)}, ${text})`;
    });
    frame.session.compileLog.push(decodeByteString(parts.join(", ")));
    frame.session.compileLogSites.add(node);
    return nothing(node);
  },

  setEvalBranchQuota(frame, node) {
    frame.raiseQuota(
      Number(evaluateInteger(frame, argumentOf(node, 0), types.u32, OPERAND_REASON)),
    );
    return nothing(node);
  },

  setRuntimeSafety(frame, node) {
    const { value } = evaluateDefined(
      frame,
      argumentOf(node, 0),
      types.bool,
      OPERAND_REASON,
    ) as BoolValue;
    return frame.comptime === null
      ? { kind: "set_safety", type: types.void, span: node, enabled: value }
      : nothing(node);
  },

  prefetch(frame, node) {
    const pointer = check(frame, argumentOf(node, 0));
    if (pointer.type.kind !== "pointer") failExpected(pointer.span, "pointer type", pointer.type);
    evaluateDefined(
      frame,
      argumentOf(node, 1),
      frame.session.builtinType("PrefetchOptions"),
      OPERAND_REASON,
    );
    return nothing(node);
  },

  src(frame, node) {
    const { session, scope } = frame;
    const { file } = scope.namespace;
    const location = {
      module: encodeByteString(file.moduleName),
      file: encodeByteString(file.relativePath),
      fn_name: frame.function?.name ?? "",
      ...positionOf(node.file, node.start),
    };
    return constant(valueFromData(session, session.builtinType("SourceLocation"), location), node);
  },

  panic(frame, node) {
    const message = checkAs(
      frame,
      argumentOf(node, 0),
      pointerType({ size: "slice", child: types.u8, isConst: true }),
    );
    if (frame.comptime === null) return builtinNode("panic", types.noreturn, node, [message]);
    const text = message.kind === "constant" ? `: ${readString(message.value, node)}` : "";
    return fail(node, `encountered @panic at comptime${text}`);
  },

  trap(frame, node) {
    if (frame.comptime !== null) fail(node, "encountered @trap at comptime");
    return builtinNode("trap", types.noreturn, node, []);
  },

  call(frame, node) {
    const modifier = evaluateOption(frame, argumentOf(node, 0), "CallModifier");
    const calleeSpan = argumentOf(node, 1);
    const callee = check(frame, calleeSpan);
    const given = callArguments(frame, argumentOf(node, 2));
    return invoke(frame, {
      callee,
      arguments: given,
      span: node,
      calleeSpan,
      modifier,
      isMethod: false,
    });
  },
};
