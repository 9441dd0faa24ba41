/** Functions, static methods and methods. */
import type { Block, Local } from "../../check/model/nodes.js";
import type { FunctionInstance } from "../../check/model/program.js";
import type { Type } from "../../check/model/types.js";
import { isSlice, isWord, storageOf } from "../../ir/forms.js";
import { isJavaScriptLibrary } from "../../analysis/untranslatable.js";
import { someNode } from "../../ir/walk.js";
import { CompileError } from "../../syntax/diagnostic.js";
import { decodeByteString, type Span } from "../../syntax/source.js";
import { emitFunctionBody } from "../body/blocks.js";
import { Body } from "../body/body.js";
import { bindLocal } from "../body/locals.js";
import { commentsOf } from "../comments.js";
import type { Emitter } from "../emitter.js";
import { identifier, instanceName, namespaceName } from "../names.js";
import { definitionSpan } from "../origins.js";
import { annotateCycles } from "../../output/annotate.js";
import * as js from "../../output/build.js";
import { seemsToGoOn, tidy } from "../../output/tidy.js";
import type * as output from "../../output/tree.js";
import { runFrom } from "../support/arrays.js";
import { typeOf } from "../types.js";
import { argumentChecks } from "./arguments.js";
import { isText, owningClass, reserveKey } from "./classes.js";
import { asUnsigned } from "./word-fields.js";
import type { PreludeValue } from "../../output/prelude-names.js";

export type Callable =
  | {
      readonly kind: "function";
      readonly binding: output.Binding;
      readonly declaration: output.Declaration | null;
    }
  | { readonly kind: "method"; readonly key: string };

function hasTailCall(body: Block | null | undefined): boolean {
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
    const comments = emitter.typed ? commentsOf(node) : [];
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
          definition: define(emitter, instance, false),
          span: definitionSpan(instance),
        }),
      );
      return { kind: "function", binding, declaration };
    }
    const isMethod = takesSelf(emitter, instance);
    const key = reserveKey(owner, name, !isMethod);
    emitter.later(() => {
      const definition = define(emitter, instance, isMethod);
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

function parameterName(local: Local): string {
  return local.name === null || local.name === "_" ? "unused" : identifier(local.name);
}

function parameterType(emitter: Emitter, local: Local): output.TypeNode {
  return typeOf(emitter, local.type, emitter.lowered.widths.ofLocal(local));
}

export function resultType(emitter: Emitter, instance: FunctionInstance): output.TypeNode {
  return typeOf(emitter, instance.returnType, emitter.lowered.widths.ofResult(instance));
}

/** The JavaScript forms that a public function also takes for a slice, and how it converts them. */
function lenientForm(
  emitter: Emitter,
  type: Type,
  wide: boolean,
): { type: output.TypeNode; convert: (value: output.Expression) => output.Expression } | null {
  if (isText(type))
    return { type: js.preludeType("BytesLike"), convert: (value) => js.helper("bytes", value) };
  if (!isSlice(type) || type.sentinel !== null) return null;
  const storage = storageOf(type.child);
  const isShared =
    storage !== null &&
    type.child.kind !== "bool" &&
    type.child.kind !== "enum" &&
    !isWord(type.child);
  const forms = [typeOf(emitter, type, wide)];
  if (isShared) forms.push(js.keywordType(storage.array));
  // An ordinary array of numbers is copied, so what the function wrote to it would be lost.
  if (storage === null || type.isConst)
    forms.push({ kind: "list", element: typeOf(emitter, type.child, wide) });
  return forms.length === 1
    ? null
    : {
        type: js.unionType(...forms),
        convert: (value) => runFrom(emitter, value, type.child, wide),
      };
}

function define(
  emitter: Emitter,
  instance: FunctionInstance,
  isMethod: boolean,
): output.FunctionBody {
  const { reachable, roots, widths, unboxed } = emitter.lowered;
  const tree = reachable.functions.get(instance);
  if (!tree)
    throw new CompileError(instance.node, `'${decodeByteString(instance.name)}' does not compile`);
  const body = new Body(emitter, instance.namespace, instance);
  const isPublic =
    emitter
      .once("public functions", null, () => new Set(emitter.typed ? roots.functions : []))
      .has(instance) && ![...roots.hooks.values()].includes(instance);
  const parameters: output.Parameter[] = [];
  instance.parameters.forEach((local, index) => {
    if (isMethod && index === 0) return bindLocal(body, local, js.literal("this"));
    const binding = js.binding(parameterName(local));
    const code = js.reference(binding);
    const lenient = isPublic ? lenientForm(emitter, local.type, widths.ofLocal(local)) : null;
    const isSigned = unboxed.isSignedParameter(instance, local);
    const type = isSigned
      ? js.preludeType("i32")
      : (lenient?.type ?? parameterType(emitter, local));
    parameters.push({ binding, type });
    if (isSigned) body.push(js.run(js.assignment(code, asUnsigned(code))));
    body.fixed.add(binding);
    if (isPublic)
      body.push(
        ...argumentChecks(
          emitter,
          code,
          local.type,
          widths.ofLocal(local),
          `${decodeByteString(instance.name)}(${binding.name})`,
        ),
      );
    if (lenient !== null && emitter.lowered.usage.of(local).uses > 0)
      body.push(js.run(js.assignment(code, lenient.convert(code))));
    bindLocal(body, local, code);
  });
  if (hasTailCall(tree))
    body.chained = body.hold(
      js.helper("isChained", functionValue(emitter, instance, instance.node)),
      "chained",
    );
  emitFunctionBody(body, tree);
  tidy(body.statements, emitter.typed);
  if (emitter.typed) annotateCycles(body.statements, body.narrowing.flowTyped, body.unwrittenTypes);
  const result = unboxed.isSignedResult(instance)
    ? js.preludeType("i32")
    : resultType(emitter, instance);
  const mayGiveNothing = (result.kind === "union" ? result.members : [result]).some(
    (member) => member.kind === "keyword" && member.text === "void",
  );
  // Zig may know that the end is never reached from a type such as `?noreturn`.
  if (emitter.typed && !mayGiveNothing && seemsToGoOn(body.statements))
    body.push(js.run(js.helper("unreachable")));
  return { parameters, result, body: body.statements };
}
