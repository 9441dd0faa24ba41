/** Emits an expression for its value. Whatever needs statements adds them before the value is used. */
import type { Copy, Expression } from "../../check/model/nodes.js";
import type { Type } from "../../check/model/types.js";
import { isWrapper, representationKey } from "../../ir/forms.js";
import { directCallee, someNode } from "../../ir/walk.js";
import * as js from "../../output/build.js";
import type { Binding } from "../../output/tree.js";
import { CompileError } from "../../syntax/diagnostic.js";
import type { ByteString } from "../../syntax/source.js";
import { isStd } from "../emitter.js";
import { identifier, resultName } from "../names.js";
import { copyOf, UNSET } from "../support/operations.js";
import { emitAlignedAddress } from "./addresses.js";
import { emitAggregate } from "./aggregates.js";
import { emitBinary, emitUnary } from "./arithmetic.js";
import { DISCARD, type Body, type Code } from "./body.js";
import { emitBuiltin } from "./builtins.js";
import { emitCall } from "./calls.js";
import { emitComparison, emitLogical } from "./comparisons.js";
import { emitConstant } from "./constants.js";
import { convert, convertForm } from "./convert.js";
import { emitInto, emitThroughVariable } from "./destinations.js";
import { emitCatch, emitOrElse, emitTry } from "./guards.js";
import { emitIntrinsic } from "./intrinsics.js";
import { emitPlace } from "./places.js";
import { emitSlicing } from "./slicing.js";

const STATEMENT_KINDS = new Set([
  "block",
  "sequence",
  "while",
  "for",
  "switch",
  "try",
  "return",
  "break",
  "continue",
  "declare",
  "assign",
  "destructure",
]);

/** Whether the node is likely to become one expression, with no statements. Only looks depend on it. */
export function looksPlain(node: Expression): boolean {
  return !someNode(
    node,
    (each) =>
      STATEMENT_KINDS.has(each.kind) ||
      each.type.kind === "noreturn" ||
      (each.kind === "if" &&
        (each.otherwise === null || each.condition.operand.type.kind === "error_union")),
  );
}

/** Says what the node's value is for, such as a field, which is the best name for a temporary. */
export function notePurpose(body: Body, node: Expression, name: ByteString | null): void {
  if (name === null || /^(\d|_$|self$|.$)/.test(name)) return;
  if (node.kind === "local" || node.kind === "constant") return;
  for (const local of body.locals.keys()) if (local.name === name) return;
  body.purposes.set(node, identifier(name));
  if (
    node.kind === "coerce" ||
    node.kind === "try" ||
    node.kind === "catch" ||
    node.kind === "orelse"
  )
    notePurpose(body, node.operand, name);
}

/** A name for a temporary that holds the node's value. */
export function nameFor(body: Body, node: Expression): string {
  const purpose = body.purposes.get(node);
  if (purpose !== undefined) return purpose;
  switch (node.kind) {
    case "call": {
      const callee = directCallee(node);
      const payload = isWrapper(node.type)
        ? "child" in node.type
          ? node.type.child
          : node.type.payload
        : node.type;
      return resultName(
        callee?.name ?? nameFor(body, node.callee as Expression),
        payload.kind !== "void",
      );
    }
    case "local":
      return node.local.name === null ? "value" : `${identifier(node.local.name)}Value`;
    case "global":
      return `${identifier(node.global.name)}Value`;
    case "field":
      return "fields" in node.base.type && !/^\d/.test(node.base.type.fields[node.index]!.name)
        ? identifier(node.base.type.fields[node.index]!.name)
        : "value";
    case "element":
      return "element";
    case "copy":
    case "try":
    case "coerce":
    case "catch":
    case "orelse":
      return nameFor(body, node.operand);
    case "unwrap":
      return nameFor(body, node.base);
    case "dereference":
      return nameFor(body, node.pointer);
    case "address":
      return nameFor(body, node.place);
    case "slice":
      return "part";
    case "intrinsic":
      return node.name === "template" ? "printed" : "value";
    default:
      return "value";
  }
}

export function refuse(body: Body, node: Expression, cause: string): Code {
  const message = `zig2ts cannot translate this: ${cause}`;
  if (body.emitter.keepGoing) return js.helper("panic", js.string(message));
  // Inside std, what helps is the author's own call that leads there.
  for (let instance = body.instance; instance !== null && isStd(instance.namespace.file);) {
    const call = body.lowered.reachable.firstCalls.get(instance);
    if (call !== undefined && !isStd(call.caller.namespace.file)) {
      throw new CompileError(call.span, message, [{ span: node.span, message: "reached here" }]);
    }
    instance = call?.caller ?? null;
  }
  throw new CompileError(node.span, message);
}

function dispatch(body: Body, node: Expression, name: Binding | null): Code {
  switch (node.kind) {
    case "constant":
      return emitConstant(body, node, body.isWide(node));
    case "local":
    case "global":
    case "dereference":
    case "field":
    case "element":
    case "unwrap":
      return emitPlace(body, node).read();
    case "address":
      return emitAlignedAddress(body, node);
    case "slice":
      return emitSlicing(body, node);
    case "unary":
      return emitUnary(body, node);
    case "binary":
      return emitBinary(body, node);
    case "comparison":
      return emitComparison(body, node);
    case "logical":
      return emitLogical(body, node);
    case "coerce": {
      const { operand } = node;
      return convert(
        body,
        {
          code: emitValue(body, operand),
          type: operand.type,
          wide: body.isWide(operand),
          node: operand,
        },
        node.type,
        body.isWide(node),
      );
    }
    case "copy":
      return emitCopy(body, node, body.isWide(node));
    case "builtin":
      return emitBuiltin(body, node);
    case "intrinsic":
      return emitIntrinsic(body, node);
    case "unsupported":
      return refuse(body, node, node.cause);
    case "aggregate":
      return emitAggregate(body, node);
    case "call":
      return emitCall(body, node);
    case "try":
      return emitTry(body, node, name);
    case "catch":
      return emitCatch(body, node, name);
    case "orelse":
      return emitOrElse(body, node, name);
    case "sequence":
      for (const effect of node.effects) emitInto(body, effect, DISCARD);
      return convertForm(
        body,
        emitValue(body, node.result, name),
        node.type,
        body.isWide(node.result),
        body.isWide(node),
      );
    default:
      if (node.type.kind !== "void" && node.type.kind !== "noreturn")
        return emitThroughVariable(body, node);
      emitInto(body, node, DISCARD);
      return node.type.kind === "void" ? js.UNDEFINED : UNSET;
  }
}

/** What JavaScript returns may be a literal with the right fields, which has no `clone`. */
function emitCopy(body: Body, { operand, type }: Copy, wide: boolean): Code {
  return copyOf(body.emitter, emitAs(body, operand, wide), type, wide, operand.kind === "call");
}

/** If the value has to be held in a constant anyway, that constant is `name`. */
export function emitValue(body: Body, node: Expression, name: Binding | null = null): Code {
  const code = dispatch(body, node, name);
  if (code.kind === "call" || code.kind === "new" || code.kind === "template")
    code.span ??= node.span;
  return code;
}

/** The value, with its `usize` in the given form. */
export function emitAs(
  body: Body,
  node: Expression,
  wide: boolean,
  name: Binding | null = null,
): Code {
  if (node.kind === "constant") return emitConstant(body, node, wide);
  if (node.kind === "copy") return emitCopy(body, node, wide);
  return convertForm(body, emitValue(body, node, name), node.type, body.isWide(node), wide);
}

/**
 * Emits operands from left to right. If one adds statements, those before it that could be affected
 * are put in constants first:
 *
 *     f(next(), try g())   →   const a = next(); const b = g(); if (isError(b)) return b; f(a, b)
 */
export function emitOperands(
  body: Body,
  nodes: readonly Expression[],
  emit: (node: Expression, index: number) => Code = (node) => emitAs(body, node, body.isWide(node)),
): Code[] {
  const marks: number[] = [];
  const codes = nodes.map((node, index) => {
    const code = emit(node, index);
    marks.push(body.statements.length);
    return code;
  });
  const end = marks.at(-1) ?? 0;
  const lastWithStatements = marks.indexOf(end);
  for (let index = lastWithStatements - 1; index >= 0; index--) {
    const node = nodes[index]!;
    if (
      body.isSettled(codes[index]!) ||
      body.lowered.order.commutes(node, nodes.slice(index + 1, lastWithStatements + 1))
    )
      continue;
    const binding = js.temporary(nameFor(body, node));
    body.statements.splice(marks[index]!, 0, {
      ...body.constant(binding, codes[index]!, () => body.typeOf(node)),
      span: node.span,
    });
    codes[index] = js.reference(binding);
  }
  return codes;
}

/** Whether a value of one type is, unchanged, a value of the other. */
export function isHeldAlike(from: Type, to: Type): boolean {
  return from === to || representationKey(from) === representationKey(to);
}
