/** Prints expressions and types, with only the parentheses that precedence needs. */
import { isSimple, quote } from "./build.js";
import type {
  BinaryOperator,
  Binding,
  Expression,
  Parameter,
  Statement,
  TypeNode,
} from "./tree.js";
import { isSameExpression, someExpression, subexpressions } from "./walk.js";
import { isReserved } from "./rename.js";
import { Writer } from "./writer.js";

const SEQUENCE = 1;
const ASSIGNMENT = 2;
const CAST = 10;
const PREFIX = 15;
const POSTFIX = 17;
const PRECEDENCE: Readonly<Record<BinaryOperator, number>> = {
  ",": SEQUENCE,
  "??": 4,
  "||": 4,
  "&&": 5,
  "|": 6,
  "^": 7,
  "&": 8,
  "===": 9,
  "!==": 9,
  "==": 9,
  "!=": 9,
  "<": 10,
  "<=": 10,
  ">": 10,
  ">=": 10,
  "<<": 11,
  ">>": 11,
  ">>>": 11,
  "+": 12,
  "-": 12,
  "*": 13,
  "/": 13,
  "%": 13,
  "**": 14,
};
const COMPOUND = new Set(["+", "-", "*", "/", "%", "<<", ">>", ">>>", "&", "|", "^"]);

export function isIdentifierName(text: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(text);
}

export function propertyKey(key: string): string {
  // In an object literal, only the computed form of this key makes a property.
  if (key === "__proto__") return '["__proto__"]';
  return isIdentifierName(key) ? key : quote(key);
}

/** Makes text safe inside any comment: it can neither end the comment nor steer a tool. */
export function commentText(text: string): string {
  return text
    .replace(/[\r\n\u2028\u2029]/g, " ")
    .replaceAll("*/", "*\\/")
    .replace(
      /@(?=ts-|jsx|__)|(?<=prettier)-(?=ignore)|(?<=source(Mapping)?URL)=|(?<=<)(?=reference|\/script)/gi,
      "$&\\",
    );
}

const ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth"];

/** A function type's parameters go by their types where those differ, and otherwise by their places. */
function parameterNames(types: readonly TypeNode[]): string[] {
  const wanted = types.map((type) => {
    const name = type.kind === "named" ? /^[A-Z][A-Za-z]*/.exec(type.binding.name)?.[0] : undefined;
    const lowered = name?.replace(/^./, (first) => first.toLowerCase());
    return lowered === undefined || isReserved(lowered) || ORDINALS.includes(lowered)
      ? "value"
      : lowered;
  });
  return wanted.map((name, index) =>
    wanted.indexOf(name) === wanted.lastIndexOf(name)
      ? name
      : (ORDINALS[index] ?? `argument${index + 1}`),
  );
}

const PATH_KINDS = new Set(["reference", "literal", "index", "member"]);

function isSamePath(left: Expression, right: Expression): boolean {
  return (
    isSameExpression(left, right) && !someExpression(left, ({ kind }) => !PATH_KINDS.has(kind))
  );
}

export class ExpressionPrinter {
  readonly writer = new Writer();
  protected readonly typed: boolean;
  protected marksPureCalls = false;
  private readonly lastLiterals = new Set<Expression>();
  protected readonly nameOf: (binding: Binding) => string;

  constructor(typed: boolean, nameOf: (binding: Binding) => string) {
    this.typed = typed;
    this.nameOf = nameOf;
  }

  type(node: TypeNode, isOperand = false): string {
    const list = (types: readonly TypeNode[]): string =>
      types.map((each) => this.type(each)).join(", ");
    const group = (text: string): string => (isOperand ? `(${text})` : text);
    switch (node.kind) {
      case "keyword":
        return node.text;
      case "named":
        return (
          this.nameOf(node.binding) + (node.arguments.length > 0 ? `<${list(node.arguments)}>` : "")
        );
      case "union":
        return group([...new Set(node.members.map((each) => this.type(each, true)))].join(" | "));
      case "tuple":
        return `[${list(node.elements)}]`;
      case "list":
        return node.isReadonly === true
          ? group(`readonly ${this.type(node.element, true)}[]`)
          : `${this.type(node.element, true)}[]`;
      case "record": {
        const properties = node.properties.map(
          ({ key, type, optional, isReadonly, summary }) =>
            (summary === undefined ? "" : `\n/** ${commentText(summary)} */\n`) +
            (isReadonly === true ? "readonly " : "") +
            `${isIdentifierName(key) ? key : quote(key)}${optional === true ? "?" : ""}: ${this.type(type)}`,
        );
        return properties.length === 0 ? "object" : `{ ${properties.join("; ")} }`;
      }
      case "callable": {
        const names = node.names ?? parameterNames(node.parameters);
        const parameters = node.parameters.map(
          (each, index) => `${names[index]}: ${this.type(each)}`,
        );
        return group(`(${parameters.join(", ")}) => ${this.type(node.result)}`);
      }
      case "typeof": {
        const { owner, name } = node.binding;
        return `typeof ${owner === null ? this.nameOf(node.binding) : this.nameOf(owner) + this.access(name)}`;
      }
      case "values":
        return `(typeof ${this.nameOf(node.binding)})[keyof typeof ${this.nameOf(node.binding)}]`;
    }
  }

  protected annotation(type: TypeNode | null): string {
    return this.typed && type !== null ? `: ${this.type(type)}` : "";
  }

  protected parameters(parameters: readonly Parameter[]): void {
    const { writer } = this;
    writer.write("(");
    parameters.forEach(({ binding, type, fallback }, index) => {
      writer.write((index > 0 ? ", " : "") + this.nameOf(binding) + this.annotation(type));
      if (fallback === undefined) return;
      writer.write(" = ");
      this.expression(fallback, ASSIGNMENT);
    });
    writer.write(")");
  }

  protected comments(list: readonly Statement[]): void {
    const { writer } = this;
    for (const node of list) {
      if (node.kind === "blank") writer.newline();
      if (node.kind !== "comment") continue;
      const lines = node.lines.map(commentText);
      const writeLines = (decorate: (line: string) => string): void =>
        lines.forEach((line, index) => {
          writer.mark(node.lineSpans?.[index]);
          writer.writeLine(decorate(line));
        });
      if (node.style !== "doc") writeLines((line) => `//${/^[/#@]/.test(line) ? " " : ""}${line}`);
      else if (lines.length === 1) writeLines((line) => `/** ${line.trim()} */`);
      else {
        writer.writeLine("/**");
        writeLines((line) => ` *${/^( |$)/.test(line) ? "" : " "}${line}`);
        writer.writeLine(" */");
      }
    }
  }

  /** Prettier moves a comment past the `;` or `)` that follows it, so such a one goes before its literal. */
  protected noteLastLiteral(given: Expression): void {
    const node = this.bare(given);
    if (node.kind === "literal") this.lastLiterals.add(node);
    else if (["binary", "conditional", "assignment", "unary"].includes(node.kind))
      this.noteLastLiteral(subexpressions(node).at(-1)!);
  }

  private literal(node: Extract<Expression, { kind: "literal" }>): string {
    const isLast = this.lastLiterals.delete(node);
    if (node.comment === undefined || !this.typed) return node.text;
    const comment = `/* ${commentText(node.comment)} */`;
    return isLast ? `${comment} ${node.text}` : `${node.text} ${comment}`;
  }

  private precedence(node: Expression): number {
    switch (node.kind) {
      case "binary":
        return PRECEDENCE[node.operator];
      case "unary":
        return PREFIX;
      case "literal":
        return node.text.startsWith("-") ? PREFIX : /^\d/.test(node.text) ? POSTFIX - 1 : POSTFIX;
      case "conditional":
      case "assignment":
      case "arrow":
        return ASSIGNMENT;
      case "cast":
        // Always grouped as an operand: `a as T < b` and `a as T | b` would be read as types.
        return this.typed ? ASSIGNMENT + 1 : this.precedence(node.operand);
      case "present":
        return this.typed ? POSTFIX : this.precedence(node.operand);
      default:
        return POSTFIX;
    }
  }

  /** The node as it is printed, which without types is what a cast holds. */
  private bare(node: Expression): Expression {
    return !this.typed && (node.kind === "cast" || node.kind === "present")
      ? this.bare(node.operand)
      : node;
  }

  protected startsWithBrace(node: Expression): boolean {
    if (node.kind === "member" || node.kind === "index") return this.startsWithBrace(node.object);
    if (node.kind === "cast" || node.kind === "present") return this.startsWithBrace(node.operand);
    if (node.kind === "call") return this.startsWithBrace(node.callee);
    if (node.kind === "binary") return this.startsWithBrace(node.left);
    if (node.kind === "assignment") return this.startsWithBrace(node.target);
    return node.kind === "conditional" ? this.startsWithBrace(node.test) : node.kind === "object";
  }

  private list(nodes: readonly Expression[]): void {
    nodes.forEach((node, index) => {
      if (index > 0) this.writer.write(", ");
      this.expression(node, ASSIGNMENT);
    });
  }

  private operand(parent: BinaryOperator, operand: Expression, minimum: number): void {
    const node = this.bare(operand);
    const isLogical = (operator: BinaryOperator): boolean => operator === "&&" || operator === "||";
    const isMixed =
      node.kind === "binary" &&
      ((parent === "??" && isLogical(node.operator)) ||
        (node.operator === "??" && isLogical(parent)));
    // `a < b` before a later `>` can be read as type arguments.
    const isAmbiguous =
      node.kind === "binary" && node.operator === "<" && PRECEDENCE[parent] >= CAST - 1;
    const isShift = parent === "<" && node.kind === "binary" && node.operator.startsWith(">>");
    this.expression(
      node,
      isMixed || isAmbiguous || isShift || parent === "**" ? POSTFIX - 1 : minimum,
    );
  }

  private assignment(node: Extract<Expression, { kind: "assignment" }>): void {
    const { writer } = this;
    const { target, value } = node;
    this.expression(target, POSTFIX);
    if (
      value.kind === "binary" &&
      COMPOUND.has(value.operator) &&
      isSimple(target) &&
      isSamePath(target, value.left)
    ) {
      const isStep =
        value.right.kind === "literal" && value.right.text === "1" && "+-".includes(value.operator);
      writer.write(isStep ? value.operator.repeat(2) : ` ${value.operator}= `);
      if (!isStep) this.expression(value.right, ASSIGNMENT);
    } else {
      writer.write(` ${node.operator ?? ""}= `);
      this.expression(value, ASSIGNMENT);
    }
  }

  private object(node: Extract<Expression, { kind: "object" }>): void {
    const { writer } = this;
    const isTall = node.properties.some((property) => (property.comments?.length ?? 0) > 0);
    const properties = (): void =>
      node.properties.forEach(({ key, value, comments, span, isGetter = false }, index) => {
        if (isTall) this.comments(comments ?? []);
        else writer.write(index > 0 ? ", " : " ");
        writer.mark(span ?? value.span);
        const isShorthand =
          !isGetter &&
          value.kind === "reference" &&
          value.binding.owner === null &&
          !value.binding.lazy &&
          this.nameOf(value.binding) === key &&
          key !== "__proto__";
        if (isGetter) writer.write(`get ${propertyKey(key)}() { return `);
        else writer.write(isShorthand ? key : `${propertyKey(key)}: `);
        if (!isShorthand) this.expression(value, ASSIGNMENT);
        if (isGetter) writer.write("; }");
        if (isTall) writer.writeLine(",");
      });
    writer.write("{");
    if (isTall) {
      writer.newline();
      writer.indented(properties);
    } else properties();
    writer.write(isTall || node.properties.length === 0 ? "}" : " }");
  }

  private access(key: string): string {
    return isIdentifierName(key) ? `.${key}` : `[${quote(key)}]`;
  }

  expression(given: Expression, minimum = SEQUENCE): void {
    const { writer } = this;
    const node = this.bare(given);
    if (this.precedence(node) < minimum) {
      writer.write("(");
      this.noteLastLiteral(node);
      this.expression(node);
      return writer.write(")");
    }
    writer.mark(node.span);
    switch (node.kind) {
      case "literal":
        return writer.write(this.literal(node));
      case "reference": {
        const { owner, name, lazy } = node.binding;
        return writer.write(
          (owner === null ? this.nameOf(node.binding) : this.nameOf(owner) + this.access(name)) +
            (lazy ? "()" : ""),
        );
      }
      case "member":
        this.expression(node.object, POSTFIX);
        return writer.write(this.access(node.key));
      case "index":
        this.expression(node.object, POSTFIX);
        writer.write("[");
        this.expression(node.index);
        return writer.write("]");
      case "call":
      case "new": {
        const { callee } = node;
        if (this.marksPureCalls) writer.write("/* @__PURE__ */ ");
        if (node.kind === "new") writer.write("new ");
        if (callee.kind === "member") {
          // An engine reports a method call at the method's name.
          this.expression(callee.object, POSTFIX);
          writer.mark(node.span);
          writer.write(this.access(callee.key));
        } else this.expression(callee, POSTFIX);
        if (this.typed && node.typeArguments)
          writer.write(`<${node.typeArguments.map((each) => this.type(each)).join(", ")}>`);
        writer.write("(");
        this.list(node.arguments);
        return writer.write(")");
      }
      case "unary":
        writer.write(node.operator === "void" ? "void " : node.operator);
        return this.expression(node.operand, "+-".includes(node.operator) ? PREFIX + 1 : PREFIX);
      case "binary": {
        const own = PRECEDENCE[node.operator];
        this.operand(node.operator, node.left, own);
        writer.write(node.operator === "," ? ", " : ` ${node.operator} `);
        return this.operand(node.operator, node.right, own + 1);
      }
      case "conditional":
        this.expression(node.test, ASSIGNMENT + 2);
        writer.write(" ? ");
        this.expression(node.then, ASSIGNMENT);
        writer.write(" : ");
        return this.expression(node.otherwise, ASSIGNMENT);
      case "assignment":
        return this.assignment(node);
      case "arrow": {
        const { marksPureCalls } = this;
        this.parameters(node.parameters);
        writer.write(" => ");
        // The body does not run as the module loads, and its calls may well have effects.
        this.marksPureCalls = false;
        this.expression(node.body, this.startsWithBrace(node.body) ? Infinity : ASSIGNMENT);
        this.marksPureCalls = marksPureCalls;
        return;
      }
      case "object":
        return this.object(node);
      case "array":
        writer.write("[");
        this.list(node.elements);
        return writer.write("]");
      case "template":
        if (node.tag !== null) this.expression(node.tag, POSTFIX);
        node.texts.forEach((text, index) => {
          const escaped = quote(text)
            .slice(1, -1)
            .replace(/\\.|`|\$(?=\{)/g, (found) =>
              found === '\\"' ? '"' : found.length === 2 ? found : `\\${found}`,
            );
          const lines =
            node.keepsLines === true
              ? escaped.replace(/\\./g, (found) => (found === "\\n" ? "\n" : found))
              : escaped;
          writer.writeVerbatim(
            (index === 0 ? "`" : "}") + lines + (index < node.values.length ? "${" : "`"),
          );
          if (index < node.values.length) this.expression(node.values[index]!);
        });
        return;
      case "cast":
        this.expression(node.operand, node.operand.kind === "cast" ? ASSIGNMENT : CAST + 1);
        return writer.write(` as ${this.type(node.type)}`);
      case "present":
        this.expression(node.operand, POSTFIX);
        return writer.write("!");
    }
  }
}
