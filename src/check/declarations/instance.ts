/** A function with its comptime arguments fixed, whose body is checked once, for run time. */
import { CompileError } from "../../syntax/diagnostic.js";
import { type ByteString, encodeByteString, type Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { coerce } from "../coercion/coerce.js";
import { addNote, fail, note, quoted, settledErrors } from "../core/errors.js";
import { Frame } from "../core/frame.js";
import { builtinNode, constant, diverges, nothing } from "../core/nodes.js";
import type { Scope } from "../core/scope.js";
import { holdsUnavailable, isUnavailable } from "../core/unavailable.js";
import { stringLiteral } from "../memory/strings.js";
import { Unit } from "../core/unit.js";
import { checkSealed } from "../evaluate.js";
import { statementsOf } from "../flow/blocks.js";
import type { Arrival } from "../flow/join.js";
import { errorUnionType, pointerType, types } from "../model/intern.js";
import type { Block, Expression, Local } from "../model/nodes.js";
import type { FunctionInstance } from "../model/program.js";
import type { FunctionType, Type } from "../model/types.js";
import type { Value } from "../model/values.js";
import { InferredErrorSet } from "../types/error-sets.js";
import type { ContainerNamespace } from "./namespace.js";
import { referenceBody } from "./references.js";
import { validateForeignSignature } from "./signature.js";

export interface Header {
  /** The function's container, with the parameters bound. */
  readonly scope: Scope;
  readonly parameters: readonly Local[];
  readonly comptimeArguments: readonly (Value | null)[];
  readonly returnType: Type;
}

let lastInstanceId = 0;

export class Instance implements FunctionInstance {
  readonly id = ++lastInstanceId;
  readonly name: ByteString;
  readonly namespace: ContainerNamespace;
  readonly node: syntax.FunctionNode | syntax.Test;
  readonly comptimeArguments: readonly (Value | null)[];
  readonly parameters: readonly Local[];
  readonly unit: Unit;
  returnType: Type;
  /** The first call of a generic instance, which its errors point back to. */
  instantiatedAt: Span | null = null;
  /** The result of an inline call when it is comptime-known; the body then returns nothing. */
  knownResult: Value | null = null;
  /** Whether an inline call does anything at run time. */
  hasWork = true;
  /** Whether an inline call never returns, whatever its declared type. */
  diverges = false;
  requestedQuota = 0;
  inlinedBy: Unit | null = null;
  state: "waiting" | "running" | "done" = "waiting";
  private readonly scope: Scope;
  private readonly type: FunctionType | null;
  private checkedBody: Block | null = null;
  private failure: CompileError | null = null;

  constructor(
    namespace: ContainerNamespace,
    node: syntax.FunctionNode | syntax.Test,
    name: ByteString,
    header: Header,
    type: FunctionType | null,
  ) {
    this.name = name;
    this.namespace = namespace;
    this.node = node;
    this.comptimeArguments = header.comptimeArguments;
    this.parameters = header.parameters;
    this.returnType = header.returnType;
    this.scope = header.scope;
    this.type = type;
    this.unit = new Unit(
      name,
      () => {
        this.ensureChecked(null);
        if (this.checkedBody !== null)
          referenceBody(namespace.session, this.unit, this.checkedBody);
      },
      node,
    );
  }

  get body(): Block | null {
    // Resolving a field's default after checking has ended may queue the function and no more.
    if (!this.unit.isQueued || this.state === "waiting") {
      const { session } = this.namespace;
      session.reference(null, this.unit, null);
      session.drain();
    }
    return this.unit.failure === null ? this.checkedBody : null;
  }

  /** Throws if the body has an error. Does nothing while the body is being checked. */
  ensureChecked(span: Span | null): void {
    if (this.failure !== null) throw this.failure;
    if (this.state !== "waiting") return;
    const { session } = this.namespace;
    try {
      session.within(this.unit, span, () => {
        if (this.type !== null)
          validateForeignSignature(this.type, this.node as syntax.FunctionNode);
        this.checkBody(new Frame(session, this.unit, this.name, this.scope, null), null);
      });
    } catch (error) {
      if (error instanceof CompileError) {
        const site = this.instantiatedAt;
        if (site !== null) addNote(error, site, "generic function instantiated here");
        if (this.deferFault(error)) return;
        settledErrors.add((this.failure = error));
      }
      throw error;
    }
  }

  /** Makes the body a panic, if the options allow that for the error. Its callers then still compile. */
  private deferFault(error: CompileError): boolean {
    const { session } = this.namespace;
    const { toleratesFaults, defersUnavailable, onWarning } = session.options;
    const { span, message } = error.diagnostic;
    if (toleratesFaults === true) session.report(new Unit(""), error);
    else if (defersUnavailable !== true || !isUnavailable(message)) return false;
    // With such a signature it could not even be declared.
    else if (holdsUnavailable([this.returnType, ...this.parameters.map(({ type }) => type)]))
      return false;
    else
      onWarning?.({ span, message: `${message}; a function that needs it panics if it is called` });
    const text = stringLiteral(
      session,
      `'${this.name}' does not compile: ${encodeByteString(message)}`,
    );
    const frame = new Frame(session, this.unit, this.name, this.scope, null);
    const slice = pointerType({ size: "slice", child: types.u8, isConst: true });
    const panic = builtinNode("panic", types.noreturn, this.node, [
      coerce(frame, constant(text, this.node), slice),
    ]);
    this.checkedBody = {
      kind: "block",
      type: types.noreturn,
      span: this.node,
      label: null,
      statements: statementsOf(panic, this.node),
    };
    return true;
  }

  /** An inline call is checked where it is made, and spends its caller's quota. */
  checkInline(caller: Frame): { body: Block; returns: Arrival[] } {
    const frame = new Frame(caller.session, caller.unit, this.name, this.scope, null);
    frame.region = caller.region;
    this.inlinedBy = caller.unit;
    const returns: Arrival[] = [];
    this.checkBody(frame, returns);
    return { body: this.checkedBody!, returns };
  }

  private checkBody(frame: Frame, returns: Arrival[] | null): void {
    const { node, returnType, name, comptimeArguments } = this;
    const inferred =
      node.kind === "function" && node.infersErrors ? inferredSetOf(returnType) : null;

    frame.function = {
      node,
      name,
      returnType,
      comptimeArguments,
      isComptimeCall: false,
      type: this.type,
      returns,
    };
    this.state = "running";
    if (inferred !== null) inferred.isOpen = true;
    try {
      const { body } = node;
      if (body === null) return;
      const result = checkSealed(frame, body, null);
      if (!diverges(result)) {
        const value = implicitReturn(frame, body);
        returns?.push({ value, replace: null });
      }
      const type = diverges(result) ? types.noreturn : types.void;
      const statements = statementsOf(result, body);
      this.checkedBody = { kind: "block", type, span: body, label: null, statements };
    } finally {
      this.state = "done";
      if (inferred !== null) inferred.isOpen = false;
    }
  }
}

export function inferredSetOf(type: Type): InferredErrorSet | null {
  const set = type.kind === "error_union" ? type.errorSet : null;
  return set instanceof InferredErrorSet ? set : null;
}

/** What a function gives when control reaches the end of its body. */
export function implicitReturn(frame: Frame, body: syntax.Block): Expression {
  const { returnType, node, type } = frame.function!;
  const end: Span = { file: body.file, start: body.end - 1, end: body.end, main: body.end - 1 };
  if (type?.callingConvention === "naked") return nothing(end);
  let payload = returnType.kind === "error_union" ? returnType.payload : returnType;
  if (payload.kind === "optional") payload = payload.child;
  if (payload.kind !== "void" && node.kind === "function") {
    const subject =
      returnType.kind === "noreturn"
        ? "declared 'noreturn'"
        : `with non-void return type ${quoted(returnType)}`;
    fail(node.returnType, `function ${subject} implicitly returns`, [
      note(end, "control flow reaches end of body here"),
    ]);
  }
  return coerce(frame, nothing(end), returnType);
}

export function testInstance(
  namespace: ContainerNamespace,
  node: syntax.Test,
  name: ByteString,
): Instance {
  const returnType = errorUnionType(types.anyerror, types.void);
  const header = { scope: namespace.scope, parameters: [], comptimeArguments: [], returnType };
  return new Instance(namespace, node, name, header, null);
}
