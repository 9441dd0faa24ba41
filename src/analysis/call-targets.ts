/** What a call through a function pointer may run, and which functions JavaScript may call. */
import type { FunctionInstance } from "../check/model/program.js";
import type { Type } from "../check/model/types.js";
import { pointerIn } from "../ir/casts.js";
import { partsOf, representationKey } from "../ir/forms.js";
import { isForeignFunction, type Reachable, type Roots } from "../ir/program.js";
import { knownContainer } from "../std/known.js";
import { TypeUsage } from "./type-usage.js";

export interface Targets {
  readonly functions: FunctionInstance[];
  /** The pointer may be a JavaScript function, which may do anything. */
  isForeign: boolean;
}

/** JavaScript may stand behind the table of a writer or a reader that it passes in. */
function streamSignatures(type: Type): Type[] {
  const known = type.kind === "struct" ? knownContainer(type.namespace) : null;
  if (known !== "Io/Writer.zig" && known !== "Io/Reader.zig") return [];
  const pointees = (whole: Type): Type[] =>
    partsOf(whole).flatMap((part) => pointerIn(part)?.child ?? []);
  return pointees(type).flatMap(pointees);
}

export class CallTargets {
  private readonly bySignature = new Map<string, Targets>();
  private readonly hasFunctionCasts: boolean;
  private readonly exported: ReadonlySet<FunctionInstance>;
  private readonly pointedAt: ReadonlySet<FunctionInstance>;

  private constructor(reachable: Reachable, roots: Roots, hasFunctionCasts: boolean) {
    this.hasFunctionCasts = hasFunctionCasts;
    this.exported = new Set(roots.functions);
    this.pointedAt = reachable.pointedAt;
  }

  static find(
    reachable: Reachable,
    roots: Roots,
    { exposed, hasFunctionCasts }: TypeUsage,
  ): CallTargets {
    const targets = new CallTargets(reachable, roots, hasFunctionCasts);
    for (const instance of reachable.pointedAt) {
      const found = targets.of(instance);
      found.functions.push(instance);
      found.isForeign ||= isForeignFunction(instance);
    }
    for (const type of [...exposed, ...[...exposed].flatMap(streamSignatures)])
      if (type.kind === "function") targets.of(type).isForeign = true;
    return targets;
  }

  /** The same object for all signatures that one pointer could have. */
  of(signature: Type | FunctionInstance): Targets {
    const parameters = "parameters" in signature ? signature.parameters : [];
    // Where function pointers are cast, only the number of parameters tells them apart.
    const key = parameters
      .map(({ type }) => (this.hasFunctionCasts || type === null ? "_" : representationKey(type)))
      .join();
    let found = this.bySignature.get(key);
    if (found === undefined)
      this.bySignature.set(key, (found = { functions: [], isForeign: false }));
    return found;
  }

  /** Whether a call may run JavaScript that is not the prelude's. */
  isForeign(callee: FunctionInstance | Type): boolean {
    return "kind" in callee ? this.of(callee).isForeign : isForeignFunction(callee);
  }

  isCalledByJavaScript(instance: FunctionInstance): boolean {
    return (
      this.exported.has(instance) || (this.pointedAt.has(instance) && this.of(instance).isForeign)
    );
  }
}
