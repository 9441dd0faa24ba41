/**
 * Makes each public declaration reachable by its Zig path: as a member of its struct's class, or of
 * the object that stands for its file.
 */
import type { FunctionInstance, Namespace } from "../../check/model/program.js";
import { isFileNamespace } from "../../check/model/public-names.js";
import type { Type } from "../../check/model/types.js";
import { isClass } from "../../ir/forms.js";
import * as js from "../../output/build.js";
import type * as output from "../../output/tree.js";
import { decodeByteString } from "../../syntax/source.js";
import { enumObject } from "../declarations/aliases.js";
import { classOf, owningClass, reserveKey, type Class } from "../declarations/classes.js";
import { callableOf, functionValue } from "../declarations/functions.js";
import { globalOf } from "../declarations/globals.js";
import type { Emitter } from "../emitter.js";
import { identifier, namespaceName } from "../names.js";
import { originOf } from "../origins.js";
import { copyOf } from "../support/operations.js";
import { typeOf } from "../types.js";
import { containerOf, type Member, type Surface } from "./surface.js";

/** Whether the function's first parameter is a value of the type, or a pointer to one. */
export function isMethodOf(instance: FunctionInstance, owner: Type): boolean {
  const first = instance.parameters[0]?.type;
  if (first === undefined || instance.comptimeArguments[0]) return false;
  return (
    first === owner || (first.kind === "pointer" && first.size === "one" && first.child === owner)
  );
}

/** A call of a function, which may have been translated as a method. */
export function callOf(
  emitter: Emitter,
  instance: FunctionInstance,
  values: readonly output.Expression[],
): output.Expression {
  const callable = callableOf(emitter, instance, instance.node);
  if (callable.kind === "function") return js.call(js.reference(callable.binding), ...values);
  return js.method(values[0]!, callable.key, ...values.slice(1));
}

interface TypedValue {
  readonly value: output.Expression;
  readonly type: output.TypeNode;
}

function withOwnType(reference: output.Expression): TypedValue {
  const { binding } = reference as Extract<output.Expression, { kind: "reference" }>;
  return { value: reference, type: { kind: "typeof", binding } };
}

export class Members {
  private readonly emitter: Emitter;
  private readonly surface: Surface;
  /** Null while the object is being made. */
  private readonly objects = new Map<Namespace, output.Binding | null>();
  private readonly classes = new Set<Class>();

  constructor(emitter: Emitter, surface: Surface) {
    this.emitter = emitter;
    this.surface = surface;
    // A root's declarations are its module's exports, and need no object.
    for (const root of emitter.lowered.checked.roots) this.objects.set(root, null);
  }

  /** The object for a file without fields. Null where it would hold itself. */
  objectOf(file: Namespace): output.Binding | null {
    if (this.objects.has(file)) return this.objects.get(file)!;
    this.objects.set(file, null);
    const { emitter } = this;
    const properties = this.surface.membersOf(file).flatMap((member) => {
      const found = this.valueOf(member);
      if (found === null) return [];
      const { value, type } = found;
      const name = decodeByteString(member.declaration.name);
      // A plain function exists before any module has run. A class or a constant may not.
      const isFunction = member.kind === "function" && value.kind === "reference";
      const isGetter = !isFunction || value.binding.owner !== null;
      return [{ key: name === "then" ? "then_" : name, value, isGetter, type, isReadonly: true }];
    });
    const module = emitter.moduleOf(file.file);
    const { binding, statements } = emitter.declare(namespaceName(file), module, Infinity, true);
    statements.push(
      js.variable("const", binding, js.object(properties), js.recordType(properties)),
    );
    this.objects.set(file, binding);
    return binding;
  }

  /** Gives the class of a struct whichever of its public members it would otherwise lack. */
  completeClass(namespace: Namespace): void {
    const owner = owningClass(this.emitter, namespace);
    if (owner === null || this.classes.has(owner)) return;
    this.classes.add(owner);
    for (const member of this.surface.membersOf(namespace)) {
      if (this.isInPlace(member, namespace, owner)) continue;
      if (member.kind === "function" && isMethodOf(member.instance, namespace.owner))
        this.addMethod(owner, member.declaration.name, member.instance);
      else this.addGetter(owner, member);
    }
  }

  /** Run last. Whatever Zig function a class has besides its exported ones is not for callers. */
  markInternal(): void {
    const exported = new Set<unknown>(this.emitter.lowered.roots.functions);
    for (const { members } of this.classes) {
      members.forEach((member, index) => {
        const origin = member.kind === "method" && member.span ? originOf(member.span) : null;
        if (origin === null || exported.has(origin)) return;
        const last = member.comments.at(-1);
        const isDocumented = last?.kind === "comment" && last.style === "doc";
        const lines = [...(isDocumented ? last.lines : []), " @internal"];
        const others = isDocumented ? member.comments.slice(0, -1) : member.comments;
        members[index] = {
          ...member,
          comments: [...others, { kind: "comment", style: "doc", lines }],
        };
      });
    }
  }

  private isInPlace(member: Member, namespace: Namespace, owner: Class): boolean {
    const { name, span, item } = member.declaration;
    if (member.kind === "type") return member.type === namespace.owner;
    if (member.kind === "value")
      return globalOf(this.emitter, member.global, span).binding.owner === owner.binding;
    const { instance } = member;
    const callable = callableOf(this.emitter, instance, span);
    const key = callable.kind === "method" ? callable.key : callable.binding.name;
    const isOwnName = item.kind === "function" ? instance.name === name : key === identifier(name);
    return instance.namespace === namespace && isOwnName;
  }

  /** Null for a type that has no value. */
  private valueOf(member: Member): TypedValue | null {
    const { emitter } = this;
    const { span } = member.declaration;
    if (member.kind === "function")
      return withOwnType(functionValue(emitter, member.instance, span));
    if (member.kind === "value") {
      const { global } = member;
      const { binding, isBoxed } = globalOf(emitter, global, span);
      const stored = js.reference(binding);
      if (global.type.kind === "comptime_int" && global.value?.kind === "integer") {
        const isSafe = Number.isSafeInteger(Number(global.value.value));
        return { value: stored, type: js.keywordType(isSafe ? "number" : "bigint") };
      }
      const wide = emitter.lowered.plan.widths.ofGlobal(global);
      const type = typeOf(emitter, global.type, wide);
      if (isBoxed) return { value: stored, type: js.preludeType("Pointer", type) };
      return {
        value: global.node.isConst ? copyOf(emitter, stored, global.type, wide) : stored,
        type,
      };
    }
    const { type } = member;
    const inner = containerOf(type);
    if (inner !== null && isFileNamespace(inner)) {
      const binding = this.objectOf(inner);
      return binding && withOwnType(js.reference(binding));
    }
    if (type.kind === "enum") return withOwnType(enumObject(emitter, type));
    return isClass(type) ? withOwnType(js.reference(classOf(emitter, type).binding)) : null;
  }

  private addGetter(owner: Class, member: Member): void {
    const found = this.valueOf(member);
    if (found === null) return;
    owner.members.push({
      kind: "method",
      key: reserveKey(owner, identifier(member.declaration.name), true),
      modifier: "static get",
      definition: { parameters: [], result: found.type, body: [js.returns(found.value)] },
      comments: [],
      order: member.declaration.span.start,
    });
  }

  /** A method that calls a function which has another name, or another home. */
  private addMethod(owner: Class, name: string, instance: FunctionInstance): void {
    const { emitter } = this;
    const key = reserveKey(owner, identifier(name), false);
    // The function takes more forms than its Zig types do, and only its definition says which.
    emitter.last(() => {
      const { parameters: all, result } = this.definitionOf(instance);
      const parameters = all
        .slice(all.length - instance.parameters.length + 1)
        .map(({ binding, type }) => ({ binding: js.binding(binding.name), type }));
      const values = [
        js.literal("this"),
        ...parameters.map(({ binding }) => js.reference(binding)),
      ];
      const definition = {
        parameters,
        result,
        body: [js.returns(callOf(emitter, instance, values))],
      };
      const order = instance.node.start + 0.5;
      owner.members.push({ kind: "method", key, modifier: "", definition, comments: [], order });
    });
  }

  private definitionOf(instance: FunctionInstance): output.FunctionBody {
    const callable = callableOf(this.emitter, instance, instance.node);
    const holders: readonly (output.ClassMember | output.Statement)[] =
      (callable.kind === "function" ? callable.declaration?.statements : undefined) ??
      owningClass(this.emitter, instance.namespace)!.members;
    const own = holders.find(({ span }) => span && originOf(span) === instance);
    return (own as { definition: output.FunctionBody }).definition;
  }
}
