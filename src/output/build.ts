/** Short builders for the output tree. */
import type { PreludeType, PreludeValue } from "./prelude-names.js";
import type {
  BinaryOperator,
  Binding,
  Expression,
  JumpLabel,
  Module,
  Parameter,
  Property,
  PropertyType,
  Statement,
  TypeNode,
  VariableStatement,
} from "./tree.js";

export function newModule(path: string, kind: Module["kind"]): Module {
  return { path, kind, header: [], declarations: [], reexports: [] };
}

export function binding(name: string, module: Module | null = null, generated = false): Binding {
  return { name, module, owner: null, lazy: false, generated };
}

export function temporary(name: string): Binding {
  return binding(name, null, true);
}

export function label(name: string): JumpLabel {
  return { name, used: false };
}

const preludeModule = newModule("prelude/internal", "prelude");
const preludeBindings = new Map<string, Binding>();

export function preludeBinding(name: PreludeValue | PreludeType): Binding {
  let found = preludeBindings.get(name);
  if (found === undefined) preludeBindings.set(name, (found = binding(name, preludeModule, true)));
  return found;
}

export function literal(text: string, comment?: string): Expression {
  return comment === undefined ? { kind: "literal", text } : { kind: "literal", text, comment };
}

export const NULL = literal("null");
export const UNDEFINED = literal("undefined");
export const TRUE = literal("true");
export const FALSE = literal("false");

export function number(value: number): Expression {
  return literal(Object.is(value, -0) ? "-0" : String(value));
}

export function bigint(value: bigint): Expression {
  return literal(`${value}n`);
}

export function quote(text: string): string {
  // `<` is escaped so that the text stays text inside an HTML script element too.
  return JSON.stringify(text).replace(
    /[\u007f-\u009f\u2028\u2029\ufeff]|<(?=\/script|!--)/gi,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function string(text: string): Expression {
  return literal(quote(text));
}

export function reference(target: Binding): Expression {
  return { kind: "reference", binding: target };
}

export function prelude(name: PreludeValue): Expression {
  return reference(preludeBinding(name));
}

export function member(object: Expression, key: string): Expression {
  return { kind: "member", object, key };
}

export function index(object: Expression, position: Expression): Expression {
  return { kind: "index", object, index: position };
}

export function call(callee: Expression, ...values: Expression[]): Expression {
  return { kind: "call", callee, arguments: values };
}

/** A call of one of the prelude's functions. */
export function helper(name: PreludeValue, ...values: Expression[]): Expression {
  return call(prelude(name), ...values);
}

export function method(object: Expression, key: string, ...values: Expression[]): Expression {
  return call(member(object, key), ...values);
}

export function construct(callee: Expression, ...values: Expression[]): Expression {
  return { kind: "new", callee, arguments: values };
}

export function unary(operator: "-" | "+" | "~" | "!" | "void", operand: Expression): Expression {
  return { kind: "unary", operator, operand };
}

export function binary(left: Expression, operator: BinaryOperator, right: Expression): Expression {
  return { kind: "binary", operator, left, right };
}

/** Orderings are not flipped here, since NaN makes `!(a < b)` differ from `a >= b`. */
export function not(test: Expression): Expression {
  if (test.kind === "unary" && test.operator === "!") return test.operand;
  if (test.kind === "binary" && test.operator === "===")
    return binary(test.left, "!==", test.right);
  if (test.kind === "binary" && test.operator === "!==")
    return binary(test.left, "===", test.right);
  return unary("!", test);
}

export function conditional(test: Expression, then: Expression, otherwise: Expression): Expression {
  return { kind: "conditional", test, then, otherwise };
}

export function assignment(target: Expression, value: Expression): Expression {
  return { kind: "assignment", target, value };
}

export function arrow(parameters: readonly Parameter[], body: Expression): Expression {
  return { kind: "arrow", parameters, body };
}

/** An arrow function whose parameters take their types from the context. */
export function lambda(
  names: readonly string[],
  body: (...parameters: Expression[]) => Expression,
): Expression {
  const bindings = names.map(temporary);
  return arrow(
    bindings.map((each) => ({ binding: each, type: null })),
    body(...bindings.map(reference)),
  );
}

export function object(properties: readonly Property[]): Expression {
  return { kind: "object", properties };
}

export function array(elements: readonly Expression[]): Expression {
  return { kind: "array", elements };
}

export function cast(operand: Expression, type: TypeNode): Expression {
  return { kind: "cast", operand, type };
}

/** `operand!` */
export function present(operand: Expression): Expression {
  return { kind: "present", operand };
}

/** Whether the expression is cheap and has no effect, so that it may be written twice. */
export function isSimple(expression: Expression): boolean {
  switch (expression.kind) {
    case "literal":
    case "reference":
      return true;
    case "member":
      return isSimple(expression.object);
    case "index":
      return isSimple(expression.object) && expression.index.kind === "literal";
    case "cast":
    case "present":
      return isSimple(expression.operand);
    default:
      return false;
  }
}

export function run(expression: Expression): Statement {
  return { kind: "expression", expression };
}

export function variable(
  keyword: VariableStatement["keyword"],
  target: Binding,
  value: Expression | null,
  type: TypeNode | null = null,
): VariableStatement {
  return { kind: "variable", keyword, binding: target, type, value };
}

export function returns(value: Expression | null): Statement {
  return { kind: "return", value };
}

export function when(test: Expression, then: Statement[], otherwise: Statement[] = []): Statement {
  return { kind: "if", test, then, otherwise };
}

export function keywordType(text: string): TypeNode {
  return { kind: "keyword", text };
}

export function namedType(target: Binding, ...typeArguments: TypeNode[]): TypeNode {
  return { kind: "named", binding: target, arguments: typeArguments };
}

export function preludeType(name: PreludeType, ...typeArguments: TypeNode[]): TypeNode {
  return namedType(preludeBinding(name), ...typeArguments);
}

export function unionType(...members: TypeNode[]): TypeNode {
  const flat = members.flatMap((each) => (each.kind === "union" ? each.members : [each]));
  if (flat.length === 0) return keywordType("never");
  return flat.length === 1 ? flat[0]! : { kind: "union", members: flat };
}

export function recordType(properties: readonly PropertyType[]): TypeNode {
  return { kind: "record", properties };
}

export function isZero(code: Expression): boolean {
  return code.kind === "literal" && code.text === "0";
}
