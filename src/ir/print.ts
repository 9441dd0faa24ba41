/** Prints a tree for `--dump-after`. It reads as Zig does, with what the passes added spelled out. */
import { directCallee } from "../check/model/children.js";
import type {
  Block,
  Capture,
  Destructure,
  Expression,
  For,
  ForInput,
  Label,
  Local,
  Prong,
  While,
} from "../check/model/nodes.js";
import type { FunctionInstance } from "../check/model/program.js";
import { quoteString, typeName, valueText } from "../check/model/type-name.js";
import type { Type } from "../check/model/types.js";
import { decodeByteString } from "../syntax/source.js";
import { isSlice } from "./forms.js";
import { functionOf } from "./program.js";

const INDENT = "  ";

function nameOf({ name }: Local): string {
  return name ?? "%temporary";
}

function labelled(label: Label | null): string {
  return label?.name ? `${label.name}: ` : "";
}

function captures(...parts: (Capture | Local | null)[]): string {
  const names = parts.flatMap((part) => {
    if (part === null) return [];
    if (!("local" in part)) return [nameOf(part)];
    return [`${part.byPointer ? "*" : ""}${part.isCopied ? "copy " : ""}${nameOf(part.local)}`];
  });
  return names.length === 0 ? "" : ` |${names.join(", ")}|`;
}

function list(nodes: readonly Expression[]): string {
  return nodes.map(print).join(", ");
}

function braced(lines: readonly string[]): string {
  if (lines.length === 0) return "{}";
  return `{\n${lines.map((line) => INDENT + line.replaceAll("\n", `\n${INDENT}`)).join("\n")}\n}`;
}

function after(prefix: string, node: Expression | null): string {
  return node === null ? "" : `${prefix}${print(node)}`;
}

function operand(node: Expression): string {
  const isOperation = ["binary", "comparison", "logical", "catch", "orelse", "try"].includes(
    node.kind,
  );
  return isOperation ? `(${print(node)})` : print(node);
}

function fieldName(type: Type, index: number): string {
  if (isSlice(type)) return index === 0 ? "ptr" : "len";
  return "fields" in type ? type.fields[index]!.name : String(index);
}

function hoisted({ hoistedRows = [] }: For | While): string {
  return hoistedRows.map(([row]) => `hoist(${print(row!)}) `).join("");
}

function printInput(input: ForInput): string {
  return input.kind === "elements"
    ? print(input.operand)
    : `${print(input.from)}..${after("", input.to)}`;
}

function printProng({ items, ranges, isDefault, capture, tagCapture, body }: Prong): string {
  const cases = [
    ...items.map(print),
    ...ranges.map(({ from, to }) => `${print(from)}...${print(to)}`),
  ];
  return `${[...cases, ...(isDefault ? ["else"] : [])].join(", ")} =>${captures(capture, tagCapture)} ${print(body)},`;
}

function printTarget(target: Destructure["targets"][number]): string {
  if (target.kind === "discard") return "_";
  return target.kind === "assign"
    ? print(target.place)
    : `${target.local.isConst ? "const" : "var"} ${nameOf(target.local)}`;
}

function print(node: Expression): string {
  switch (node.kind) {
    case "constant":
      return functionOf(node.value)?.name ?? valueText(node.value);
    case "local":
      return nameOf(node.local);
    case "global":
      return node.global.name;
    case "dereference":
      return `${operand(node.pointer)}.*`;
    case "field":
      return `${operand(node.base)}.${fieldName(node.base.type, node.index)}`;
    case "element":
      return `${operand(node.base)}[${node.isChecked ? "checked " : ""}${print(node.index)}]`;
    case "unwrap":
      return `${operand(node.base)}.?`;
    case "address":
      return `&${operand(node.place)}`;
    case "slice":
      return `${operand(node.base)}[${print(node.from)}..${after("", node.to)}]`;
    case "unary":
      return `${node.operator}${operand(node.operand)}`;
    case "binary":
    case "comparison":
    case "logical":
      return `${operand(node.left)} ${node.operator} ${operand(node.right)}`;
    case "coerce":
      return `@as(${typeName(node.type)}, ${print(node.operand)})`;
    case "copy":
      return `copy(${print(node.operand)})`;
    case "builtin":
    case "intrinsic":
      return `@${node.name}(${list(node.operands)})`;
    case "unsupported":
      return `@unsupported(${quoteString(node.cause)})`;
    case "aggregate": {
      const entries = node.entries.map(
        ({ index, value }) => `.${fieldName(node.type, index)} = ${print(value)}`,
      );
      return `.{ ${entries.join(", ")} }`;
    }
    case "call": {
      const callee = directCallee(node)?.name ?? operand(node.callee as Expression);
      return `${node.isTail ? "tail " : ""}${callee}(${list(node.arguments)})`;
    }
    case "declare":
      return `${printTarget({ kind: "declare", local: node.local })} = ${print(node.value)}`;
    case "assign":
      return `${print(node.target)} ${node.keepsObject ? "in place " : ""}${node.operator ?? ""}= ${print(node.value)}`;
    case "destructure":
      return `${node.targets.map(printTarget).join(", ")} = ${print(node.value)}`;
    case "defer":
      return `${node.onError ? "errdefer" : "defer"}${captures(node.capture)}${after(" ", node.body)}`;
    case "set_safety":
      return `@setRuntimeSafety(${node.enabled})`;
    case "block":
      return labelled(node.label) + braced(node.statements.map((each) => `${print(each)};`));
    case "sequence":
      return braced([...node.effects.map((each) => `${print(each)};`), print(node.result)]);
    case "if":
    case "while": {
      const { operand: test, capture, errorCapture } = node.condition;
      const head = `${node.kind} (${print(test)})${captures(capture)}`;
      const tail = after(` else${captures(errorCapture)} `, node.otherwise);
      if (node.kind === "if") return `${head} ${print(node.then)}${tail}`;
      const step = node.step === null ? "" : ` : (${print(node.step)})`;
      return `${hoisted(node)}${labelled(node.label)}${head}${step} ${print(node.body)}${tail}`;
    }
    case "for": {
      const head = `for (${node.inputs.map(printInput).join(", ")})${captures(...node.inputs.map((each) => each.capture))}`;
      return `${hoisted(node)}${labelled(node.label)}${head} ${print(node.body)}${after(" else ", node.otherwise)}`;
    }
    case "switch":
      return `${labelled(node.label)}switch (${print(node.operand)}) ${braced(node.prongs.map(printProng))}`;
    case "break":
    case "continue":
      return `${node.kind}${node.label.name ? ` :${node.label.name}` : ""}${after(" ", node.value)}`;
    case "return":
      return `return${after(" ", node.value)}`;
    case "unreachable":
      return "unreachable";
    case "try":
      return `try ${operand(node.operand)}`;
    case "catch":
      return `${operand(node.operand)} catch${captures(node.capture)} ${print(node.handler)}`;
    case "orelse":
      return `${operand(node.operand)} orelse ${print(node.fallback)}`;
  }
}

/** `copied` holds the parameters that the function copies as it starts. */
export function printFunction(
  instance: FunctionInstance,
  body: Block,
  copied?: ReadonlySet<Local>,
): string {
  const parameters = instance.parameters.map(
    (each) => `${copied?.has(each) ? "copy " : ""}${nameOf(each)}: ${typeName(each.type)}`,
  );
  return decodeByteString(`fn ${instance.name}(${parameters.join(", ")}) ${print(body)}\n`);
}
