/** Builds the texts, parts and operands of a template from a format string and its arguments. */
import { pointerType, types } from "../../../check/model/intern.js";
import type { Call, Expression } from "../../../check/model/nodes.js";
import type { FunctionInstance, Namespace } from "../../../check/model/program.js";
import type { ByteString } from "../../../syntax/source.js";
import { coerce, constant } from "../../../ir/build.js";
import type { FormatArguments } from "./arguments.js";
import { formatMethod, pointerTo, printValueWrapper } from "./deferred.js";
import type { Count, FormatString, Placeholder } from "./parse.js";
import { constantText, planOfList } from "./styles.js";
import type { Style, TemplatePart } from "../../../ir/template.js";

export interface Contents {
  readonly texts: ByteString[];
  readonly parts: TemplatePart[];
  readonly operands: Expression[];
}

/** std's own call for each placeholder, and where the functions that wrap such calls belong. */
export interface Fallback {
  readonly calls: readonly (Call & { callee: FunctionInstance })[];
  readonly namespace: Namespace;
  readonly wrappers: Map<string, FunctionInstance>;
}

export const textType = pointerType({ size: "slice", child: types.u8, isConst: true });

/** The positions of the arguments that a placeholder reads, in the order of its operands. */
export function argumentsOf({ argument, width, precision }: Placeholder): number[] {
  return [
    argument,
    ...[width, precision].flatMap((count) =>
      typeof count === "object" && count !== null ? [count.argument] : [],
    ),
  ];
}

/** Puts a comptime-known width or precision in place. */
function settle(count: Count, args: FormatArguments): Count {
  if (count === null || typeof count === "number") return count;
  const node = args.at(count.argument);
  if (node.kind !== "constant") return count;
  const value = node.value.kind === "payload" ? node.value.payload : node.value;
  return value.kind === "integer" ? Number(value.value) : value.kind === "null" ? null : count;
}

function optionsOf(
  { fill, alignment, width, precision }: Placeholder,
  isSigned: boolean,
): ByteString[] {
  const pieces = [""];
  const add = (text: ByteString, count: Count): void => {
    if (count === null) return;
    pieces[pieces.length - 1] += typeof count === "number" ? `${text}${count}` : text;
    if (typeof count !== "number") pieces.push("");
  };
  add(`${fill === " " ? "" : fill}${alignment}${isSigned ? "+" : ""}`, width);
  add(".", precision);
  return pieces;
}

/** The value as std prints it: a pointer to an array as a slice, and a `comptime_int` as a word. */
function materialize(value: Expression, specifier: ByteString): Expression | null {
  const { type: given } = value;
  if (given.kind === "pointer" && given.size === "one" && given.child.kind === "array") {
    return coerce(value, pointerType({ size: "slice", child: given.child.child, isConst: true }));
  }
  if (value.kind !== "constant" || value.value.kind !== "integer" || given.kind !== "comptime_int")
    return value;
  const number = value.value.value;
  if (number < -(2n ** 63n) || number >= 2n ** 64n) return null;
  const type =
    specifier === "c" || specifier === "u" ? types.u32 : number < 0n ? types.isize : types.usize;
  return constant({ kind: "integer", type, value: number }, value.span);
}

/** `std.options.fmt_max_depth`, which std passes last to `printValue`. */
function maxDepthOf(call: Call): number {
  const last = call.arguments.at(-1);
  return last?.kind === "constant" && last.value.kind === "integer" ? Number(last.value.value) : 0;
}

export function buildContents(
  format: FormatString,
  args: FormatArguments,
  fallback: Fallback,
): Contents {
  const contents: Contents = { texts: [format.texts[0]!], parts: [], operands: [] };
  const { texts, parts, operands } = contents;
  const addPart = (
    style: Style,
    values: readonly Expression[],
    options: ByteString[] = [""],
    text = "",
    depth = 0,
  ): void => {
    parts.push({ style, operandCount: values.length, options, text, depth });
    operands.push(...values);
    texts.push("");
  };

  const addPlaceholder = (placeholder: Placeholder, call: Fallback["calls"][number]): void => {
    const [value, ...counts] = argumentsOf(placeholder).map((position) => args.at(position)) as [
      Expression,
      ...Expression[],
    ];
    const hasOptions = placeholder.width !== null || placeholder.precision !== null;
    if (counts.every(({ type }) => type.kind === "integer")) {
      const isNamed =
        value.kind === "constant" && value.origin !== null && value.type.kind !== "comptime_float";
      const text =
        value.kind === "constant" && !isNamed ? constantText(value.value, placeholder) : null;
      if (text !== null && placeholder.width === null && counts.length === 0)
        return void (texts[texts.length - 1] += text);
      if (text !== null) return addPart("text", counts, optionsOf(placeholder, false), text);

      const operand = materialize(value, placeholder.specifier);
      const maxDepth = counts.length === 0 ? maxDepthOf(call) : 0;
      const plan = operand && planOfList(placeholder.specifier, operand.type, hasOptions, maxDepth);
      if (operand && plan) {
        if (plan.depth === 0) texts[texts.length - 1] += plan.prefix;
        return addPart(
          plan.style,
          [operand, ...counts],
          optionsOf(placeholder, plan.isSigned),
          plan.prefix,
          plan.depth,
        );
      }
    }
    const method =
      placeholder.specifier === "f" && counts.length === 0
        ? formatMethod(call.callee, value.type)
        : null;
    if (method !== null) return addPart("by", [pointerTo(method, value.span), value]);
    const wrapper = printValueWrapper(
      call,
      placeholder,
      counts.map(({ type }) => type),
      fallback.namespace,
      fallback.wrappers,
    );
    const takesValue = wrapper.parameters.length > 1 + counts.length;
    addPart("with", [pointerTo(wrapper, value.span), ...(takesValue ? [value] : []), ...counts]);
  };

  format.placeholders.forEach((written, index) => {
    addPlaceholder(
      {
        ...written,
        width: settle(written.width, args),
        precision: settle(written.precision, args),
      },
      fallback.calls[index]!,
    );
    texts[texts.length - 1] += format.texts[index + 1]!;
  });
  return contents;
}
