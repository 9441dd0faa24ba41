/** Names in reach, as a chain from the innermost outward. Chains are shared and never changed. */
import type { ByteString } from "../../syntax/source.js";
import type { ContainerNamespace } from "../declarations/namespace.js";
import type { Local } from "../model/nodes.js";
import type { Target, Value } from "../model/values.js";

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

  constructor(parent: Scope | null, namespace: ContainerNamespace, name: ByteString | null) {
    this.parent = parent;
    this.namespace = namespace;
    this.name = name;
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
