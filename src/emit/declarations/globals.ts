/** Container-level constants and variables. */
import type { Expression } from "../../check/model/nodes.js";
import type { Global } from "../../check/model/program.js";
import { isScalar, isSmall, stringOf } from "../../ir/constants.js";
import { constant } from "../../ir/build.js";
import { isObject } from "../../ir/forms.js";
import { forEachNode, rootOf, someNode } from "../../ir/walk.js";
import { CompileError } from "../../syntax/diagnostic.js";
import { decodeByteString, type Span } from "../../syntax/source.js";
import { Body } from "../body/body.js";
import { emitOwned } from "../body/values.js";
import { commentsOf } from "../comments.js";
import type { Emitter } from "../emitter.js";
import { identifier, namespaceName } from "../names.js";
import * as js from "../../output/build.js";
import { components, lazyForm } from "../../output/order.js";
import type * as output from "../../output/tree.js";
import { someExpression } from "../../output/walk.js";
import { blankOf, storeOver } from "../support/operations.js";
import { typeOf } from "../types.js";
import { enumLiteral } from "./aliases.js";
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

function initialOf(emitter: Emitter, global: Global): Expression {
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

/** A small struct constant such as `.empty` is a static getter, which gives a new value each time. */
export function isMadeAtEachUse(emitter: Emitter, global: Global): boolean {
  return emitter.once("made at each use", global, () => {
    const { usage, reachable } = emitter.lowered;
    if (
      !global.node.isConst ||
      global.value === null ||
      global.type.kind !== "struct" ||
      !isObject(global.type)
    )
      return false;
    if (
      reachable.expander.nameless.has(global) ||
      usage.of(global).addresses > 0 ||
      !isSmall(global.value, 12)
    )
      return false;
    if (
      !usage.needsCopy(global.type) ||
      someNode(
        initialOf(emitter, global),
        (node) => node.type.kind === "array" && node.type.length > 12,
      )
    )
      return false;
    return owningClass(emitter, global.namespace) !== null;
  });
}

function staticMember(
  emitter: Emitter,
  global: Global,
  comments: output.Statement[],
): GlobalStorage {
  const owner = owningClass(emitter, global.namespace)!;
  const key = reserveKey(owner, identifier(global.name), true);
  const order = global.node.start;
  emitter.later(() => {
    const wide = emitter.lowered.widths.ofGlobal(global);
    const body = new Body(emitter, global.namespace, null);
    const value = emitOwned(body, initialOf(emitter, global), wide);
    if (!isObject(global.type))
      owner.members.push({
        kind: "constant",
        key,
        type: null,
        value,
        comments,
        order: -1.5,
        span: global.node,
      });
    else {
      const definition = {
        parameters: [],
        result: typeOf(emitter, global.type, wide),
        body: [...body.statements, js.returns(value)],
      };
      owner.members.push({
        kind: "method",
        key,
        modifier: "static get",
        definition,
        comments,
        order,
        span: global.node,
      });
    }
  });
  return {
    binding: { ...js.binding(key, owner.binding.module), owner: owner.binding },
    declaration: null,
    isBoxed: false,
  };
}

/** Its type is plain to see, and it can never be lazy, which would need the type written. */
function isMadeByPrelude(value: output.Expression): boolean {
  return (
    value.kind === "call" &&
    !someExpression(
      value,
      (each) => each.kind === "reference" && each.binding.module?.kind !== "prelude",
    ) &&
    !someExpression(value, (each) => each.kind === "present")
  );
}

function define(
  emitter: Emitter,
  global: Global,
  declaration: output.Declaration,
  isBoxed: boolean,
): void {
  const { binding } = declaration;
  const wide = emitter.lowered.widths.ofGlobal(global);
  const initial = initialOf(emitter, global);
  const body = new Body(emitter, global.namespace, null);
  const own = typeOf(emitter, global.type, wide);
  const type = isBoxed ? js.preludeType("Box", own) : own;
  const box = (value: output.Expression): output.Expression =>
    isBoxed
      ? { kind: "new", callee: js.prelude("Box"), typeArguments: [own], arguments: [value] }
      : value;
  const isVariable = !global.node.isConst && !isBoxed && !isObject(global.type);
  const isEnum =
    isVariable &&
    initial.kind === "constant" &&
    initial.value.kind === "enum" &&
    initial.type.kind === "enum";
  const value = isEnum
    ? enumLiteral(initial.type, initial.value.value)
    : emitOwned(body, initial, wide);
  if (!binding.lazy && body.statements.length === 0) {
    const isComptimeNumber =
      global.type.kind === "comptime_int" || global.type.kind === "comptime_float";
    const isPlain =
      isComptimeNumber ||
      (global.node.isConst &&
        global.node.type === null &&
        value.kind === "literal" &&
        value.text !== "null") ||
      (!isVariable && isMadeByPrelude(value));
    declaration.statements.push({
      ...js.variable(
        isVariable ? "let" : "const",
        binding,
        box(value),
        isPlain && !isBoxed ? null : type,
      ),
      span: global.node,
    });
    return;
  }
  // The global exists before its value does, so that the value can point at it.
  binding.lazy = true;
  const cache = js.binding(`${binding.name}Cache`, binding.module, true);
  const cached = js.reference(cache);
  const fill =
    isBoxed || isObject(global.type)
      ? [
          js.run(js.assignment(cached, box(blankOf(emitter, global.type, wide)))),
          ...body.statements,
          js.run(
            isBoxed
              ? js.assignment(js.member(cached, "value"), value)
              : storeOver(emitter, cached, value, global.type, wide),
          ),
        ]
      : [...body.statements, js.run(js.assignment(cached, value))];
  declaration.statements = lazyForm(binding, cache, type, [
    js.when(js.binary(cached, "===", js.UNDEFINED), fill),
    js.returns(cached),
  ]).map((each) => ({ ...each, span: global.node }));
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
    const { usage, reachable } = emitter.lowered;
    const { namespace, node } = global;
    const isNameless = reachable.expander.nameless.has(global);
    const comments = emitter.typed && !isNameless ? commentsOf(node) : [];
    const isNumber =
      node.isConst &&
      ["integer", "bool", "float"].includes(global.value.kind) &&
      (!usage.of(global).needsCell || emitter.lowered.roots.globals.includes(global));
    if (
      isMadeAtEachUse(emitter, global) ||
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
      !isObject(global.type) && (isPublic ? !node.isConst : usage.of(global).needsCell || isShared);
    const prefix = namespace.parent === null || isNameless ? "" : `${namespaceName(namespace)}_`;
    const declaration = emitter.declare(
      prefix + identifier(global.name),
      emitter.moduleOf(namespace.file),
      isNameless ? positionBefore(node) : node.start,
      isNameless,
    );
    declaration.comments.push(...comments);
    declaration.binding.lazy = cyclicGlobals(emitter).has(global);
    emitter.later(() => define(emitter, global, declaration, isBoxed));
    return { binding: declaration.binding, declaration, isBoxed };
  });
}
