/** Container-level constants and variables. */
import type { Expression } from "../../check/model/nodes.js";
import type { Global } from "../../check/model/program.js";
import { constant } from "../../ir/build.js";
import { isScalar, stringOf } from "../../ir/constants.js";
import { isObject } from "../../ir/forms.js";
import { forEachNode, rootOf } from "../../ir/walk.js";
import * as js from "../../output/build.js";
import { components } from "../../output/order.js";
import type * as output from "../../output/tree.js";
import { CompileError } from "../../syntax/diagnostic.js";
import { decodeByteString, type Span } from "../../syntax/source.js";
import { commentsOf } from "../comments.js";
import type { Emitter } from "../emitter.js";
import { identifier, namespaceName } from "../names.js";
import { owningClass, reserveKey } from "./classes.js";

export interface GlobalStorage {
  readonly binding: output.Binding;
  readonly declaration: output.Declaration | null;
  /** The binding holds a `Box`. */
  readonly isBoxed: boolean;
}

/** The globals that lead back to themselves through pointers. */
function cyclicGlobals(emitter: Emitter): Set<Global> {
  return emitter.once("cyclic globals", null, () => {
    const { globals } = emitter.lowered.reachable;
    const edges = (global: Global): Global[] => {
      const found: Global[] = [];
      const initial = globals.get(global);
      if (initial)
        forEachNode(initial, (node) => node.kind === "global" && found.push(node.global));
      return found;
    };
    return new Set(
      components(globals.keys(), edges)
        .filter((cycle) => cycle.length > 1 || edges(cycle[0]!).includes(cycle[0]!))
        .flat(),
    );
  });
}

/** An imported variable cannot be assigned, so these are boxed. */
function assignedElsewhere(emitter: Emitter): Set<Global> {
  return emitter.once("assigned elsewhere", null, () => {
    const found = new Set<Global>();
    for (const [instance, body] of emitter.lowered.reachable.functions) {
      const note = (place: Expression): void => {
        const root = rootOf(place);
        if (root.kind === "global" && root.global.namespace.file !== instance.namespace.file)
          found.add(root.global);
      };
      if (body === null) continue;
      forEachNode(body, (node) => {
        if (node.kind === "assign") note(node.target);
        if (node.kind === "destructure")
          for (const target of node.targets) if (target.kind === "assign") note(target.place);
      });
    }
    return found;
  });
}

export function initialOf(emitter: Emitter, global: Global): Expression {
  return (
    emitter.lowered.reachable.globals.get(global) ??
    constant(global.value!, global.node.value ?? global.node)
  );
}

/** A value that needs nothing from any module to be made. */
function isSelfContained(initial: Expression): boolean {
  if (initial.kind !== "constant") return false;
  const { value, type } = initial;
  if (value.kind === "undefined")
    return ["integer", "float", "bool", "optional"].includes(type.kind);
  return isScalar(value) ? value.kind !== "error" : stringOf(value) !== null;
}

function staticMember(
  emitter: Emitter,
  global: Global,
  comments: output.Statement[],
): GlobalStorage {
  const owner = owningClass(emitter, global.namespace)!;
  const key = reserveKey(owner, identifier(global.name), true);
  emitter.later(() =>
    owner.members.push(emitter.define.staticMember(emitter, global, key, comments)),
  );
  return {
    binding: { ...js.binding(key, owner.binding.module), owner: owner.binding },
    declaration: null,
    isBoxed: false,
  };
}

/** Just above the top-level declaration in which a nameless constant is written. */
function positionBefore(span: Span): number {
  const above = span.file.text.slice(0, span.start);
  const found = /^(pub |export |inline )*(fn|const|var|test) /gm;
  let position = span.start;
  for (let match = found.exec(above); match !== null; match = found.exec(above))
    position = match.index;
  return position - 0.5;
}

export function globalOf(emitter: Emitter, global: Global, use: Span): GlobalStorage {
  return emitter.once("global", global, (): GlobalStorage => {
    if (global.value === null) {
      throw new CompileError(
        use,
        `extern variable '${decodeByteString(global.name)}' is not defined in Zig, and zig2ts links no native code`,
      );
    }
    const { plan, reachable } = emitter.lowered;
    const { namespace, node } = global;
    const isNameless = reachable.expander.nameless.has(global);
    const comments = isNameless ? [] : commentsOf(node);
    const isNumber =
      node.isConst &&
      ["integer", "bool", "float"].includes(global.value.kind) &&
      (!plan.variables.of(global).needsCell || emitter.lowered.roots.globals.includes(global));
    if (
      plan.isMadeAtEachUse(global) ||
      (isNumber && !isNameless && owningClass(emitter, namespace) !== null)
    ) {
      return staticMember(emitter, global, comments);
    }
    // The form of an export must not depend on what the rest of the program does with it.
    const isPublic = emitter.lowered.roots.globals.includes(global);
    const isShared =
      !node.isConst &&
      (assignedElsewhere(emitter).has(global) || !isSelfContained(initialOf(emitter, global)));
    const isBoxed =
      !isObject(global.type) &&
      (isPublic ? !node.isConst : plan.variables.of(global).needsCell || isShared);
    const prefix = namespace.parent === null || isNameless ? "" : `${namespaceName(namespace)}_`;
    const declaration = emitter.declare(
      prefix + identifier(global.name),
      emitter.moduleOf(namespace.file),
      isNameless ? positionBefore(node) : node.start,
      isNameless,
    );
    declaration.comments.push(...comments);
    declaration.binding.lazy = cyclicGlobals(emitter).has(global);
    emitter.later(() => emitter.define.global(emitter, global, declaration, isBoxed));
    return { binding: declaration.binding, declaration, isBoxed };
  });
}
