/** A function declaration, with the instances and the comptime results made from it. */
import type { ByteString, Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { Lazy } from "../core/lazy.js";
import { Unit } from "../core/unit.js";
import { TYPE_REASON } from "../evaluate.js";
import type { Local } from "../model/nodes.js";
import type { FunctionDeclaration } from "../model/program.js";
import type { FunctionType } from "../model/types.js";
import type { FunctionValue, Target, Value } from "../model/values.js";
import { InferredErrorSet } from "../types/error-sets.js";
import { evaluateAlignment } from "../types/type-expressions.js";
import { Instance } from "./instance.js";
import type { ContainerNamespace } from "./namespace.js";
import { checkFunctionType, isGenericFunction } from "./signature.js";

export interface RememberedCall {
  readonly result: Value;
  /** The quota that the call asked for, which its caller inherits each time. */
  readonly branchQuota: number;
}

export class DeclaredFunction implements FunctionDeclaration {
  readonly name: ByteString;
  readonly namespace: ContainerNamespace;
  readonly node: syntax.FunctionNode;
  /** Generic and inline instances, by their comptime arguments and parameter types. */
  readonly instances = new Map<string, Instance>();
  readonly rememberedCalls = new Map<string, RememberedCall>();
  private readonly signature: Lazy<FunctionType>;
  private knownAlignment: number | null = null;
  private knownValue: FunctionValue | null = null;
  private onlyInstance: Instance | null | undefined = undefined;
  private firstUse: Span | null = null;

  constructor(
    namespace: ContainerNamespace,
    node: syntax.FunctionNode,
    type: FunctionType | null = null,
  ) {
    this.name = node.name!.text;
    this.namespace = namespace;
    this.node = node;
    this.signature = new Lazy(
      () => `value of declaration '${this.qualifiedName}'`,
      () => type ?? this.checkSignature(),
    );
  }

  get qualifiedName(): ByteString {
    return `${this.namespace.qualifiedName}.${this.name}`;
  }

  get type(): FunctionType {
    return this.signature.get();
  }

  get alignment(): number | null {
    this.signature.get();
    return this.knownAlignment;
  }

  get value(): FunctionValue {
    return this.valueAt(null);
  }

  valueAt(span: Span | null): FunctionValue {
    this.firstUse ??= span;
    this.knownValue ??= { kind: "function", type: this.signature.get(span), declaration: this };
    return this.knownValue;
  }

  targetAt(span: Span | null): Target {
    return { kind: "function", type: this.valueAt(span).type, declaration: this };
  }

  get instance(): Instance | null {
    if (this.onlyInstance !== undefined) return this.onlyInstance;
    const { type, node } = this;
    if (isGenericFunction(type)) return (this.onlyInstance = null);
    let scope = this.namespace.scope;
    const parameters = type.parameters.map((parameter, index): Local => {
      const name = node.parameters[index]?.name ?? null;
      const span = name ?? node.parameters[index] ?? node;
      const local = { name: name?.text ?? null, type: parameter.type!, isConst: true, span };
      if (name !== null) scope = scope.withLocal(name.text, local);
      return local;
    });
    const comptimeArguments = parameters.map(() => null);
    const header = { scope, parameters, comptimeArguments, returnType: type.returnType! };
    this.onlyInstance = new Instance(this.namespace, node, this.name, header, type);
    this.onlyInstance.unit.depth = this.namespace.depth;
    return this.onlyInstance;
  }

  private checkSignature(): FunctionType {
    const { namespace, node } = this;
    const unit = new Unit(this.name);
    return namespace.session.within(unit, this.firstUse, () => {
      const frame = namespace.frame(unit, this.name, TYPE_REASON);
      if (node.alignment !== null) this.knownAlignment = evaluateAlignment(frame, node.alignment);
      const inferErrors = (): InferredErrorSet => new InferredErrorSet(this, () => this.instance);
      return checkFunctionType(frame, node, inferErrors);
    });
  }
}
