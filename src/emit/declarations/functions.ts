/** Functions, static methods and methods. */
import type { Block, Local } from "../../check/model/nodes.js";
import type { FunctionInstance } from "../../check/model/program.js";
import { isJavaScriptLibrary } from "../../ir/program.js";
import { someNode } from "../../ir/walk.js";
import * as js from "../../output/build.js";
import type { PreludeValue } from "../../output/prelude-names.js";
import type * as output from "../../output/tree.js";
import { CompileError } from "../../syntax/diagnostic.js";
import { decodeByteString, type Span } from "../../syntax/source.js";
import { commentsOf } from "../comments.js";
import type { Emitter } from "../emitter.js";
import { identifier, shortName, instanceName, namespaceName } from "../names.js";
import { definitionSpan } from "../origins.js";
import { typeOf } from "../types.js";
import { owningClass, reserveKey } from "./classes.js";

export type Callable =
  | {
      readonly kind: "function";
      readonly binding: output.Binding;
      readonly declaration: output.Declaration | null;
    }
  | { readonly kind: "method"; readonly key: string };

export function hasTailCall(body: Block | null | undefined): boolean {
  return !!body && someNode(body, (node) => node.kind === "call" && node.isTail);
}

function takesSelf(emitter: Emitter, instance: FunctionInstance): boolean {
  const first = instance.parameters[0]?.type;
  const { owner } = instance.namespace;
  if (first === undefined || instance.comptimeArguments[0]) return false;
  const isSelf =
    first === owner || (first.kind === "pointer" && first.size === "one" && first.child === owner);
  return isSelf && !hasTailCall(emitter.lowered.reachable.functions.get(instance));
}

function foreignFunction(emitter: Emitter, instance: FunctionInstance, use: Span): Callable {
  const library = instance.node.kind === "function" ? instance.node.library : null;
  if (library === "zig2ts") {
    // The name comes from an overlay's Zig, where a test checks it.
    const binding = js.preludeBinding(instance.name as PreludeValue);
    return { kind: "function", binding, declaration: null };
  }
  const specifier = isJavaScriptLibrary(library) ? decodeByteString(library) : emitter.externs;
  if (specifier === undefined) {
    throw new CompileError(
      use,
      `extern function '${decodeByteString(instance.name)}' is not defined in Zig, and zig2ts links no native code`,
      [
        {
          span: instance.node,
          message:
            'to import it from JavaScript, pass --externs ./host.js, or declare it as: extern "./host.js" fn',
        },
      ],
    );
  }
  const module = emitter.once("foreign module", specifier, () => {
    emitter.foreignImports.set(specifier, instance.node);
    return js.newModule(specifier, "foreign");
  });
  const binding = emitter.once("foreign", `${specifier} ${instance.name}`, () =>
    js.binding(decodeByteString(instance.name), module),
  );
  return { kind: "function", binding, declaration: null };
}

/** Whether a function without a body has a definition to call. */
export function isSupplied(emitter: Emitter, instance: FunctionInstance): boolean {
  try {
    foreignFunction(emitter, instance, instance.node);
    return true;
  } catch (thrown) {
    if (thrown instanceof CompileError) return false;
    throw thrown;
  }
}

export function callableOf(emitter: Emitter, given: FunctionInstance, use: Span): Callable {
  const instance = emitter.lowered.reachable.linked(given);
  return emitter.once("function", instance, (): Callable => {
    const { node, namespace } = instance;
    if (node.kind === "function" && node.body === null)
      return foreignFunction(emitter, instance, use);
    const owner = node.kind === "test" ? null : owningClass(emitter, namespace);
    const comments = commentsOf(node);
    const order =
      node.file === namespace.file.tree.file ? node.start : namespace.span.end + node.start;
    const name = instanceName(instance);
    if (owner === null) {
      const prefix =
        namespace.parent === null && namespace.owner.kind === "struct"
          ? ""
          : `${namespaceName(namespace)}_`;
      const declaration = emitter.declare(
        prefix + name,
        emitter.moduleOf(namespace.file),
        order,
        false,
      );
      const { binding } = declaration;
      declaration.comments.push(...comments);
      emitter.later(() =>
        declaration.statements.push({
          kind: "function",
          binding,
          definition: emitter.define.function(emitter, instance, false),
          span: definitionSpan(instance),
        }),
      );
      return { kind: "function", binding, declaration };
    }
    const isMethod = takesSelf(emitter, instance);
    const key = reserveKey(owner, name, !isMethod);
    emitter.later(() => {
      const definition = emitter.define.function(emitter, instance, isMethod);
      owner.members.push({
        kind: "method",
        key,
        modifier: isMethod ? "" : "static",
        definition,
        comments,
        order,
        span: definitionSpan(instance),
      });
    });
    if (isMethod) return { kind: "method", key };
    return {
      kind: "function",
      binding: { ...js.binding(key, owner.binding.module), owner: owner.binding },
      declaration: null,
    };
  });
}

/** The function as a value. A method gets a function of its own that calls it. */
export function functionValue(
  emitter: Emitter,
  instance: FunctionInstance,
  use: Span,
): output.Expression {
  const callable = callableOf(emitter, instance, use);
  if (callable.kind === "function") return js.reference(callable.binding);
  return js.reference(
    emitter.once("method value", instance, () => {
      const { namespace } = instance;
      const declaration = emitter.declare(
        `${namespaceName(namespace)}_${callable.key}`,
        emitter.moduleOf(namespace.file),
        namespace.span.end,
        false,
      );
      const parameters = parametersOf(emitter, instance);
      const [self, ...rest] = parameters.map(({ binding }) => js.reference(binding));
      const body = [js.returns(js.method(self!, callable.key, ...rest))];
      declaration.statements.push({
        kind: "function",
        binding: declaration.binding,
        definition: { parameters, result: resultType(emitter, instance), body },
      });
      return declaration.binding;
    }),
  );
}

export function parametersOf(
  emitter: Emitter,
  instance: FunctionInstance,
): { binding: output.Binding; type: output.TypeNode }[] {
  return instance.parameters.map((local) => ({
    binding: js.binding(parameterName(local)),
    type: parameterType(emitter, local),
  }));
}

export function parameterName(local: Local): string {
  if (local.name !== null && local.name !== "_") return identifier(local.name);
  // One that the author left without a name goes by its type.
  const { type } = local;
  const name = /^[A-Z][A-Za-z]*/.exec(
    shortName(type.kind === "pointer" && type.size === "one" ? type.child : type),
  );
  return name?.[0].replace(/^./, (first) => first.toLowerCase()) ?? "value";
}

export function parameterType(emitter: Emitter, local: Local): output.TypeNode {
  return typeOf(emitter, local.type, emitter.lowered.plan.widths.ofLocal(local));
}

export function resultType(emitter: Emitter, instance: FunctionInstance): output.TypeNode {
  return typeOf(emitter, instance.returnType, emitter.lowered.plan.widths.ofResult(instance));
}

export function callOf(
  callable: Callable,
  values: readonly output.Expression[],
): output.Expression {
  return callable.kind === "function"
    ? js.call(js.reference(callable.binding), ...values)
    : js.method(values[0]!, callable.key, ...values.slice(1));
}
