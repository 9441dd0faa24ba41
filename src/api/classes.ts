/** The class of a struct that has public functions. */
import { isFileNamespace } from "../check/model/public-names.js";
import type { Type } from "../check/model/types.js";
import * as js from "../output/build.js";
import type { ClassMember, Expression, FunctionBody, Statement, TypeNode } from "../output/tree.js";
import {
  canBeMade,
  containerConverter,
  emptyLiteral,
  literalType,
  shownFields,
} from "./containers.js";
import { documentation, type Context } from "./context.js";
import {
  bindingOfMember,
  globalValue,
  nameOfMember,
  placeOfMember,
  spanOf,
  type Named,
} from "./declarations.js";
import { wrapFunction } from "./functions.js";
import { containerOf, isMethodOf, isSpecialKey, type Member } from "./translated.js";

type Method = Extract<ClassMember, { kind: "method" }>;

const THIS = js.literal("this");
const FUNCTION_PROPERTIES = ["name", "length", "prototype", "caller", "arguments"];

function method(
  key: string,
  modifier: Method["modifier"],
  definition: FunctionBody,
  comments: Statement[] = [],
): Method {
  return { kind: "method", key, modifier, definition, comments, order: 0 };
}

function payloadOf(type: Type): Type {
  return type.kind === "error_union" ? type.payload : type;
}

function constructorOf(context: Context, named: Named, converter: Expression): ClassMember {
  const { owner } = named.container;
  const binding = js.temporary("fields");
  const parameters = canBeMade(context, owner)
    ? [{ binding, type: literalType(context, named), fallback: emptyLiteral(context, owner) }]
    : [];
  const given = parameters.length === 0 ? js.UNDEFINED : js.reference(binding);
  const body = [js.run(js.call(js.literal("super"), converter, given))];
  return {
    kind: "constructor",
    definition: { parameters, result: null, body },
    comments: [],
    order: 0,
  };
}

/** What `deinit` and `next` mean to JavaScript, where they need no arguments. */
function protocolOf({ key, definition }: Method, name: string, returnType: Type): Method[] {
  if (definition.parameters.some(({ fallback }) => fallback === undefined)) return [];
  const call = js.method(THIS, key);
  const symbol = (which: string, result: TypeNode, statement: Statement): Method[] => [
    { ...method(which, "", { parameters: [], result, body: [statement] }), isSymbol: true },
  ];
  if (name === "deinit") return symbol("dispose", js.keywordType("void"), js.run(call));
  const { result } = definition;
  if (name !== "next" || payloadOf(returnType).kind !== "optional" || result?.kind !== "union")
    return [];
  const item = js.unionType(...result.members.slice(0, -1));
  const iterator = js.namedType(js.binding("IterableIterator"), item);
  return symbol("iterator", iterator, js.returns(js.helper("untilNull", js.arrow([], call))));
}

class ClassWriter {
  readonly members: ClassMember[] = [];
  private readonly context: Context;
  private readonly named: Named;
  private readonly converter: Expression;
  private readonly instanceKeys = new Set<string>();
  private readonly staticKeys = new Set(FUNCTION_PROPERTIES);

  constructor(context: Context, named: Named) {
    const { container } = named;
    this.context = context;
    this.named = named;
    this.converter = containerConverter(context, container);
    for (const { name, mapping, summary, span } of shownFields(context, container.owner)) {
      this.instanceKeys.add(name);
      const comments = documentation(summary === undefined ? [] : [summary]);
      // Such a field exists, but TypeScript would not let a class declare it.
      if (!isSpecialKey(name))
        this.members.push({
          kind: "field",
          key: name,
          type: mapping.output(),
          comments,
          order: 0,
          span,
        });
    }
    this.members.push(constructorOf(context, named, this.converter));
    for (const member of context.translated.surface.membersOf(container)) this.add(member);
  }

  private reserve(name: string, isStatic: boolean): string {
    const taken = isStatic ? this.staticKeys : this.instanceKeys;
    let key = isSpecialKey(name) && (isStatic || name !== "toString") ? `${name}_` : name;
    while (taken.has(key)) key += "_";
    taken.add(key);
    return key;
  }

  private add(member: Member): void {
    const { context, converter } = this;
    const { container } = this.named;
    const name = nameOfMember(member);
    if (member.kind !== "function") return this.addGetter(member, name);
    const { instance } = member;
    const isMethod = isMethodOf(instance, container.owner);
    const key = this.reserve(name, !isMethod);
    const disposes = name === "deinit" && payloadOf(instance.returnType).kind === "void";
    const place = placeOfMember(context, container, member);
    const { definition, comments } = wrapFunction(
      context,
      instance,
      place,
      isMethod ? { converter, key, disposes } : null,
    );
    const made = {
      ...method(key, isMethod ? "" : "static", definition, comments),
      span: instance.node,
    };
    this.members.push(made, ...(isMethod ? protocolOf(made, name, instance.returnType) : []));
  }

  /** A getter, so that a constant is a fresh copy each time and a class need not exist yet. */
  private addGetter(member: Exclude<Member, { kind: "function" }>, name: string): void {
    const { context } = this;
    const { container } = this.named;
    const add = (value: Expression, result: TypeNode): void => {
      const definition = { parameters: [], result, body: [js.returns(value)] };
      const comments = documentation(context.translated.documentationAt(member.global.node));
      const getter = method(this.reserve(name, true), "static get", definition, comments);
      this.members.push({ ...getter, span: member.global.node });
    };
    if (member.kind === "value") {
      const { value, type } = globalValue(context, container, member);
      return add(value, type);
    }
    const inner = containerOf(member.type);
    const isRootFile =
      inner !== null && isFileNamespace(inner) && context.translated.roots.includes(inner);
    if (inner === container || isRootFile) return;
    const { binding, isValue } = bindingOfMember(context, container, member);
    if (isValue) add(js.reference(binding), { kind: "typeof", binding });
  }
}

export function defineClass(context: Context, named: Named): void {
  const { binding, statements } = named.declaration;
  const { members } = new ClassWriter(context, named);
  statements.unshift({
    kind: "class",
    binding,
    base: js.preludeBinding("PlainInstance"),
    members,
    span: spanOf(named.container),
  });
}
