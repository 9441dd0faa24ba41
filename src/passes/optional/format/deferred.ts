/** Placeholders that Zig code writes: a `format` method, or std's `printValue` for that value alone. */
import { functionType, pointerType, types } from "../../../check/model/intern.js";
import type { Call, Expression, Local } from "../../../check/model/nodes.js";
import type { FunctionInstance, Namespace } from "../../../check/model/program.js";
import type { EnumType, StructType, Type } from "../../../check/model/types.js";
import type { Value } from "../../../check/model/values.js";
import type { Span } from "../../../syntax/source.js";
import type { FunctionNode } from "../../../syntax/tree.js";
import { coerce, constant, readLocal, usizeConstant } from "../../../ir/build.js";
import { directCallee, forEachNode } from "../../../ir/walk.js";
import type { Count, Placeholder } from "./parse.js";

const ALIGNMENT_NAMES = { "<": "left", "^": "center", ">": "right" } as const;

/** The direct calls in a function's body, in order. */
export function callsIn(instance: FunctionInstance): (Call & { callee: FunctionInstance })[] {
  const calls: (Call & { callee: FunctionInstance })[] = [];
  if (instance.body === null) return calls;
  forEachNode(instance.body, (node) => {
    if (node.kind === "call" && directCallee(node) !== null)
      calls.push(node as (typeof calls)[number]);
  });
  return calls;
}

export function pointerTo(instance: FunctionInstance, span: Span): Expression {
  const type = functionType({
    parameters: instance.parameters.map((local) => ({
      type: local.type,
      isComptime: false,
      isNoalias: false,
    })),
    returnType: instance.returnType,
    callingConvention: "auto",
    isVariadic: false,
  });
  const { name, namespace } = instance;
  const declaration = { name, namespace, node: instance.node as FunctionNode, type, instance };
  const pointer = pointerType({ size: "one", child: type, isConst: true });
  return constant(
    { kind: "pointer", type: pointer, target: { kind: "function", type, declaration } },
    span,
  );
}

/** The `format` method that `{f}` calls, if it takes the value just as it is. */
export function formatMethod(printValue: FunctionInstance, value: Type): FunctionInstance | null {
  const [call, ...others] = callsIn(printValue);
  if (call === undefined || others.length > 0) return null;
  const [receiver, writer, ...rest] = call.callee.parameters;
  return receiver?.type === value &&
    writer?.type === printValue.parameters[0]!.type &&
    rest.length === 0
    ? call.callee
    : null;
}

/** The checker's instances count up from zero. */
const MADE_UP_ID = -1;

/**
 * `fn writeAny(writer, value) { return writer.printValue(options, value, depth); }`, for the call
 * of `printValue` that std makes for this placeholder. A width or precision that an argument
 * gives is a further parameter, of the types in `counts`.
 */
export function printValueWrapper(
  call: Call & { callee: FunctionInstance },
  placeholder: Placeholder,
  counts: readonly Type[],
  namespace: Namespace,
  wrappers: Map<string, FunctionInstance>,
): FunctionInstance {
  const printValue = call.callee;
  const shape = (count: Count): unknown =>
    typeof count === "object" && count !== null ? "argument" : count;
  const { fill, alignment, width, precision } = placeholder;
  const key = JSON.stringify([
    printValue.id,
    fill,
    alignment,
    shape(width),
    shape(precision),
    counts.map((type) => type.id),
  ]);
  const found = wrappers.get(key);
  if (found !== undefined) return found;

  const span: Span = printValue.node;
  const local = (name: string, type: Type): Local => ({ name, type, isConst: true, span });
  const [writerType, optionsType, ...rest] = printValue.parameters.map(({ type }) => type);
  const writer = local("writer", writerType!);
  // A value that exists only at comptime is part of the instance.
  const values = rest.slice(0, -1).map((type) => local("value", type));
  const countLocals: Local[] = [];
  const { fields } = optionsType as StructType;
  const countOption = (name: string, count: Count, type: Type): Expression | null => {
    if (count === null) return null;
    if (typeof count === "number") return coerce(usizeConstant(count, span), type);
    countLocals.push(local(name, counts[countLocals.length]!));
    return coerce(readLocal(countLocals.at(-1)!, span), type);
  };
  const option = (name: string, type: Type): Expression | null => {
    if (name === "width" || name === "precision") return countOption(name, placeholder[name], type);
    if (name === "fill")
      return fill === " "
        ? null
        : constant({ kind: "integer", type, value: BigInt(fill.charCodeAt(0)) }, span);
    const { value } = (type as EnumType).fields.find(
      (field) => field.name === ALIGNMENT_NAMES[alignment],
    )!;
    return alignment === ">" ? null : constant({ kind: "enum", type, value } satisfies Value, span);
  };
  const entries = ["width", "precision", "alignment", "fill"].map((name) => {
    const index = fields.findIndex((field) => field.name === name);
    const value = option(name, fields[index]!.type);
    return {
      index,
      value: value ?? constant(fields[index]!.defaultValue!, span),
      isDefault: value === null,
    };
  });
  const options: Expression = {
    kind: "aggregate",
    type: optionsType!,
    span,
    entries,
    inPlace: false,
  };
  const forwarded: Call = {
    ...call,
    arguments: [
      readLocal(writer, span),
      options,
      ...values.map((each) => readLocal(each, span)),
      { ...call.arguments.at(-1)! },
    ],
  };

  // The name of an instance ends in the types of its `anytype` parameters.
  const node = printValue.node as FunctionNode;
  const declared = node.parameters.filter(
    (parameter, index) => index === 0 || (parameter.type === null && values.length > 0),
  );
  const wrapper: FunctionInstance = {
    id: MADE_UP_ID - wrappers.size,
    name: "write",
    namespace,
    node: { ...node, parameters: declared },
    comptimeArguments: declared.map(() => null),
    parameters: [writer, ...values, ...countLocals],
    returnType: printValue.returnType,
    body: {
      kind: "block",
      type: types.noreturn,
      span,
      label: null,
      statements: [{ kind: "return", type: types.noreturn, span, value: forwarded }],
    },
  };
  wrappers.set(key, wrapper);
  return wrapper;
}
