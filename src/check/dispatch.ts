/** Sends each kind of syntax to the code that checks it. */
import type * as syntax from "../syntax/tree.js";
import { checkBuiltin } from "./builtins/index.js";
import { fail } from "./core/errors.js";
import type { Frame } from "./core/frame.js";
import { constant, typeConstant, unreachableNode } from "./core/nodes.js";
import { comptimeInteger, integerValue } from "./core/values.js";
import { checkFunctionType } from "./declarations/signature.js";
import { checkFlow } from "./evaluate.js";
import { checkAssembly } from "./expressions/assembly.js";
import { checkAssign } from "./expressions/assign.js";
import { checkCall } from "./expressions/call.js";
import { checkDestructure } from "./expressions/destructure.js";
import { checkEnumLiteral } from "./expressions/fields.js";
import { checkIdentifier } from "./expressions/identifiers.js";
import { checkArrayLiteral, checkStructLiteral } from "./expressions/literals.js";
import { checkBinary, checkUnary } from "./expressions/operators.js";
import { checkPlace, load } from "./expressions/places.js";
import { checkSlicing } from "./expressions/slicing.js";
import { checkVariable } from "./expressions/variables.js";
import { checkBlock, checkComptimeKeyword } from "./flow/blocks.js";
import { checkIf } from "./flow/conditions.js";
import { checkFor } from "./flow/for.js";
import { checkJump, checkReturn } from "./flow/jumps.js";
import { checkSwitch } from "./flow/switch.js";
import { checkCatch, checkTry } from "./flow/unwrapping.js";
import { checkWhile } from "./flow/while.js";
import { stringLiteral } from "./memory/strings.js";
import { errorSetType, types } from "./model/intern.js";
import type { Expression } from "./model/nodes.js";
import type { Type } from "./model/types.js";
import { parseFloatLiteral } from "./numeric/index.js";
import { checkContainer } from "./types/containers.js";
import { checkTypeExpression } from "./types/type-expressions.js";

const floatLiterals = new WeakMap<syntax.FloatLiteral, bigint>();

export function dispatch(frame: Frame, node: syntax.Node, expected: Type | null): Expression {
  switch (node.kind) {
    case "identifier":
      return checkIdentifier(frame, node);
    case "field":
    case "index":
    case "dereference":
    case "unwrap":
      return load(frame, checkPlace(frame, node));
    case "integer":
      return constant(integerValue(types.comptimeInt, node.value), node);
    case "binary":
      return checkBinary(frame, node, expected);
    case "call":
      return checkCall(frame, node, expected);
    case "builtin":
      return checkBuiltin(frame, node, expected);
    case "block":
      return checkBlock(frame, node, expected);
    case "variable":
      return checkVariable(frame, node);
    case "assign":
      return checkAssign(frame, node);
    case "if":
      return checkIf(frame, node, expected);
    case "return":
      return checkReturn(frame, node);
    case "enum_literal":
      return checkEnumLiteral(frame, node, expected);
    case "unary":
      return checkUnary(frame, node, expected);
    case "grouped":
      return checkFlow(frame, node.operand, expected);
    case "switch":
      return checkSwitch(frame, node, expected);
    case "character":
      return constant(comptimeInteger(node.value), node);
    case "string":
      return constant(stringLiteral(frame.session, node.value), node);
    case "float": {
      let value = floatLiterals.get(node);
      if (value === undefined) floatLiterals.set(node, (value = parseFloatLiteral(node.text)));
      return constant({ kind: "float", type: types.comptimeFloat, value }, node);
    }
    case "error_value":
      frame.session.errorNumber(node.name);
      return constant({ kind: "error", type: errorSetType([node.name]), name: node.name }, node);
    case "unreachable":
      if (frame.comptime !== null) fail(node, "reached unreachable code");
      return unreachableNode(node);
    case "try":
      return checkTry(frame, node, expected);
    case "catch":
      return checkCatch(frame, node, expected);
    case "comptime":
      return checkComptimeKeyword(frame, node, expected);
    case "destructure":
      return checkDestructure(frame, node);
    case "slice":
      return checkSlicing(frame, node);
    case "struct_literal":
      return checkStructLiteral(frame, node, expected);
    case "array_literal":
      return checkArrayLiteral(frame, node, expected);
    case "while":
      return checkWhile(frame, node, expected);
    case "for":
      return checkFor(frame, node, expected);
    case "break":
    case "continue":
      return checkJump(frame, node);
    case "assembly":
      return checkAssembly(frame, node);
    case "optional_type":
    case "error_union_type":
    case "error_set_type":
    case "array_type":
    case "pointer_type":
      return typeConstant(checkTypeExpression(frame, node), node);
    case "function":
      return typeConstant(checkFunctionType(frame, node), node);
    case "container":
      return typeConstant(checkContainer(frame, node), node);
    case "suspension":
      if (node.keyword === "nosuspend") return checkFlow(frame, node.operand!, expected);
      return fail(node, "async has not been implemented in the self-hosted compiler yet");
    case "defer":
    case "range":
    case "container_field":
    case "test":
      return fail(node, "expected expression");
  }
}
