/** Atomic operations. With one thread, the orderings only have to be valid. */
import { polled } from "../declarations/threads.js";
import type * as syntax from "../../syntax/tree.js";
import { coerce } from "../coercion/coerce.js";
import { fail, quoted } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { builtinNode, constant } from "../core/nodes.js";
import { integerValue, optionalValue } from "../core/values.js";
import { check, checkAs, evaluateType, knownValue } from "../evaluate.js";
import { arithmetic } from "../expressions/arithmetic.js";
import { valuesEqual } from "../expressions/comparison.js";
import { dereferencePlace, load, store } from "../expressions/places.js";
import { variableOf } from "../memory/allocations.js";
import { optionalType, pointerType } from "../model/intern.js";
import type { Constant, Expression } from "../model/nodes.js";
import type { Type } from "../model/types.js";
import { wrapInteger } from "../numeric/index.js";
import { pointerIn } from "../types/properties.js";
import { evaluateOption } from "../types/type-expressions.js";
import { extremeOf } from "./extrema.js";
import { type Handler, type Handlers, OPERAND_REASON, argumentOf } from "./shared.js";

const ORDERS = ["unordered", "monotonic", "acquire", "release", "acq_rel", "seq_cst"];

function checkOperands(
  frame: Frame,
  node: syntax.BuiltinCall,
  allowsFloat: boolean,
): [Type, Expression] {
  const written = argumentOf(node, 0);
  const type = evaluateType(frame, written);
  const isPacked = type.kind === "struct" && type.layout === "packed";
  const isScalar =
    ["bool", "integer", "enum", "error_set"].includes(type.kind) ||
    (allowsFloat && type.kind === "float");
  if (!isScalar && !isPacked && (pointerIn(type)?.size ?? "slice") === "slice") {
    const kinds = `bool, integer, ${allowsFloat ? "float, " : ""}enum, packed struct, or pointer type`;
    fail(written, `expected ${kinds}; found ${quoted(type)}`);
  }
  const pointer = check(frame, argumentOf(node, 1));
  const isVolatile = pointerIn(pointer.type)?.isVolatile ?? false;
  const allowsZero = pointerIn(pointer.type)?.allowsZero ?? false;
  const wanted = pointerType({
    size: "one",
    child: type,
    isConst: node.name === "atomicLoad",
    isVolatile,
    allowsZero,
  });
  return [type, coerce(frame, pointer, wanted)];
}

function orderAt(
  frame: Frame,
  node: syntax.BuiltinCall,
  index: number,
  refused: readonly string[],
): string {
  const order = evaluateOption(frame, argumentOf(node, index), "AtomicOrder");
  if (refused.includes(order)) {
    fail(
      argumentOf(node, index),
      `@${node.name} atomic ordering must not be ${refused.join(" or ")}`,
    );
  }
  return order;
}

function isComptimeMemory(pointer: Expression): boolean {
  return (
    pointer.kind === "constant" &&
    pointer.value.kind === "pointer" &&
    variableOf(pointer.value.target) !== null
  );
}

const checkExchange: Handler = (frame, node) => {
  const [type, pointer] = checkOperands(frame, node, false);
  const [wanted, next] = [
    checkAs(frame, argumentOf(node, 2), type),
    checkAs(frame, argumentOf(node, 3), type),
  ];
  const [success, failure] = [orderAt(frame, node, 4, []), orderAt(frame, node, 5, [])];
  if (success === "unordered")
    fail(argumentOf(node, 4), "success atomic ordering must be monotonic or stricter");
  if (failure === "unordered")
    fail(argumentOf(node, 5), "failure atomic ordering must be monotonic or stricter");
  if (ORDERS.indexOf(failure) > ORDERS.indexOf(success)) {
    fail(argumentOf(node, 5), "failure atomic ordering must be no stricter than success");
  }
  if (failure === "release" || failure === "acq_rel") {
    fail(argumentOf(node, 5), "failure atomic ordering must not be release or acq_rel");
  }
  const result = optionalType(type);
  if (!isComptimeMemory(pointer))
    return builtinNode("cmpxchg", result, node, [pointer, wanted, next]);
  const place = dereferencePlace(pointer, node);
  const found = knownValue(load(frame, place), OPERAND_REASON);
  const matches = valuesEqual(found, knownValue(wanted, OPERAND_REASON));
  if (matches) store(frame, place, next, node);
  return constant(optionalValue(result, matches ? null : found), node);
};

function modified(frame: Frame, operation: string, old: Constant, operand: Expression): Expression {
  const { span, type } = old;
  if (operation === "Xchg") return operand;
  if (operation === "Min" || operation === "Max") {
    return constant(
      extremeOf(
        operation === "Min" ? "min" : "max",
        old.value,
        knownValue(operand, OPERAND_REASON),
      ),
      span,
    );
  }
  const wraps = type.kind === "integer";
  const operators = {
    Add: wraps ? "+%" : "+",
    Sub: wraps ? "-%" : "-",
    And: "&",
    Nand: "&",
    Or: "|",
    Xor: "^",
  } as const;
  const result = arithmetic(
    frame,
    operators[operation as keyof typeof operators],
    old,
    operand,
    span,
  );
  if (operation !== "Nand" || type.kind !== "integer") return result;
  return arithmetic(
    frame,
    "^",
    result,
    constant(integerValue(type, wrapInteger(type, -1n)), span),
    span,
  );
}

export const atomicBuiltins: Handlers = {
  cmpxchgStrong: checkExchange,
  cmpxchgWeak: checkExchange,

  atomicLoad(frame, node) {
    const [, pointer] = checkOperands(frame, node, true);
    orderAt(frame, node, 2, ["release", "acq_rel"]);
    return load(frame, dereferencePlace(polled(frame, pointer, node), node));
  },

  atomicStore(frame, node) {
    const [type, pointer] = checkOperands(frame, node, true);
    const value = checkAs(frame, argumentOf(node, 2), type);
    orderAt(frame, node, 3, ["acquire", "acq_rel"]);
    return store(frame, dereferencePlace(pointer, node), value, node);
  },

  atomicRmw(frame, node) {
    const [type, pointer] = checkOperands(frame, node, true);
    const written = argumentOf(node, 2);
    const operation = evaluateOption(frame, written, "AtomicRmwOp");
    const operand = checkAs(frame, argumentOf(node, 3), type);
    if ((type.kind === "enum" || type.kind === "bool") && operation !== "Xchg") {
      fail(written, `@atomicRmw with ${type.kind} only allowed with .Xchg`);
    }
    if (type.kind === "float" && !["Xchg", "Add", "Sub", "Max", "Min"].includes(operation)) {
      fail(written, "@atomicRmw with float only allowed with .Xchg, .Add, .Sub, .Max, and .Min");
    }
    orderAt(frame, node, 4, ["unordered"]);
    if (!isComptimeMemory(pointer))
      return builtinNode("atomicRmw", type, node, [pointer, operand], operation);
    const place = dereferencePlace(pointer, node);
    const old = load(frame, place) as Constant;
    store(frame, place, modified(frame, operation, old, operand), node);
    return old;
  },
};
