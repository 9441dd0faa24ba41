/** What a library exports, container by container, and what it has to leave out. */
import type {
  FunctionInstance,
  Global,
  Namespace,
  PublicDeclaration,
} from "../../check/model/program.js";
import { isFileNamespace, publicPaths } from "../../check/model/public-names.js";
import type { Type } from "../../check/model/types.js";
import type { Obstacle } from "../../ir/program.js";
import { publicFunction } from "../../ir/roots.js";
import { isSupplied } from "../declarations/functions.js";
import { isStd, type Emitter } from "../emitter.js";
import { Summary, type LeftOut } from "./summary.js";

/** A public declaration that is exported. */
export type Member = { readonly declaration: PublicDeclaration } & (
  | { readonly kind: "function"; readonly instance: FunctionInstance }
  | { readonly kind: "value"; readonly global: Global }
  | { readonly kind: "type"; readonly global: Global; readonly type: Type }
);

/** What a program's root declares for std to read, as against for its callers. */
const FOR_STD = /^(panic|std_options\w*|os|debug)$/;

export function containerOf(type: Type): Namespace | null {
  return "namespace" in type ? type.namespace : null;
}

export class Surface {
  /** In the order in which they are served names. */
  readonly members: Member[] = [];
  readonly leftOut: readonly LeftOut[];
  readonly paths: ReadonlyMap<Namespace, readonly string[]>;
  readonly obstacles: ReadonlyMap<FunctionInstance | Global, Obstacle>;
  private readonly emitter: Emitter;
  private readonly byNamespace = new Map<Namespace, Member[]>();
  private readonly globals: ReadonlySet<Global>;
  private readonly summary: Summary;

  constructor(emitter: Emitter) {
    const { checked, roots } = emitter.lowered;
    this.emitter = emitter;
    this.paths = publicPaths(checked);
    this.globals = new Set(roots.globals);
    this.obstacles = emitter.lowered.findObstacles((instance) => isSupplied(emitter, instance));
    this.summary = new Summary(checked, this.paths);
    for (const declaration of roots.exported) {
      const member = this.memberOf(declaration);
      if (member === null) continue;
      this.members.push(member);
      for (const host of [declaration.namespace, ...declaration.mixedInto])
        if (!this.byNamespace.get(host)?.push(member)) this.byNamespace.set(host, [member]);
    }
    this.leftOut = this.summary.sorted();
  }

  /** With those that it takes by `usingnamespace`. */
  membersOf(namespace: Namespace): readonly Member[] {
    return this.byNamespace.get(namespace) ?? [];
  }

  /** Every type that a root's declarations mention, directly or not. */
  reachedFrom(root: Namespace): Set<Type> {
    const reached = new Set([root.owner]);
    for (const type of reached) {
      const container = containerOf(type);
      const parts = [
        ...("child" in type ? [type.child] : type.kind === "error_union" ? [type.payload] : []),
        ...(type.kind === "function" ? [type.returnType, ...typesOf(type.parameters)] : []),
        ...(type.kind === "struct" || type.kind === "union" ? typesOf(type.fields) : []),
        ...(container === null ? [] : this.membersOf(container).flatMap(typesInMember)),
      ];
      for (const part of parts) if (part !== null) reached.add(part);
    }
    return reached;
  }

  private memberOf(declaration: PublicDeclaration): Member | null {
    const { checked, reachable, roots } = this.emitter.lowered;
    const { item, namespace, name } = declaration;
    const isOfProgram = roots.hooks.size > 0 && namespace === checked.root;
    const summary = isOfProgram && FOR_STD.test(name) ? null : this.summary;
    if (item.kind !== "global") {
      const declared = publicFunction(declaration);
      const instance = declared && reachable.linked(declared);
      const obstacle = instance && this.obstacles.get(instance);
      if (instance === null) summary?.addGeneric(declaration);
      else if (instance.node.kind === "function" && instance.node.body === null)
        summary?.addExtern(declaration);
      // A program without its `main` would be no use, so that is reported as an error.
      else if (obstacle && !(isOfProgram && name === "main"))
        summary?.addRefused(declaration, obstacle);
      else return { kind: "function", declaration, instance };
      return null;
    }
    const { global } = item;
    const obstacle = this.obstacles.get(global);
    if (global.value === null) summary?.addExtern(declaration);
    else if (global.value.kind === "type")
      return this.typeMember(declaration, global, global.value.value);
    else if (!this.globals.has(global)) summary?.addComptimeOnly(declaration);
    else if (obstacle !== undefined) summary?.addRefused(declaration, obstacle);
    else return { kind: "value", declaration, global };
    return null;
  }

  private typeMember(declaration: PublicDeclaration, global: Global, type: Type): Member | null {
    const { checked } = this.emitter.lowered;
    const inner = containerOf(type);
    const isClosed = inner !== null && isStd(inner.file) && !checked.openedTypes.has(type);
    if (isClosed && !isStd(checked.root.file)) {
      if (isStd(declaration.namespace.file)) return null;
      if (isFileNamespace(inner)) {
        this.summary.addStandardNamespace(declaration);
        return null;
      }
    }
    return { kind: "type", declaration, global, type };
  }
}

function typesOf(holders: readonly { readonly type: Type | null }[]): (Type | null)[] {
  return holders.map(({ type }) => type);
}

function typesInMember(member: Member): (Type | null)[] {
  if (member.kind === "function")
    return [member.instance.returnType, ...typesOf(member.instance.parameters)];
  return [member.kind === "type" ? member.type : member.global.type];
}
