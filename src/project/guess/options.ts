/**
 * Writes the module that `b.addOptions()` would generate when no `-D` flag is given.
 *
 *     options.addOption(bool, "trace", b.option(bool, "trace", "…") orelse false);
 *     pub const @"trace": bool = false;
 */
import type { ByteString } from "../../syntax/source.js";
import type { Node, StructLiteral } from "../../syntax/tree.js";
import { field } from "../manifest.js";
import { type BuildScript, methodCall } from "./script.js";

const DEEPEST_EXPRESSION = 32;
const PRIMITIVE = /^(?:true|false|null|bool|[iuf]\d+|[iu]size|comptime_int|comptime_float)$/;

function written({ file, start, end }: Node): ByteString {
  return file.text.slice(start, end);
}

function isImportOf(node: Node, name: string): boolean {
  return node.kind === "builtin" && written(node) === `@import("${name}")`;
}

/** Zig text that means the same outside the script, or null if only running the script can tell. */
function standalone(script: BuildScript, manifest: Node | null, start: Node): ByteString | null {
  /** The expression that gives a node its value, where the script alone settles that. */
  const source = (node: Node, depth: number): Node => {
    if (depth > DEEPEST_EXPRESSION || script.isAssigned(node)) return node;
    let next = script.valueOf(node);
    if (isImportOf(node, "build.zig.zon")) next = manifest ?? undefined;
    if (node.kind === "field") next = field(source(node.operand, depth + 1), node.name.text);
    return next === undefined ? node : source(next, depth + 1);
  };
  const spell = (given: Node, depth: number): ByteString | null => {
    if (depth > DEEPEST_EXPRESSION) return null;
    const node = source(given, depth);
    const inner = (part: Node): ByteString | null => spell(part, depth + 1);
    const withParts = (parts: readonly Node[]): ByteString | null => {
      let [result, offset] = ["", node.start];
      for (const part of parts) {
        const text = inner(part);
        if (text === null) return null;
        result += `${node.file.text.slice(offset, part.start)}(${text})`;
        offset = part.end;
      }
      return result + node.file.text.slice(offset, node.end);
    };
    const [method] = methodCall(node) ?? [];
    if (method === "option") return "null";
    if (method === "standardOptimizeOption" || method === "standardReleaseOptions")
      return '@import("builtin").mode';
    switch (node.kind) {
      case "integer":
      case "float":
      case "character":
      case "string":
      case "enum_literal":
        return written(node);
      case "identifier":
        return PRIMITIVE.test(node.name) ? node.name : null;
      case "builtin":
        return isImportOf(node, "std") ? written(node) : null;
      case "container":
        return node.keyword === "enum" ? written(node) : null;
      case "binary":
        if (node.operator !== "orelse") return withParts([node.left, node.right]);
        return inner(node.left) === "null" ? inner(node.right) : null;
      case "grouped":
        return inner(node.operand);
      case "unary":
      case "field":
        return withParts([node.operand]);
      case "optional_type":
      case "pointer_type":
        return withParts([node.child]);
      case "struct_literal":
        return withParts([
          ...(node.type ? [node.type] : []),
          ...node.fields.map(({ value }) => value),
        ]);
      case "if":
        return node.capture === null && node.otherwise !== null
          ? withParts([node.condition, node.then, node.otherwise])
          : null;
      default:
        return null;
    }
  };
  return spell(start, 0);
}

/** The literal behind `@field(group, field.name)`, by which a loop adds each of its fields. */
function groupOf(script: BuildScript, value: Node | undefined): StructLiteral | null {
  if (value?.kind !== "builtin" || value.name !== "field") return null;
  const [operand] = value.arguments;
  const group = operand && !script.isAssigned(operand) ? script.valueOf(operand) : undefined;
  return group?.kind === "struct_literal" && group.type === null ? group : null;
}

/** `options` is the call of `addOptions`. Null if some option's name is not a literal. */
export function optionsSource(
  script: BuildScript,
  manifest: Node | null,
  options: Node,
  moduleName: string,
): ByteString | null {
  const declarations = new Map<ByteString, ByteString>();
  const advice = `only running build.zig can give this option; write the module, and pass --module ${moduleName}=FILE.zig`;
  /** A null type is left to be inferred, and an undefined one is unknown. */
  const declare = (name: ByteString, typeNode: Node | null | undefined, valueNode: Node): void => {
    const type = typeNode && standalone(script, manifest, typeNode);
    const value = standalone(script, manifest, valueNode);
    const isKnown = (type || typeNode === null) && value && !declarations.has(name);
    const known = `${type ? `: ${type}` : ""} = ${value}`;
    declarations.set(name, isKnown ? known : ` = @compileError(${JSON.stringify(advice)})`);
  };
  for (const node of script.nodes) {
    const [method, receiver, list] = methodCall(node) ?? [];
    if (!method?.startsWith("addOption") || script.follow(receiver) !== options) continue;
    const group = method === "addOption" ? groupOf(script, list!.at(-1)) : null;
    for (const { name, value } of group?.fields ?? []) {
      const choice = value.kind === "binary" ? methodCall(value.left) : undefined;
      declare(`"${name.text}"`, choice?.[0] === "option" ? choice[2][0] : null, value);
    }
    if (group !== null) continue;
    const name = method === "addOption" && list!.length === 3 ? list![1]! : list![0];
    if (name?.kind !== "string") return null;
    declare(written(name), method === "addOption" ? list![0] : undefined, list!.at(-1)!);
  }
  return [...declarations].map(([name, rest]) => `pub const @${name}${rest};\n`).join("");
}
