/** Names in reach, as a chain from the innermost outward. Chains are shared and never changed. */
import type { ByteString } from "../../syntax/source.js";
import type { ContainerNamespace } from "../declarations/namespace.js";
import type { Local } from "../model/nodes.js";
import type { Target, Value } from "../model/values.js";

const SHORTEST_STRIDE = 64;

/**
 * A link is a container (`name` is null), a comptime-known constant (`value`, and `local` too when
 * it is declared for run time), a comptime variable (`target`) or a run-time name (`local`).
 */
export class Scope {
  readonly parent: Scope | null;
  readonly namespace: ContainerNamespace;
  readonly name: ByteString | null;
  value: Value | null = null;
  local: Local | null = null;
  /** For a constant, filled in when its address is first needed. */
  target: Target | null = null;
  alignment: number | null = null;

  /** How many names there are from here out to the container. */
  private readonly count: number;
  private shortcut: { readonly names: Map<ByteString, Scope>; readonly beyond: Scope } | null =
    null;

  constructor(parent: Scope | null, namespace: ContainerNamespace, name: ByteString | null) {
    this.count = name === null ? 0 : parent!.count + 1;
    this.parent = parent;
    this.namespace = namespace;
    this.name = name;
  }

  /** The link with the name, or else the container's own. Long chains are crossed in strides. */
  static find(innermost: Scope, name: ByteString): Scope {
    let scope = innermost;
    while (scope.name !== null && scope.name !== name) {
      if (scope.count % SHORTEST_STRIDE !== 0) scope = scope.parent!;
      else {
        const { names, beyond } = (scope.shortcut ??= Scope.stride(scope));
        scope = names.get(name) ?? beyond;
      }
    }
    return scope;
  }

  /** Strides double as in a Fenwick tree, so that each name is in few of them. */
  private static stride(from: Scope): NonNullable<Scope["shortcut"]> {
    const names = new Map<ByteString, Scope>();
    let beyond = from;
    for (let left = from.count & -from.count; left > 0; left--, beyond = beyond.parent!) {
      if (!names.has(beyond.name!)) names.set(beyond.name!, beyond);
    }
    return { names, beyond };
  }

  withValue(name: ByteString, value: Value): Scope {
    const scope = new Scope(this, this.namespace, name);
    scope.value = value;
    return scope;
  }

  withLocal(name: ByteString, local: Local): Scope {
    const scope = new Scope(this, this.namespace, name);
    scope.local = local;
    return scope;
  }

  withVariable(name: ByteString, target: Target): Scope {
    const scope = new Scope(this, this.namespace, name);
    scope.target = target;
    return scope;
  }
}
