/**
 * The wrapper of a public function. One that takes and gives only numbers checks them in line; any
 * other goes through a `Call`:
 *
 *     return zig_average(checkInteger(a, 0, 255, "u8", "average(a)"), …);
 *
 *     const call = new Call("pack");
 *     return call.result(asBinaryOrError, zig_pack(allocator, call.argument(asU16Slice, values, "values")));
 */
import type { FunctionInstance } from "../check/model/program.js";
import { isPacked, isBoxed } from "../ir/forms.js";
import * as js from "../output/build.js";
import type { Expression, FunctionBody, Parameter, Statement } from "../output/tree.js";
import { documentation, type Context, type Mapping } from "./context.js";
import { mappingOf, resultMapping } from "./mappings.js";
import type { Place } from "./places.js";
import { errorNamesOf } from "./scalars.js";
import { plainParameters, type PlainParameter } from "./signatures.js";

/** The class that a function is a method of. */
export interface Receiver {
  readonly converter: Expression;
  readonly key: string;
  /** The method is `deinit`, after which the instance may not be used. */
  readonly disposes: boolean;
}

export interface Wrapper {
  readonly definition: FunctionBody;
  readonly comments: Statement[];
}

/** A longer list would bury the author's own words. */
const MOST_ERRORS_IN_A_LINE = 6;

function commentsFor(context: Context, { node, returnType }: FunctionInstance): Statement[] {
  const lines = context.translated.documentationAt(node);
  const names = returnType.kind === "error_union" ? errorNamesOf(returnType.errorSet) : [];
  if (names === null) lines.push(" @throws {ZigFailure} with any `code`");
  for (let start = 0; names !== null && start < names.length; start += MOST_ERRORS_IN_A_LINE) {
    const some = names.slice(start, start + MOST_ERRORS_IN_A_LINE).join(", ");
    const more = start + MOST_ERRORS_IN_A_LINE < names.length ? "," : "";
    lines.push(`${start === 0 ? " @throws {ZigFailure}" : "  "} ${some}${more}`);
  }
  return documentation(lines);
}

function parametersOf(
  context: Context,
  instance: FunctionInstance,
  place: Place,
  from: number,
): PlainParameter[] {
  const { node, comptimeArguments } = instance;
  const declared =
    node.kind === "function" ? node.parameters.filter((_, index) => !comptimeArguments[index]) : [];
  const parameters = instance.parameters.map(({ name, type }, index) => ({
    name,
    type,
    wide: context.translated.isWideParameter(instance, index),
    written: declared[index]?.type ?? null,
  }));
  return plainParameters(context, parameters.slice(from), place);
}

/** Only those at the end of the list can be left out. */
function declareParameters(passed: readonly PlainParameter[]): Parameter[] {
  const fallbacks = passed.map(({ mapping }) => mapping.fallback?.());
  const lastNeeded = fallbacks.lastIndexOf(undefined);
  return passed.map(({ name, mapping }, index) => ({
    binding: js.binding(name),
    type: mapping.input(),
    fallback: index > lastNeeded ? fallbacks[index] : undefined,
  }));
}

function receiverOf(
  context: Context,
  instance: FunctionInstance,
  { converter, key }: Receiver,
): Expression {
  const { type } = instance.parameters[0]!;
  const own = context.translated.typeOf(type, false);
  // An instance holds a packed struct in a cell, since that is only a number.
  const isInCell = isPacked(type);
  const isKept = type.kind === "pointer" && !type.isConst;
  const pointer: Expression = {
    kind: "call",
    callee: js.member(converter, "receiver"),
    typeArguments: [isInCell ? js.preludeType("Pointer", own) : own],
    arguments: [js.literal("this"), js.string(key), ...(isKept ? [js.TRUE] : [])],
  };
  return isInCell ? js.member(pointer, "value") : pointer;
}

/** The result of a function that needs no `Call`, or null if it does. */
function directResult(
  context: Context,
  instance: FunctionInstance,
  place: Place,
): ((call: Expression) => Expression) | null {
  const { returnType } = instance;
  const isFallible = returnType.kind === "error_union" && !isBoxed(returnType);
  const payload: Mapping = mappingOf(context, isFallible ? returnType.payload : returnType, place);
  if (payload.isUnchanged !== true) return null;
  return (call) => {
    // Any call may write to a writer that an earlier one kept.
    const done = context.translated.hasAdapter("sink")
      ? js.helper("withWritersFlushed", call)
      : call;
    const value = isFallible ? js.helper("unwrap", done) : done;
    return place.wide ? js.cast(value, payload.output()) : value;
  };
}

/** `place` has the function's names, of which messages use the first. */
export function wrapFunction(
  context: Context,
  instance: FunctionInstance,
  place: Place,
  receiver: Receiver | null,
): Wrapper {
  const { translated } = context;
  const path = place.paths[0]!;
  const all = parametersOf(context, instance, place, receiver === null ? 0 : 1);
  const passed = all.filter(({ role }) => role === "passed");
  const parameters = declareParameters(passed);
  const resultPlace = { ...place, wide: translated.isWideResult(instance) };
  const result = resultMapping(context, instance.returnType, resultPlace);
  const direct = passed.every(({ mapping }) => mapping.check !== undefined)
    ? directResult(context, instance, resultPlace)
    : null;
  const call = js.temporary("call");
  const values = all.map((parameter, index): Expression => {
    const { name, mapping, role } = parameter;
    if (role === "supplied") return mapping.supply!();
    if (role === "length")
      return js.method(
        js.reference(call),
        "length",
        mapping.converter(),
        js.string(all[index - 1]!.name),
      );
    const given = js.reference(parameters[passed.indexOf(parameter)]!.binding);
    if (direct !== null) return mapping.check!(given, js.string(`${path}(${name})`));
    const value = js.method(
      js.reference(call),
      "argument",
      mapping.converter(),
      given,
      js.string(name),
    );
    // The function may have been translated as a method of this argument.
    const { type } = instance.parameters[0]!;
    const isSelf = index === 0 && receiver === null && translated.isMethod(instance);
    return isSelf ? js.cast(value, translated.typeOf(type, false)) : value;
  });
  if (receiver !== null) values.unshift(receiverOf(context, instance, receiver));
  const inner = translated.call(instance, values);
  let outcome =
    direct?.(inner) ?? js.method(js.reference(call), "result", result.converter(), inner);
  if (receiver?.disposes === true)
    outcome = js.method(receiver.converter, "dispose", js.literal("this"), js.arrow([], outcome));
  const gives = result.output();
  const isVoid = gives.kind === "keyword" && gives.text === "void";
  const body = [
    ...(direct === null
      ? [js.variable("const", call, js.construct(js.prelude("Call"), js.string(path)))]
      : []),
    isVoid ? js.run(outcome) : js.returns(outcome),
  ];
  return {
    definition: { parameters, result: gives, body },
    comments: commentsFor(context, instance),
  };
}
