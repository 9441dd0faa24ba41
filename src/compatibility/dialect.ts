/** The rules of one older release, for one compilation. */
import { type Invocation, invoke } from "../check/calls/invoke.js";
import { fail } from "../check/core/errors.js";
import type { Frame } from "../check/core/frame.js";
import {
  type ContainerNamespace,
  type Member,
  namespaceOf,
} from "../check/declarations/namespace.js";
import type { Dialect } from "../check/dialect.js";
import { asOperand, check } from "../check/evaluate.js";
import { memberPlace } from "../check/expressions/identifiers.js";
import {
  type Place,
  addressOf,
  dereferencePlace,
  load,
  valuePlace,
} from "../check/expressions/places.js";
import type { Expression } from "../check/model/nodes.js";
import type { Type } from "../check/model/types.js";
import { fieldIndexOf } from "../check/types/container-types.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import { parse } from "../syntax/parse.js";
import type { ByteString, SourceFile, Span } from "../syntax/source.js";
import type * as syntax from "../syntax/tree.js";
import { validate } from "../syntax/validate.js";
import { olderCall, withIo } from "./calls.js";
import { olderCoercion } from "./coercions.js";
import { pointsAtComptimeOnly } from "./comptime-pointers.js";
import { type Layer, callMember } from "./layer.js";
import { leniencyFor } from "./leniency.js";
import { mixedMember, mixinsOf } from "./mixins.js";
import { type Evidence, type Sign, removedError } from "./releases.js";
import { Reading } from "./syntax/reading.js";
import { parseOlder } from "./syntax/rewrite.js";

/** How a program would write a member of std, as near as its container's name allows. */
function describe(owner: ContainerNamespace, name: ByteString): string {
  const path = owner.qualifiedName.replace(/\(.*/s, "").replace(/^older\.(?:parts\.)?/, "");
  const isRoot = path === "std" || owner.file.moduleName === "builtin";
  return `'${isRoot ? "" : "std."}${path}.${name.replace(/^(?:field|place|literal) /, "")}'`;
}

export class OlderDialect implements Dialect {
  readonly keepsComptimeMemory: boolean;
  readonly embedsAnyFile: boolean;
  readonly dividesMixedLiterals: boolean;
  private readonly release: number;
  private readonly layer: Layer;
  private readonly evidence: Evidence;
  /** The user's files. Only code in them follows the older rules. */
  private readonly readings = new Map<SourceFile, Reading>();

  constructor(release: number, layer: Layer, evidence: Evidence) {
    this.release = release;
    this.layer = layer;
    this.evidence = evidence;
    this.keepsComptimeMemory = release <= 11;
    this.dividesMixedLiterals = release <= 9;
    this.embedsAnyFile = release <= 9;
  }

  readStandardFile(relativePath: string): SourceFile | null {
    return this.layer.read(relativePath);
  }

  parse(source: SourceFile, isStandard: boolean): syntax.SyntaxTree {
    if (this.layer.holds(source)) return this.layer.parse(source);
    if (isStandard) return parse(source, { lazyBodies: true });
    const reading = new Reading(this.release, this.evidence);
    this.readings.set(source, reading);
    this.evidence.files.add(source.path);
    return parseOlder(source, reading);
  }

  validate(tree: syntax.SyntaxTree): Diagnostic[] {
    const faults = validate(tree).filter((fault) => {
      const sign = leniencyFor(fault);
      if (sign !== null) this.evidence.signs.push(sign);
      return sign === null || sign.until < this.release;
    });
    return [...this.readings.get(tree.file)!.faults, ...faults];
  }

  member(frame: Frame, owner: ContainerNamespace, name: ByteString, span: Span): Member | null {
    const ownMember = (namespace: ContainerNamespace): Member | null =>
      this.amendedMember(frame, namespace, name, span) ?? namespace.member(name);
    return ownMember(owner) ?? mixedMember(owner, span, ownMember);
  }

  /** The layer's answer for a member of std. Fails for a name that only earlier releases have. */
  private amendedMember(
    frame: Frame,
    owner: ContainerNamespace,
    name: ByteString,
    span: Span,
  ): Member | null {
    if (!this.readings.has(span.file)) {
      // Where std is patched to use a type of the layer, it calls that type in today's way.
      const isLayers = this.layer.holds(owner.span.file) && !this.layer.holds(span.file);
      return isLayers ? owner.member(`today ${name}`) : null;
    }
    const amendment = this.layer.amendmentOf(frame, owner, span);
    if (amendment === null) return null;
    const found = amendment.member(name);
    const member = found?.node.isPublic === true ? found : null;
    const until = this.layer.lastReleaseOf(amendment, name);
    if (member === null && until !== null && until >= this.release) return null;
    const stillExists = amendment !== owner && owner.declarations.get(name)?.isPublic === true;
    if (until === null || stillExists || name.startsWith("older ")) return member;
    const sign: Sign = { span, until, what: describe(owner, name), weight: "construct" };
    // Code that asks `@hasDecl` first is written for several releases.
    if ("name" in span && span.name === "hasDecl") return member;
    if (member !== null && amendment === owner) return member;
    this.evidence.signs.push(sign);
    if (member !== null) return member;
    const { message, notes } = removedError(sign, null);
    return fail(span, message, notes);
  }

  mixins(owner: ContainerNamespace): ContainerNamespace[] {
    return mixinsOf(owner, null);
  }

  /** Until 0.8, `usingnamespace` also brought names into scope. */
  undeclared(frame: Frame, node: syntax.Identifier): Member | null {
    if (this.release > 8) return null;
    for (let at: ContainerNamespace | null = frame.scope.namespace; at !== null; at = at.parent) {
      const member = this.member(frame, at, node.name, node);
      if (member !== null) return member;
    }
    return null;
  }

  /**
   * The layer's `@"field x"(&base)` gives the value of a former field, and `@"place x"` its address.
   * For a field that is still there but has changed, the names begin with "older".
   */
  field(frame: Frame, base: Place, name: ByteString, exists: boolean, span: Span): Place | null {
    const owner = namespaceOf(base.type);
    if (owner === null || (exists && owner.file.moduleName !== "std")) return null;
    for (const kind of ["field", "place"]) {
      const member = this.amendedMember(
        frame,
        owner,
        `${exists ? "older " : ""}${kind} ${name}`,
        span,
      );
      if (member === null) continue;
      const result = asOperand(
        frame,
        callMember(frame, member, [addressOf(frame, base, span)], span),
      );
      return kind === "field" ? valuePlace(result) : dereferencePlace(result, span);
    }
    return null;
  }

  /** Some of std's structs have lost the defaults of their fields, and some have other fields. */
  structLiteral(frame: Frame, type: Type, node: syntax.StructLiteral): Expression | null {
    const isEmpty = node.fields.length === 0;
    const owner = isEmpty || this.readings.has(node.file) ? namespaceOf(type) : null;
    const amendment = owner && this.layer.amendmentOf(frame, owner, node);
    const [only, ...others] = node.fields;
    // `@"literal x"(value)` makes a union from a case that it has lost.
    if (amendment && only && others.length === 0 && type.kind === "union") {
      const maker = this.amendedMember(frame, owner, `literal ${only.name.text}`, node);
      if (maker !== null) return callMember(frame, maker, [only.value], node);
    }
    if (type.kind !== "struct") return null;
    const member = amendment?.member(isEmpty ? "older defaults" : "older literal");
    if (!member) return null;
    if (isEmpty) return load(frame, memberPlace(member, node));
    const fields = check(frame, { ...node, type: null });
    return callMember(frame, member, [fields], node, "compile_time");
  }

  isComptimeArgument(type: Type): boolean {
    return pointsAtComptimeOnly(type);
  }

  firstOf(frame: Frame, pointer: Expression, span: Span): Expression | null {
    if (this.release > 9 || !this.readings.has(span.file)) return null;
    return asOperand(frame, callMember(frame, this.layer.helper(frame, "first"), [pointer], span));
  }

  coerce(frame: Frame, expression: Expression, type: Type, span: Span): Expression | null {
    if (expression.kind === "constant" && expression.value.kind === "enum_literal") {
      const { name } = expression.value;
      const owner = namespaceOf(type);
      if (type.kind !== "enum" || owner === null || fieldIndexOf(type, name) !== -1) return null;
      const renamed = this.amendedMember(frame, owner, name, expression.span);
      return renamed && load(frame, memberPlace(renamed, span));
    }
    return olderCoercion(frame, expression, type, span, this.release, this.layer);
  }

  call(frame: Frame, node: syntax.Call, call: Invocation): Expression | null {
    if (!this.readings.has(node.file)) return null;
    const supplied = withIo(frame, call, this.layer);
    if (supplied === null) return olderCall(frame, node, call, this.release, this.layer);
    const what = "a call without an 'Io'";
    this.evidence.signs.push({ span: node, until: 15, what, weight: "habit" });
    return invoke(frame, supplied);
  }
}
