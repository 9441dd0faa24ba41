/** A container-level `const` or `var`. Its type and its value are resolved separately. */
import type { ByteString, Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { fail, note, quoted } from "../core/errors.js";
import { because, type Frame } from "../core/frame.js";
import { Lazy } from "../core/lazy.js";
import { Unit } from "../core/unit.js";
import { evaluateString, evaluateType, evaluateValue } from "../evaluate.js";
import { findEscapingMemory } from "../memory/allocations.js";
import type { Global } from "../model/program.js";
import { isComptimeOnly } from "../model/queries.js";
import type { Type } from "../model/types.js";
import type { Target, Value } from "../model/values.js";
import { evaluateAlignment } from "../types/type-expressions.js";
import { explainNotExtern, validateVariableType } from "../types/validity.js";
import type { ContainerNamespace } from "./namespace.js";
import { referenceValue } from "./references.js";

const INITIALIZER = because("initializer of container-level variable must be comptime-known");

export class DeclaredGlobal implements Global {
  readonly name: ByteString;
  readonly namespace: ContainerNamespace;
  readonly node: syntax.Variable;
  /** Queued when run-time code or a pointer refers to the global. */
  readonly unit: Unit;
  private readonly annotation: Lazy<Type> | null;
  private readonly initial: Lazy<Value | null>;
  private knownTarget: Target | null = null;
  private knownAlignment: number | null = null;

  constructor(namespace: ContainerNamespace, node: syntax.Variable, type: Type | null = null) {
    this.name = node.name.text;
    this.namespace = namespace;
    this.node = node;
    const { session } = namespace;
    this.unit = new Unit(
      this.name,
      () => {
        const value = this.initial.get();
        if (value !== null) referenceValue(session, this.unit, value, node.value!);
      },
      node,
    );
    const subject = (part: string) => (): string =>
      `${part} of declaration '${namespace.qualifiedName}.${this.name}'`;
    this.annotation =
      node.type === null && type === null
        ? null
        : new Lazy(subject("type"), () => type ?? this.analyse((frame) => this.checkType(frame)));
    this.initial = new Lazy(subject("value"), () => this.analyse((frame) => this.check(frame)));
  }

  get type(): Type {
    return this.typeAt(null);
  }

  get value(): Value | null {
    return this.initial.get();
  }

  get alignment(): number | null {
    const { alignment } = this.node;
    if (alignment === null) return null;
    return (this.knownAlignment ??= this.analyse((frame) => evaluateAlignment(frame, alignment)));
  }

  valueAt(span: Span | null): Value | null {
    this.noteUse(span);
    return this.initial.get(span);
  }

  targetAt(span: Span | null): Target {
    return (this.knownTarget ??= { kind: "global", type: this.typeAt(span), global: this });
  }

  private typeAt(span: Span | null): Type {
    this.noteUse(span);
    return this.annotation === null ? this.initial.get(span)!.type : this.annotation.get(span);
  }

  private noteUse(span: Span | null): void {
    const user = this.namespace.session.current;
    if (span !== null && user !== this.unit) this.unit.firstUse ??= { unit: user, span };
  }

  private analyse<Result>(work: (frame: Frame) => Result): Result {
    const frame = this.namespace.frame(this.unit, this.name, INITIALIZER);
    return this.namespace.session.within(this.unit, null, () => work(frame));
  }

  private checkType(frame: Frame): Type {
    const node = this.node.type!;
    const type = evaluateType(frame, node);
    if (this.node.modifier === "extern" && this.node.library !== "zig2ts") {
      const isOpaque = type.kind === "opaque" || type.kind === "anyopaque";
      const notes = isOpaque ? null : explainNotExtern(type, node, "other");
      if (notes !== null) fail(node, `extern variable cannot have type ${quoted(type)}`, notes);
    }
    return type;
  }

  private check(frame: Frame): Value | null {
    const { node } = this;
    const type = this.annotation?.get(node.type) ?? null;
    if (node.value === null) return null;
    if (type !== null && !node.isConst) validateVariableType(type, node.type!);
    frame.naming = { node: node.value, name: this.name };
    const value = evaluateValue(frame, node.value, type, INITIALIZER);
    if (type === null && !node.isConst) validateVariableType(value.type, node.value);
    const mutable = findEscapingMemory(value);
    if (mutable !== null) {
      fail(node.value, "global variable contains reference to comptime var", [
        note(mutable.span, `'${this.name}' points to comptime var declared here`),
      ]);
    }
    if (value.kind === "type") this.namespace.session.namedTypes.push(this);
    const placements = {
      alignment: node.alignment,
      linksection: node.section,
      addrspace: node.addressSpace,
    };
    for (const [what, written] of Object.entries(placements)) {
      if (written === null || !isComptimeOnly(value.type)) continue;
      const subject = value.kind === "function" ? "function alias" : "comptime-only type";
      fail(written, `cannot specify ${what} of ${subject}`);
    }
    if (node.alignment !== null) this.knownAlignment = evaluateAlignment(frame, node.alignment);
    if (node.section !== null) evaluateString(frame, node.section, INITIALIZER);
    return value;
  }
}
