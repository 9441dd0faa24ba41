/** The declarations of a container, made as they are asked for. */
import { ORIGINAL_PREFIX } from "../../std/overlay.js";
import { encodeByteString, type ByteString, type Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { because, Frame, type Reason } from "../core/frame.js";
import { Scope } from "../core/scope.js";
import { Unit } from "../core/unit.js";
import { checkStatement } from "../flow/blocks.js";
import type { Namespace } from "../model/program.js";
import type { Type } from "../model/types.js";
import type { Value } from "../model/values.js";
import type { Session } from "../session.js";
import { exportMember } from "./exports.js";
import type { LoadedFile } from "./files.js";
import { DeclaredFunction } from "./function.js";
import { DeclaredGlobal } from "./global.js";
import { testInstance } from "./instance.js";
import { steadyName, warnOfDifference } from "./overlays.js";

export type Member = DeclaredGlobal | DeclaredFunction;
type MemberSyntax = syntax.Variable | syntax.FunctionNode;

export interface Naming {
  readonly name: ByteString | null;
  readonly typeArguments: readonly Value[];
  readonly qualify: () => ByteString;
}

const syntaxTables = new WeakMap<readonly syntax.Member[], Map<ByteString, MemberSyntax>>();

function tableOf(members: readonly syntax.Member[]): Map<ByteString, MemberSyntax> {
  let table = syntaxTables.get(members);
  if (table === undefined) {
    table = new Map();
    for (const member of members) {
      if ((member.kind === "variable" || member.kind === "function") && member.name !== null) {
        table.set(member.name.text, member);
      }
    }
    syntaxTables.set(members, table);
  }
  return table;
}

let lastNamespaceId = 0;

export class ContainerNamespace implements Namespace {
  readonly id = ++lastNamespaceId;
  /** Set by whoever makes the type, which needs the namespace first. */
  owner!: Type;
  readonly session: Session;
  readonly file: LoadedFile;
  readonly parent: ContainerNamespace | null;
  readonly span: Span;
  readonly name: ByteString | null;
  readonly typeArguments: readonly Value[];
  readonly scope: Scope;
  /** Whether the same syntax may make other containers too, from other captured values. */
  isGeneric = false;
  /** How many generic instances led to this one. */
  depth = 0;
  readonly declarations: ReadonlyMap<ByteString, MemberSyntax>;
  private readonly memberSyntax: readonly syntax.Member[];
  private readonly members = new Map<ByteString, Member>();
  private readonly qualify: () => ByteString;
  private knownName: ByteString | null = null;

  constructor(
    session: Session,
    file: LoadedFile,
    outer: Scope | null,
    span: Span,
    memberSyntax: readonly syntax.Member[],
    naming: Naming,
  ) {
    this.session = session;
    this.file = file;
    this.parent = outer?.namespace ?? null;
    this.span = span;
    this.name = steadyName(session, file, naming.name);
    this.typeArguments = naming.typeArguments;
    this.qualify = naming.qualify;
    this.scope = new Scope(outer, this, null);
    this.memberSyntax = memberSyntax;
    const own = tableOf(memberSyntax);
    this.declarations = file.overlay?.apply(outer === null ? null : (this.name ?? ""), own) ?? own;
  }

  get qualifiedName(): ByteString {
    return (this.knownName ??= this.qualify());
  }

  member(name: ByteString): Member | null {
    let member = this.members.get(name);
    if (member === undefined) {
      const node = this.declarations.get(name);
      if (node === undefined) return null;
      const unexpected = this.file.overlay?.unexpected.get(node);
      if (unexpected !== undefined)
        warnOfDifference(this.session, this.file.relativePath, unexpected);
      member =
        node.kind === "variable"
          ? new DeclaredGlobal(this, node)
          : new DeclaredFunction(this, node);
      this.members.set(name, member);
    }
    return member;
  }

  publicNames(): ByteString[] {
    const mixins = this.session.options.dialect?.mixins(this) ?? [];
    return [this, ...mixins].flatMap((namespace) => namespace.ownPublicNames());
  }

  ownPublicNames(): ByteString[] {
    const isOverlaid = this.file.overlay !== null;
    return [...this.declarations]
      .filter(([name, node]) => node.isPublic && !(isOverlaid && name.startsWith(ORIGINAL_PREFIX)))
      .map(([name]) => name);
  }

  /** A comptime frame for something written directly in the container. */
  frame(unit: Unit, ownerName: ByteString, reason: Reason): Frame {
    return new Frame(this.session, unit, ownerName, this.scope, reason);
  }

  /** Queues what Zig analyses without being asked: comptime blocks, exports and tests. */
  queueRoots(): void {
    const { session, file } = this;
    // The top of a std file sets up a native program: its entry point, its run-time library.
    if (file.moduleName === "std" && this.parent === null && !file.isUnderTest) return;
    let unnamedTests = 0;
    for (const node of this.memberSyntax) {
      if (node.kind === "comptime") {
        const unit: Unit = new Unit(
          "comptime",
          () => {
            const reason = because("'comptime' keyword forces comptime evaluation", node);
            checkStatement(this.frame(unit, "comptime", reason), node.operand);
          },
          node,
        );
        unit.depth = this.depth;
        session.reference(session.current, unit, null);
      } else if (node.kind === "test") {
        if (file.isUnderTest) this.queueTest(node, node.name === null ? unnamedTests++ : 0);
      } else if (node.kind !== "container_field" && node.modifier === "export") {
        const unit: Unit = new Unit("", () => exportMember(unit, this.member(node.name!.text)!));
        session.reference(null, unit, null);
      }
    }
  }

  private queueTest(node: syntax.Test, unnamedIndex: number): void {
    const { session } = this;
    let ownName = `test_${unnamedIndex}`;
    if (node.name?.kind === "string") ownName = `test.${node.name.value}`;
    if (node.name?.kind === "identifier") ownName = `decltest.${node.name.name}`;
    const name = `${this.qualifiedName}.${ownName}`;
    const filter = session.options.testFilter;
    if (node.name !== null && filter !== null && !name.includes(encodeByteString(filter))) return;
    const instance = testInstance(this, node, ownName);
    session.tests.push({ name, instance });
    session.reference(null, instance.unit, null);
  }
}

export function namespaceOf(type: Type): ContainerNamespace | null {
  return "namespace" in type ? (type.namespace as ContainerNamespace | null) : null;
}
