/** Call syntax: finds the function and the receiver, then hands over to the call itself. */
import type { Note } from "../../syntax/diagnostic.js";
import type { Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { declaredHere, fail, note, quoted } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { settle } from "../core/trail.js";
import { asOperand, check } from "../evaluate.js";
import type { Expression } from "../model/nodes.js";
import type { FunctionType, Type } from "../model/types.js";
import { fieldIndexOf } from "../types/container-types.js";
import { innermostPayload, pointerIn } from "../types/properties.js";
import { type Argument, type Invocation, invoke } from "../calls/invoke.js";
import { findMember, literalOwner, namedPart, throughPointer, typeMember } from "./fields.js";
import { memberPlace } from "./identifiers.js";
import { type Place, addressOf, checkPlace, load, recheckForAddress } from "./places.js";

interface Callee {
  readonly callee: Expression;
  readonly receiver: Expression | null;
}

export function checkCall(frame: Frame, node: syntax.Call, expected: Type | null): Expression {
  const { callee, receiver } = checkCallee(frame, node.callee, expected);
  const given: Argument[] = node.arguments.map((written) => ({ written, value: null }));
  if (receiver !== null) given.unshift({ written: null, value: receiver });
  const call: Invocation = {
    callee,
    arguments: given,
    span: node,
    calleeSpan: node.callee,
    modifier: "auto",
    isMethod: receiver !== null,
  };
  return frame.session.options.dialect?.call(frame, node, call) ?? invoke(frame, call);
}

function checkCallee(frame: Frame, node: syntax.Node, expected: Type | null): Callee {
  if (node.kind === "enum_literal") {
    const owner = literalOwner(expected) ?? (expected && innermostPayload(expected));
    if (owner !== null) {
      return {
        callee: load(frame, typeMember(frame, owner, node.name, node, node)),
        receiver: null,
      };
    }
  }
  if (node.kind !== "field") return { callee: check(frame, node), receiver: null };
  const mark = frame.trail.length;
  const operand = (expression: Expression): Expression =>
    asOperand(frame, settle(frame, mark, expression));
  const outer = checkPlace(frame, node.operand);
  const object = throughPointer(frame, outer, node.operand);
  const { type } = object;
  const name = node.name.text;
  const hasField =
    (type.kind === "struct" || type.kind === "union") && fieldIndexOf(type, name) !== -1;
  const member =
    type.kind === "type" || (hasField && type.kind === "struct")
      ? null
      : findMember(frame, type, name, node);
  if (member === null) {
    if (type.kind !== "type" && !hasField) failNoMethod(outer.type, type, node, []);
    return {
      callee: operand(load(frame, namedPart(frame, object, name, node, node.name))),
      receiver: null,
    };
  }
  const callee = load(frame, memberPlace(member, node));
  const signature = pointerIn(callee.type)?.child ?? callee.type;
  const isMutating =
    signature.kind === "function" &&
    pointerIn(signature.parameters[0]?.type ?? type)?.isConst === false;
  const target =
    isMutating && object === outer ? recheckForAddress(frame, node.operand, object, mark) : object;
  const receiver =
    signature.kind === "function" ? receiverOf(frame, target, signature, node.operand) : null;
  if (receiver === null) {
    failNoMethod(outer.type, type, node, [note(member.node, `'${name}' is not a member function`)]);
  }
  return { callee, receiver: operand(receiver) };
}

function receiverOf(
  frame: Frame,
  object: Place,
  signature: FunctionType,
  span: Span,
): Expression | null {
  const first = signature.parameters[0];
  if (first === undefined) return null;
  if (first.type === null) return addressOf(frame, object, span);
  const pointer = pointerIn(first.type);
  const isSingle = pointer?.size === "one" || pointer?.size === "c";
  if (isSingle && pointer.child === object.type) return addressOf(frame, object, span);
  return innermostPayload(first.type) === object.type ? load(frame, object) : null;
}

function failNoMethod(written: Type, type: Type, node: syntax.FieldAccess, notes: Note[]): never {
  notes.unshift(...declaredHere(type));
  if (type.kind === "optional") notes.push(note(node, "consider using '.?', 'orelse' or 'if'"));
  if (type.kind === "error_union") notes.push(note(node, "consider using 'try', 'catch', or 'if'"));
  if (type.kind === "pointer" && written !== type) {
    notes.push(
      note(
        node,
        "method invocation only supports up to one level of implicit pointer dereferencing",
      ),
    );
    notes.push(note(node, "use '.*' to dereference pointer"));
  }
  fail(node, `no field or member function named '${node.name.text}' in ${quoted(type)}`, notes);
}
