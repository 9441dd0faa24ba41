/** Walks over the output tree. */
import type {
  Binding,
  ClassMember,
  Expression,
  FunctionBody,
  NamespaceEntry,
  Statement,
  TypeNode,
} from "./tree.js";

export function subexpressions(node: Expression): readonly Expression[] {
  switch (node.kind) {
    case "literal":
    case "reference":
      return [];
    case "member":
      return [node.object];
    case "index":
      return [node.object, node.index];
    case "call":
    case "new":
      return [node.callee, ...node.arguments];
    case "unary":
    case "cast":
    case "present":
      return [node.operand];
    case "binary":
      return [node.left, node.right];
    case "conditional":
      return [node.test, node.then, node.otherwise];
    case "assignment":
      return [node.target, node.value];
    case "arrow":
      return [node.body];
    case "object":
      return node.properties.map((property) => property.value);
    case "array":
      return node.elements;
    case "template":
      return node.tag === null ? node.values : [node.tag, ...node.values];
  }
}

export function someExpression(node: Expression, test: (node: Expression) => boolean): boolean {
  return test(node) || subexpressions(node).some((child) => someExpression(child, test));
}

/** What tells a node from others of its kind, its parts aside. */
function markOf(node: Expression): unknown {
  switch (node.kind) {
    case "reference":
      return node.binding;
    case "literal":
      return node.text;
    case "member":
      return node.key;
    case "unary":
    case "binary":
      return node.operator;
    case "index":
    case "call":
    case "present":
      return null;
    default:
      return node;
  }
}

export function isSameExpression(left: Expression, right: Expression): boolean {
  if (left.kind !== right.kind || markOf(left) !== markOf(right)) return false;
  const [first, second] = [subexpressions(left), subexpressions(right)];
  return (
    first.length === second.length &&
    first.every((part, position) => isSameExpression(part, second[position]!))
  );
}

export function forEachExpression(node: Expression, visit: (node: Expression) => void): void {
  visit(node);
  for (const child of subexpressions(node)) forEachExpression(child, visit);
}

/** The expressions that a statement holds itself. */
export function ownExpressions(node: Statement): readonly Expression[] {
  switch (node.kind) {
    case "variable":
    case "unpack":
    case "return":
      return node.value === null ? [] : [node.value];
    case "expression":
      return [node.expression];
    case "if":
      return [node.test];
    case "loop":
      return [node.start?.value, node.test, node.step].filter(
        (each) => each !== null && each !== undefined,
      );
    case "switch":
      return [
        node.operand,
        ...node.cases.flatMap((each) => each.tests).filter((test) => test !== null),
      ];
    case "class":
      return node.members.flatMap((member) => (member.kind === "constant" ? [member.value] : []));
    default:
      return [];
  }
}

export function definitionOf(member: ClassMember): FunctionBody | null {
  return member.kind === "method" || member.kind === "constructor" ? member.definition : null;
}

/** The lists of statements that are nested in a statement. */
export function bodiesOf(node: Statement): readonly Statement[][] {
  switch (node.kind) {
    case "if":
      return [node.then, node.otherwise];
    case "loop":
    case "block":
      return [node.body];
    case "switch":
      return node.cases.map((each) => each.body);
    case "try":
      return [node.body, node.cleanup];
    case "function":
      return [node.definition.body];
    case "class":
      return node.members.flatMap((member) =>
        definitionOf(member) === null ? [] : [definitionOf(member)!.body],
      );
    default:
      return [];
  }
}

export function forEachStatement(
  list: readonly Statement[],
  visit: (node: Statement) => void,
): void {
  for (const node of list) {
    visit(node);
    for (const body of bodiesOf(node)) forEachStatement(body, visit);
  }
}

export function forEachExpressionIn(
  list: readonly Statement[],
  visit: (node: Expression) => void,
): void {
  forEachStatement(list, (node) => {
    for (const expression of ownExpressions(node)) forEachExpression(expression, visit);
  });
}

export function entriesWithin(entries: readonly NamespaceEntry[]): NamespaceEntry[] {
  return entries.flatMap((entry) => [entry, ...entriesWithin(entry.types ?? [])]);
}

export function targetsWithin(entries: readonly NamespaceEntry[]): Set<Binding> {
  return new Set(entriesWithin(entries).flatMap(({ target }) => target ?? []));
}

export type BindingVisitor = (binding: Binding, isValue: boolean) => void;

function bindingsInType(type: TypeNode | null | undefined, visit: BindingVisitor): void {
  if (!type) return;
  const each = (types: readonly TypeNode[]): void =>
    types.forEach((child) => bindingsInType(child, visit));
  switch (type.kind) {
    case "named":
      visit(type.binding, false);
      return each(type.arguments);
    case "values":
    case "typeof":
      return visit(type.binding.owner ?? type.binding, false);
    case "union":
      return each(type.members);
    case "tuple":
      return each(type.elements);
    case "list":
      return each([type.element]);
    case "record":
      return each(type.properties.map((property) => property.type));
    case "callable":
      return each([...type.parameters, type.result]);
    case "keyword":
      return;
  }
}

/** Every use of a binding, as a value or in a type. A static member counts as its class. */
export function forEachUse(list: readonly Statement[], visit: BindingVisitor): void {
  const inDefinition = (definition: FunctionBody | null): void => {
    for (const parameter of definition?.parameters ?? []) bindingsInType(parameter.type, visit);
    bindingsInType(definition?.result, visit);
  };
  const inExpression = (node: Expression): void => {
    if (node.kind === "reference") visit(node.binding.owner ?? node.binding, true);
    else if (node.kind === "cast") bindingsInType(node.type, visit);
    else if (node.kind === "arrow")
      for (const { type } of node.parameters) bindingsInType(type, visit);
    else if (node.kind === "call" || node.kind === "new")
      for (const type of node.typeArguments ?? []) bindingsInType(type, visit);
  };
  forEachStatement(list, (node) => {
    if (node.kind === "variable" || node.kind === "alias") bindingsInType(node.type, visit);
    else if (node.kind === "loop") bindingsInType(node.start?.type, visit);
    else if (node.kind === "function") inDefinition(node.definition);
    else if (node.kind === "namespace")
      for (const target of targetsWithin(node.types)) visit(target, false);
    else if (node.kind === "class") {
      if (node.base !== undefined) visit(node.base, true);
      for (const member of node.members) {
        if (member.kind === "field" || member.kind === "constant")
          bindingsInType(member.type, visit);
        else inDefinition(member.definition);
      }
    }
    for (const expression of ownExpressions(node)) forEachExpression(expression, inExpression);
  });
}
