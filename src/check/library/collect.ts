/** What a library offers: its roots' public declarations, and those of the types that they reach. */
import { CompileError } from "../../syntax/diagnostic.js";
import type { ByteString } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { Unit } from "../core/unit.js";
import { DeclaredFunction } from "../declarations/function.js";
import { type ContainerNamespace, type Member, namespaceOf } from "../declarations/namespace.js";
import type { Omission, PublicDeclaration } from "../model/program.js";
import { isWithinGeneric } from "../model/public-names.js";
import { isComptimeOnly } from "../model/queries.js";
import type { Type } from "../model/types.js";
import type { Value } from "../model/values.js";
import type { Session } from "../session.js";
import { ExportFilter } from "./export-filter.js";
import { checkNamedInstance, namedInstancesOf, type NamedInstance } from "./named-instances.js";
import { findOmissions, type Candidate } from "./omissions.js";
import * as opening from "./standard-types.js";

export interface Library {
  readonly declarations: PublicDeclaration[];
  readonly omissions: Omission[];
  readonly openedTypes: ReadonlySet<Type>;
}

type Item = PublicDeclaration["item"];

/** An `inline fn` that Zig code has called with run-time arguments alone is translated only once. */
function withInlinedInstance(declaration: PublicDeclaration): PublicDeclaration {
  const { item } = declaration;
  if (item.kind !== "function" || item.declaration.instance === null) return declaration;
  const instance = [...(item.declaration as DeclaredFunction).instances.values()].find(
    ({ comptimeArguments, knownResult, diverges }) =>
      knownResult === null && !diverges && comptimeArguments.every((value) => value === null),
  );
  return instance === undefined
    ? declaration
    : { ...declaration, item: { kind: "instance", instance } };
}

class Collector {
  private readonly session: Session;
  private readonly roots: readonly ContainerNamespace[];
  private readonly filter: ExportFilter;
  private readonly found = new Map<Unit, PublicDeclaration>();
  private readonly candidates = new Map<Unit, Candidate>();
  /** Those that are left out without being checked. */
  private readonly skipped: Omission[] = [];
  /** The containers that a chain of public names leads to. The others are met only in types. */
  private readonly named: Set<ContainerNamespace>;
  private readonly namespaces: Set<ContainerNamespace>;
  /** The containers of std whose declarations are offered too. */
  private readonly opened = new Set<ContainerNamespace>();
  private readonly hosts = new Map<ContainerNamespace, ContainerNamespace[]>();
  private readonly seen = new Set<Type>();

  constructor(session: Session, roots: readonly ContainerNamespace[]) {
    this.session = session;
    this.roots = roots;
    this.filter = new ExportFilter(session.options.exports, roots);
    this.named = new Set(roots);
    this.namespaces = new Set(roots);
  }

  collect(): Library {
    const { session } = this;
    const instances = namedInstancesOf(session, this.roots);
    const done = new Set<ContainerNamespace>();
    const visitAll = (namespaces: Set<ContainerNamespace>): void => {
      for (const namespace of namespaces) {
        if (done.has(namespace)) continue;
        done.add(namespace);
        this.visit(namespace, instances);
      }
    };
    // The author's declarations come first, since the first to want an exported name gets it.
    visitAll(this.namespaces);
    for (const instance of instances) this.addInstance(instance);
    session.drain();
    while (done.size < this.namespaces.size + this.opened.size) {
      visitAll(this.namespaces);
      visitAll(this.opened);
    }
    if (session.options.isPartial !== true) {
      for (const name of this.filter.unmatched()) {
        const message = `"exports" lists '${name}', which is not a public name of the library`;
        session.report(new Unit(""), new CompileError(null, message));
      }
    }
    const omissions = findOmissions(session, this.candidates, (each) => this.isDispensable(each));
    for (const unit of omissions.keys()) this.found.delete(unit);
    return {
      declarations: [...this.found.values()].map(withInlinedInstance),
      omissions: [...omissions.values(), ...this.skipped],
      openedTypes: new Set([...this.opened].map(({ owner }) => owner)),
    };
  }

  /** Whether a declaration of the container may be left out for any fault at all. */
  private isDispensable(namespace: ContainerNamespace): boolean {
    // A generic type often has functions that suit only some of its instances.
    if (isWithinGeneric(namespace)) return true;
    if (this.opened.has(namespace) || this.session.options.omitsAnyFaulty === true) return true;
    return !this.named.has(namespace) && this.roots.every(({ file }) => file !== namespace.file);
  }

  private isStandard({ file }: ContainerNamespace): boolean {
    return file.moduleName === "std" && this.roots[0]!.file.moduleName !== "std";
  }

  private hostsOf(mixin: ContainerNamespace): ContainerNamespace[] {
    return this.hosts.get(mixin) ?? this.hosts.set(mixin, []).get(mixin)!;
  }

  private reach(type: Type | null, mayOpen: opening.Rule): void {
    if (type === null) return;
    if ("child" in type) this.reach(type.child, mayOpen);
    if (type.kind === "error_union") this.reach(type.payload, mayOpen);
    if (type.kind === "function") {
      for (const parameter of type.parameters) this.reach(parameter.type, mayOpen);
      this.reach(type.returnType, mayOpen);
    }
    const namespace = namespaceOf(type);
    if (namespace === null) return this.reachFields(type, mayOpen);
    const isNew = !this.seen.has(type);
    this.seen.add(type);
    if (!this.isStandard(namespace)) {
      if (!isNew) return;
      if (namespace.file.moduleName !== "builtin") this.namespaces.add(namespace);
      return this.reachFields(type, opening.forOwnFields(namespace));
    }
    for (const argument of isNew ? namespace.typeArguments : []) {
      if (argument.kind === "type") this.reach(argument.value, opening.dataOnly);
    }
    if (this.opened.has(namespace) || !mayOpen(namespace) || !opening.canOpen(namespace)) return;
    this.opened.add(namespace);
    this.reachFields(type, opening.forStandardFields(namespace));
  }

  private reachFields(type: Type, mayOpen: opening.Rule): void {
    if (type.kind !== "struct" && type.kind !== "union") return;
    for (const field of type.fields) this.reach(field.type, mayOpen);
  }

  private visit(namespace: ContainerNamespace, instances: readonly NamedInstance[]): void {
    const { session } = this;
    const mixins = session.attempt(new Unit(""), () => session.options.dialect?.mixins(namespace));
    for (const mixin of mixins ?? []) {
      this.reach(mixin.owner, opening.never);
      this.hostsOf(mixin).push(namespace);
      this.filter.inherit(mixin, namespace);
      if (this.named.has(namespace)) this.named.add(mixin);
    }
    const isRoot = this.roots.includes(namespace);
    const publicNames = new Set(namespace.ownPublicNames());
    for (const [name, node] of namespace.declarations) {
      if (!publicNames.has(name) && !(isRoot && node.modifier === "export")) continue;
      const isReplaced = instances.some((each) => each.host === namespace && each.name === name);
      if (this.filter.admits(namespace, name) && !isReplaced) this.addMember(namespace, name, node);
    }
    session.drain();
  }

  private addMember(
    namespace: ContainerNamespace,
    name: ByteString,
    node: syntax.Variable | syntax.FunctionNode,
  ): void {
    const isStandard = this.opened.has(namespace);
    // A declaration that exists only to refuse its users is not part of the library.
    const written = node.kind === "variable" ? node.value : null;
    if (written?.kind === "builtin" && written.name === "compileError") {
      this.skipped.push({ name, namespace, span: node, cause: "withdrawn", diagnostics: [] });
      return;
    }
    const isMain = name === "main" && namespace === this.roots[0];
    const mayOpen = isMain
      ? opening.never
      : isStandard
        ? opening.forStandardMembers(namespace, node)
        : opening.always;
    const unit = new Unit("");
    this.candidates.set(unit, { name, namespace, span: node, isStandard });
    const item = this.session.attempt(unit, () => {
      const member = namespace.member(name)!;
      this.follow(namespace, name, member.value, member.type, mayOpen);
      return this.itemOf(unit, member);
    });
    if (item !== null)
      this.found.set(unit, {
        name,
        namespace,
        span: node,
        mixedInto: this.hostsOf(namespace),
        item,
      });
  }

  /** Reaches the types that a declaration names or mentions. */
  private follow(
    namespace: ContainerNamespace,
    name: ByteString,
    value: Value | null,
    type: Type,
    mayOpen: opening.Rule,
  ): void {
    this.reach(value?.kind === "type" ? value.value : type, mayOpen);
    const inner = value?.kind === "type" ? namespaceOf(value.value) : null;
    if (inner === null) return;
    this.filter.descend(namespace, name, inner);
    if (this.named.has(namespace)) this.named.add(inner);
  }

  private itemOf(unit: Unit, member: Member): Item {
    const { value } = member;
    if (value?.kind === "function") {
      const { instance } = value.declaration as DeclaredFunction;
      // A function that gives a comptime-only value has no run-time form to check.
      if (instance !== null && !isComptimeOnly(instance.returnType))
        this.session.reference(unit, instance.unit, null);
      return { kind: "function", declaration: value.declaration };
    }
    if (member instanceof DeclaredFunction) return { kind: "function", declaration: member };
    this.session.reference(unit, member.unit, null);
    return { kind: "global", global: member };
  }

  private addInstance(named: NamedInstance): void {
    const { host, name, node } = named;
    const unit = new Unit("");
    this.session.attempt(unit, () => {
      const item = checkNamedInstance(this.session, unit, named);
      this.reach(host.owner, opening.always);
      if (item.kind === "global")
        this.follow(host, name, item.global.value, item.global.type, opening.always);
      else if (item.kind === "instance") {
        for (const { type } of item.instance.parameters) this.reach(type, opening.always);
        this.reach(item.instance.returnType, opening.always);
      }
      this.found.set(unit, { name, namespace: host, span: node, mixedInto: [], item });
    });
  }
}

export function collectLibrary(session: Session, roots: readonly ContainerNamespace[]): Library {
  return new Collector(session, roots).collect();
}
