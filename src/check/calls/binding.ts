/** Binds a call's arguments to the parameters, whose types may depend on the earlier ones. */
import type { Note } from "../../syntax/diagnostic.js";
import { addNote, note } from "../core/errors.js";
import { Frame, type Reason, because } from "../core/frame.js";
import type { Scope } from "../core/scope.js";
import type { DeclaredFunction } from "../declarations/function.js";
import type { Header } from "../declarations/instance.js";
import { rejectMutableMemory } from "../declarations/references.js";
import { validateParameterType, validateReturnType } from "../declarations/signature.js";
import { TYPE_REASON, evaluateType, failNotKnown } from "../evaluate.js";
import { findMutableMemory } from "../memory/allocations.js";
import { errorUnionType } from "../model/intern.js";
import type { Expression, Local } from "../model/nodes.js";
import { isComptimeOnly, valueKey } from "../model/queries.js";
import type { ErrorSetType, ErrorUnionType, Type } from "../model/types.js";
import type { Value } from "../model/values.js";
import type * as syntax from "../../syntax/tree.js";
import { validateErrorPayload } from "../types/type-expressions.js";
import { type Invocation, checkArgument } from "./invoke.js";

const COMPTIME_TYPE = because(
  "argument to parameter with comptime-only type must be comptime-known",
);

function comptimeParameter(parameter: syntax.Parameter): Reason {
  const declared = (): Note[] => [note(parameter, "parameter declared comptime here")];
  return because("argument to comptime parameter must be comptime-known", null, declared);
}

export class Binding {
  readonly declaration: DeclaredFunction;
  /** Why the whole call is evaluated at comptime, if it is. */
  readonly reason: Reason | null;
  scope: Scope;
  /** For each parameter, its value if that is fixed. */
  readonly values: (Value | null)[] = [];
  readonly runtimeArguments: Expression[] = [];
  private readonly locals: Local[] = [];
  private readonly operands: Expression[] = [];
  private readonly caller: Frame;
  private readonly call: Invocation;

  /** With a `reason` every argument is fixed; in an inline call, every comptime-known one. */
  constructor(
    caller: Frame,
    declaration: DeclaredFunction,
    call: Invocation,
    reason: Reason | null,
    isInline: boolean,
  ) {
    this.declaration = declaration;
    this.reason = reason;
    this.caller = caller;
    this.call = call;
    this.scope = declaration.namespace.scope;
    const { parameters } = declaration.type;
    const { dialect } = caller.session.options;
    for (let index = 0; index < parameters.length; index++) {
      const written = declaration.node.parameters[index]!;
      let { type } = parameters[index]!;
      // A coercion of the function may have given a generic parameter a type.
      if (call.callee.type.kind === "function") type ??= call.callee.type.parameters[index]!.type;
      if (type === null && written.type !== null) {
        type = this.evaluateInHeader(written.type);
        validateParameterType(type, written);
      }
      let needed = reason;
      if (needed === null && written.isComptime) needed = comptimeParameter(written);

      const outer = caller.comptime;
      caller.comptime ??= needed;
      const operand = checkArgument(caller, call.arguments[index]!, type, written.type);
      caller.comptime = outer;
      if (needed === null && isComptimeOnly(operand.type)) needed = COMPTIME_TYPE;
      if (operand.kind === "constant" && dialect?.isComptimeArgument(operand.type))
        needed ??= COMPTIME_TYPE;
      if (needed !== null && operand.kind !== "constant") failNotKnown(operand.span, needed);
      this.bind(written, operand, needed !== null || isInline);
    }
  }

  private bind(written: syntax.Parameter, operand: Expression, mayFix: boolean): void {
    const name = written.name?.text ?? null;
    this.operands.push(operand);
    if (mayFix && operand.kind === "constant") {
      this.values.push(operand.value);
      if (name !== null) this.scope = this.scope.withValue(name, operand.value);
      return;
    }
    const local = { name, type: operand.type, isConst: true, span: written.name ?? written };
    this.values.push(null);
    this.locals.push(local);
    this.runtimeArguments.push(operand);
    if (name !== null) this.scope = this.scope.withLocal(name, local);
  }

  private evaluateInHeader(node: syntax.Node): Type {
    const { session, unit } = this.caller;
    const frame = new Frame(session, unit, this.declaration.name, this.scope, TYPE_REASON);
    try {
      return evaluateType(frame, node);
    } catch (error) {
      addNote(error, this.call.span, "generic function instantiated here");
      throw error;
    }
  }

  /** Equal for calls that may share an instance or a result. */
  get key(): string {
    let key = "";
    for (const [index, value] of this.values.entries()) {
      key += value === null ? `;R${this.operands[index]!.type.id}` : `;${valueKey(value)}`;
    }
    return key;
  }

  /** A call that can see a comptime variable may depend on it, or change it. */
  get touchesMutableMemory(): boolean {
    return this.values.some((value) => value !== null && findMutableMemory(value) !== null);
  }

  rejectMutableArguments(): void {
    this.values.forEach(
      (value, at) => value && rejectMutableMemory(value, this.operands[at]!.span),
    );
  }

  /** The same call with every argument fixed, once its return type has proved comptime-only. */
  atComptime(reason: Reason): Binding {
    const given = this.operands.map((value) => ({ written: null, value }));
    return new Binding(
      this.caller,
      this.declaration,
      { ...this.call, arguments: given },
      reason,
      false,
    );
  }

  returnType(inferErrors: () => ErrorSetType): Type {
    const { node, type } = this.declaration;
    if (type.returnType !== null) {
      if (!node.infersErrors) return type.returnType;
      return errorUnionType(inferErrors(), (type.returnType as ErrorUnionType).payload);
    }
    const written = this.evaluateInHeader(node.returnType);
    validateReturnType(written, node.returnType);
    if (!node.infersErrors) return written;
    validateErrorPayload(written, node.returnType);
    return errorUnionType(inferErrors(), written);
  }

  header(returnType: Type): Header {
    return {
      scope: this.scope,
      parameters: this.locals,
      comptimeArguments: this.values,
      returnType,
    };
  }
}
