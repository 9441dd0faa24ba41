/** Prints statements and declarations. Prettier refines the layout of what `build` writes. */
import type { Span } from "../syntax/source.js";
import { quote } from "./build.js";
import { commentText, ExpressionPrinter, isIdentifierName } from "./print-expression.js";
import type {
  Binding,
  ClassMember,
  Declaration,
  FunctionBody,
  JumpLabel,
  NamespaceEntry,
  Statement,
  VariableStatement,
} from "./tree.js";
import { bodiesOf, entriesWithin, ownExpressions, targetsWithin } from "./walk.js";

type Of<Kind> = Extract<Statement, { kind: Kind }>;

/** Marks the labels that some jump must name, because another construct is nearer. */
function markLabels(
  list: readonly Statement[],
  loop: JumpLabel | null,
  breakable: JumpLabel | null,
): void {
  for (const node of list) {
    if (node.kind === "break" && node.label !== breakable) node.label.used = true;
    if (node.kind === "continue" && node.label !== loop) node.label.used = true;
    const innerLoop = node.kind === "loop" ? node.label : loop;
    const innerBreakable = node.kind === "loop" || node.kind === "switch" ? node.label : breakable;
    for (const body of bodiesOf(node)) markLabels(body, innerLoop, innerBreakable);
  }
}

function isOneLiner(list: readonly Statement[]): boolean {
  return list.length === 1 && ["return", "break", "continue", "expression"].includes(list[0]!.kind);
}

export class Printer extends ExpressionPrinter {
  private loop: JumpLabel | null = null;
  private breakable: JumpLabel | null = null;
  private readonly openLabels = new Set<string>();

  declaration(declaration: Declaration, isExported: boolean, marksPureCalls = false): void {
    markLabels(declaration.statements, null, null);
    this.comments(declaration.comments);
    for (const node of declaration.statements) {
      if ((node.kind === "alias" || node.kind === "namespace") && !this.typed) continue;
      if (node.kind === "namespace") this.unshadowedAliases(node);
      if (isExported && "binding" in node && node.binding === declaration.binding)
        this.writer.write("export ");
      this.marksPureCalls = marksPureCalls && node.kind === "variable";
      this.statement(node);
      this.writer.newline();
    }
  }

  statements(list: readonly Statement[]): void {
    list.forEach((node, index) => {
      if (node.kind === "comment" && node.style === "trailing") return;
      if (node.kind === "blank" && (index === 0 || list[index - 1]!.kind === "blank")) return;
      if (node.kind === "comment" || node.kind === "blank") return this.comments([node]);
      this.statement(node);
      const next = list[index + 1];
      if (next?.kind === "comment" && next.style === "trailing")
        this.writer.write(` //${commentText(next.lines.join(""))}`);
      this.writer.newline();
    });
  }

  private block(list: readonly Statement[]): void {
    this.writer.writeLine("{");
    this.writer.indented(() => this.statements(list));
    this.writer.write("}");
  }

  private branch(list: readonly Statement[], mayBeBare: boolean): void {
    if (mayBeBare && isOneLiner(list)) this.statement(list[0]!);
    else this.block(list);
  }

  private variable(node: VariableStatement & { span?: Span }): void {
    this.writer.mark(node.span);
    this.writer.write(`${node.keyword} ${this.nameOf(node.binding)}${this.annotation(node.type)}`);
    if (node.value === null) return;
    this.writer.write(" = ");
    this.expression(node.value, 2);
  }

  private definition({ parameters, result, body }: FunctionBody): void {
    this.parameters(parameters);
    this.writer.write(`${this.annotation(result)} `);
    this.block(body);
  }

  private member(member: ClassMember): void {
    const { writer } = this;
    const key =
      member.kind === "constructor"
        ? "constructor"
        : member.kind === "method" && member.isSymbol === true
          ? `[Symbol.${member.key}]`
          : isIdentifierName(member.key)
            ? member.key
            : quote(member.key);
    this.comments(member.comments);
    writer.mark(member.span);
    if (member.kind === "field") writer.write(`declare ${key}: ${this.type(member.type)};`);
    else if (member.kind === "constant") {
      writer.write(
        `static ${this.typed ? "readonly " : ""}${key}${this.annotation(member.type)} = `,
      );
      this.expression(member.value, 2);
      writer.write(";");
    } else {
      writer.write(
        member.kind === "method" && member.modifier !== "" ? `${member.modifier} ${key}` : key,
      );
      this.definition(member.definition);
    }
    writer.newline();
  }

  private class(node: Of<"class">): void {
    const members = node.members
      .filter((member) => this.typed || member.kind !== "field")
      .sort((left, right) => left.order - right.order);
    const base = node.base === undefined ? "" : ` extends ${this.nameOf(node.base)}`;
    this.writer.writeLine(`class ${this.nameOf(node.binding)}${base} {`);
    this.writer.indented(() =>
      members.forEach((member, index) => {
        const isList =
          (member.kind === "field" || member.kind === "constant") &&
          members[index - 1]?.kind === member.kind;
        if (index > 0 && !isList) this.writer.newline();
        this.member(member);
      }),
    );
    this.writer.write("}");
  }

  /** Inside a namespace its own keys hide the types of the same names, so those get second names. */
  private secondNames(node: Of<"namespace">): Map<Binding, string> {
    const keys = new Set(entriesWithin(node.types).map(({ key }) => key));
    const hidden = [...targetsWithin(node.types)].filter((each) => keys.has(this.nameOf(each)));
    return new Map(
      hidden.map((each) => [each, `${this.nameOf(node.binding)}$${this.nameOf(each)}`]),
    );
  }

  private unshadowedAliases(node: Of<"namespace">): void {
    for (const [target, name] of this.secondNames(node))
      this.writer.writeLine(`type ${name} = ${this.nameOf(target)};`);
  }

  private namespace(node: Of<"namespace">): void {
    const { writer } = this;
    const secondNames = this.secondNames(node);
    const print = (name: string, entries: readonly NamespaceEntry[]): void => {
      writer.writeLine(`namespace ${name} {`);
      writer.indented(() => {
        for (const { key, target, types = [] } of entries) {
          if (target !== null)
            writer.writeLine(`type ${key} = ${secondNames.get(target) ?? this.nameOf(target)};`);
          if (types.length === 0) continue;
          print(key, types);
          writer.newline();
        }
      });
      writer.write("}");
    };
    writer.write("declare ");
    print(this.nameOf(node.binding), node.types);
  }

  private if(node: Of<"if">, mayBeBare: boolean): void {
    const { writer } = this;
    writer.mark(node.span);
    writer.write("if (");
    this.expression(node.test);
    writer.write(") ");
    this.branch(node.then, mayBeBare);
    if (node.otherwise.length === 0) return;
    writer.write(" else ");
    const [first] = node.otherwise;
    if (node.otherwise.length === 1 && first!.kind === "if") this.if(first as Of<"if">, mayBeBare);
    else this.branch(node.otherwise, mayBeBare);
  }

  /** Braces are left out only if no branch of the chain needs them. */
  private isBareChain(node: Of<"if">): boolean {
    const [first] = node.otherwise;
    if (!isOneLiner(node.then)) return false;
    if (node.otherwise.length === 1 && first?.kind === "if") return this.isBareChain(first);
    return first === undefined || isOneLiner(node.otherwise);
  }

  private labelled(label: JumpLabel | null, print: () => void): void {
    if (label?.used !== true) return print();
    const base = label.name;
    for (let count = 2; this.openLabels.has(label.name); count++) label.name = `${base}${count}`;
    this.openLabels.add(label.name);
    this.writer.write(`${label.name}: `);
    print();
    this.openLabels.delete(label.name);
  }

  private loopStatement(node: Of<"loop">): void {
    const { writer } = this;
    if (node.isEach === true) {
      writer.write(`for (const ${this.nameOf(node.start!.binding)} of `);
      this.expression(node.start!.value!, 2);
    } else if (node.start === null && node.step === null) {
      writer.write("while (");
      if (node.test === null) writer.write("true");
      else this.expression(node.test);
    } else {
      writer.write("for (");
      if (node.start !== null) this.variable(node.start);
      for (const part of [node.test, node.step]) {
        writer.write(part === null ? ";" : "; ");
        if (part !== null) this.expression(part);
      }
    }
    writer.write(") ");
    this.branch(node.body, true);
  }

  private switch(node: Of<"switch">): void {
    const { writer } = this;
    writer.write("switch (");
    this.expression(node.operand);
    writer.writeLine(") {");
    writer.indented(() => {
      for (const { tests, body, comments, span } of node.cases) {
        this.comments(comments);
        tests.forEach((test, index) => {
          if (index > 0) writer.newline();
          writer.mark(span);
          writer.write(test === null ? "default" : "case ");
          if (test !== null) this.expression(test);
          writer.write(":");
        });
        if (body.some((each) => each.kind === "variable" || each.kind === "unpack")) {
          writer.write(" ");
          this.block(body);
          writer.newline();
        } else {
          writer.newline();
          writer.indented(() => this.statements(body));
        }
      }
    });
    writer.write("}");
  }

  private alias({ binding, type }: Of<"alias">): void {
    const { writer } = this;
    writer.writeVerbatim(`type ${this.nameOf(binding)} = `);
    if (type.kind !== "union" || !type.members.every((member) => member.kind === "record"))
      return writer.writeVerbatim(`${this.type(type)};`);
    const isTall = type.members.some(({ comments = [] }) => comments.length > 0);
    type.members.forEach((member, index) => {
      if (isTall) writer.newline();
      this.comments(member.comments ?? []);
      if (index > 0 || isTall) writer.write(" | ");
      writer.mark(member.span);
      writer.write(this.type(member));
    });
    writer.write(";");
  }

  private statement(node: Statement): void {
    const { writer } = this;
    writer.mark(node.span);
    if (
      node.kind !== "if" &&
      node.kind !== "loop" &&
      node.kind !== "switch" &&
      node.kind !== "class"
    )
      for (const each of ownExpressions(node)) this.noteLastLiteral(each);
    switch (node.kind) {
      case "variable":
        this.variable(node);
        return writer.write(";");
      case "unpack":
        writer.write(
          `${node.keyword} [${node.bindings.map((each) => (each === null ? "" : this.nameOf(each))).join(", ")}] = `,
        );
        this.expression(node.value, 2);
        return writer.write(";");
      case "expression":
        this.expression(node.expression, this.startsWithBrace(node.expression) ? Infinity : 1);
        return writer.write(";");
      case "return":
        writer.write(node.value === null ? "return" : "return ");
        if (node.value !== null) this.expression(node.value);
        return writer.write(";");
      case "if":
        return this.if(node, this.isBareChain(node));
      case "loop":
      case "switch": {
        const outer = [this.loop, this.breakable] as const;
        this.breakable = node.label;
        if (node.kind === "loop") this.loop = node.label;
        this.labelled(node.label, () =>
          node.kind === "loop" ? this.loopStatement(node) : this.switch(node),
        );
        [this.loop, this.breakable] = outer;
        return;
      }
      case "block":
        return this.labelled(node.label, () => this.block(node.body));
      case "break":
      case "continue": {
        const isNearest = node.label === (node.kind === "break" ? this.breakable : this.loop);
        return writer.write(isNearest ? `${node.kind};` : `${node.kind} ${node.label.name};`);
      }
      case "try":
        writer.write("try ");
        this.block(node.body);
        writer.write(" finally ");
        return this.block(node.cleanup);
      case "function":
        writer.write(`function ${this.nameOf(node.binding)}`);
        return this.definition(node.definition);
      case "class":
        return this.class(node);
      case "namespace":
        return this.namespace(node);
      case "alias":
        return this.alias(node);
      case "comment":
      case "blank":
        return;
    }
  }
}
