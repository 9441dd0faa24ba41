/** Turns the tree of an older file into one that means the same under Zig 0.16's rules. */
import { parseFrom } from "../../syntax/parse.js";
import type { SourceFile } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { rewriteBuiltin } from "./builtins.js";
import * as make from "./nodes.js";
import type { Reading } from "./reading.js";
import { MIXIN_PREFIX, OlderCursor } from "./tokens.js";

type Node = syntax.Node;

/** The declarations that stand for a `pub usingnamespace`. They are not public themselves. */
export const publicMixins = new WeakSet<Node>();

/** Replaces nodes from the outside in. What `change` gives is entered too, unless it is `skipped`. */
function transform(root: Node, change: (node: Node) => Node, skipped?: Node["kind"]): Node {
  const results = new Map<object, unknown>();
  const visit = (part: unknown): unknown => {
    if (typeof part !== "object" || part === null) return part;
    if (results.has(part)) return results.get(part);
    const isNode = "kind" in part;
    if (isNode && part.kind === skipped) return part;
    const result = isNode ? change(part as Node) : part;
    results.set(part, result).set(result, result);
    const slots = result as Record<string, unknown>;
    for (const key of Object.keys(slots)) if (key !== "file") slots[key] = visit(slots[key]);
    return result;
  };
  return visit(root) as Node;
}

/** `for (array) |*item, i|` becomes `for (array[0..], 0..) |*item, i|`. */
function rewriteLoop(node: syntax.For, reading: Reading): Node {
  const [input, capture] = [node.inputs[0]!, node.captures[0]!];
  if (node.inputs.length > 1 || input.kind === "range") {
    reading.evidence.usesFeatureOf(11);
    return node;
  }
  const isPlace = ["identifier", "field", "index", "dereference", "unwrap"].includes(input.kind);
  const items =
    capture.byPointer && isPlace && reading.release <= 10 ? make.wholeSlice(input) : input;
  const name = reading.indexCaptures.get(node.main);
  if (name === undefined || name.text === "_") return { ...node, inputs: [items] };
  const captures = [capture, { name, byPointer: false }];
  return { ...node, inputs: [items, make.fromZero(name)], captures };
}

function rewriteContainer(node: syntax.Container, reading: Reading): Node {
  if (node.argument && lastName(node.argument) === "comptime_int") {
    reading.meet(
      node.argument,
      15,
      "'comptime_int' as a tag type",
      "name an integer type",
      "habit",
    );
    return { ...node, argument: make.identifier(node.argument, "i128") };
  }
  if (node.keyword !== "enum" || node.layout === "auto") return node;
  reading.meet(node, 8, `'${node.layout} enum'`, "give the enum a tag type, as in 'enum(c_int)'");
  const implied = node.layout === "extern" ? make.identifier(node, "c_int") : null;
  return { ...node, layout: "auto", argument: node.argument ?? implied };
}

function rewriteVariable(node: syntax.Variable, reading: Reading): Node {
  const { name, value } = node;
  if (node.isConst && node.isComptime && value !== null) {
    reading.meet(node, 8, "'comptime const'", "put 'comptime' before the value", "leniency");
    const { file, start, end, main } = value;
    const operand = { kind: "comptime" as const, file, start, end, main, operand: value };
    return { ...node, isComptime: false, value: operand };
  }
  if (reading.release === 5 && !node.isConst && node.type === null && value?.kind === "string") {
    // A string literal was an array, not a pointer to one.
    return { ...node, value: make.dereference(value) };
  }
  if (name.text.startsWith(MIXIN_PREFIX) && node.isPublic) {
    const hidden = { ...node, isPublic: false };
    publicMixins.add(hidden);
    return hidden;
  }
  if (name.text !== "std_options" || !node.isPublic || value?.kind !== "container") return node;
  reading.meet(name, 11, "a namespace as 'std_options'", "make it a value of type 'std.Options'");
  // Today's std would take it for a value.
  return { ...node, name: { ...name, text: "older std_options" } };
}

/** `comptime { …; return x; }` becomes `return comptime result: { …; break :result x; }`. */
function rewriteComptime(node: syntax.Comptime): Node {
  const { operand } = node;
  const { file, start, end, main } = node;
  if (operand.kind === "return" && operand.value !== null) {
    return { ...operand, value: { ...node, operand: operand.value } };
  }
  if (operand.kind !== "block" || operand.label !== null) return node;
  if (operand.statements.at(-1)?.kind !== "return") return node;
  const label = { file, start, end, main, text: "comptime result" };
  const leave = (inner: Node): Node =>
    inner.kind === "return" ? { ...inner, kind: "break", label } : inner;
  const block = transform({ ...operand, label }, leave, "function");
  return { kind: "return", file, start, end, main, value: { ...node, operand: block } };
}

function isUnnamed(node: Node): boolean {
  if (node.kind === "grouped" || node.kind === "try" || node.kind === "unwrap")
    return isUnnamed(node.operand);
  return (
    node.kind === "call" ||
    (node.kind === "struct_literal" && node.type !== null && node.fields.length > 0)
  );
}

/** Until 0.9, a value that had no name could be changed through a pointer to it. */
function pointerToCopy(node: Node): Node {
  return make.layerCall(node, "temporary", make.addressOf(node));
}

/** Until 0.9 the operands of `++` were always comptime. */
function atComptime(operand: Node): Node {
  if (operand.kind !== "call") return operand;
  const { file, start, end, main } = operand;
  return { kind: "comptime", file, start, end, main, operand };
}

function lastName(node: Node): string | null {
  return node.kind === "identifier" ? node.name : node.kind === "field" ? node.name.text : null;
}

const TYPE_PROPERTIES = [
  "bit_count",
  "is_signed",
  "Child",
  "ReturnType",
  "ErrorSet",
  "Payload",
  "is_var_args",
];
const NEWER_NAMES: Readonly<Record<string, number>> = {
  "process.Init": 16,
  "testing.io": 16,
  "Io.Dir": 16,
  "Io.File": 16,
  "Io.Threaded": 16,
  "std.Io": 15,
  "std.array_list": 15,
  "heap.DebugAllocator": 14,
  "heap.smp_allocator": 14,
};

/** These show a program's age even in code that nothing uses. */
const OLDER_NAMES = ["std.io", "heap.GeneralPurposeAllocator", "fs.cwd", "process.argsAlloc"];

function rewriteField(node: syntax.FieldAccess, reading: Reading): Node {
  const { operand, name } = node;
  const owner = lastName(operand);
  const introduced = NEWER_NAMES[`${owner}.${name.text}`];
  if (introduced !== undefined) reading.evidence.usesFeatureOf(introduced);
  if (OLDER_NAMES.includes(`${owner}.${name.text}`)) {
    const what = `'${owner === "std" ? "" : "std."}${owner}.${name.text}'`;
    reading.evidence.signs.push({ span: node, until: 15, what, weight: "habit" });
  }
  if (owner === "os" && name.text === "argv") {
    reading.meet(node, 15, "'std.os.argv'", "use 'init.minimal.args'");
    return make.layerCall(node, "argv");
  }
  const looksLikeType =
    operand.kind === "builtin" ||
    operand.kind === "grouped" ||
    /^(?:[A-Z]|[iuf]\d+$|[iu]size$)/.test(owner ?? "");
  if (reading.release > 6 || !looksLikeType || !TYPE_PROPERTIES.includes(name.text)) return node;
  return make.layerCall(node, "property", operand, make.string(name, name.text));
}

function rewriteNode(node: Node, reading: Reading, bodyTypes: Set<Node>): Node {
  const { release } = reading;
  switch (node.kind) {
    case "builtin":
      return rewriteBuiltin(node, reading);
    case "for":
      return rewriteLoop(node, reading);
    case "container":
      for (const member of node.members) bodyTypes.add(member);
      return rewriteContainer(node, reading);
    case "variable":
      return rewriteVariable(node, reading);
    case "field":
      return rewriteField(node, reading);
    case "call": {
      const { callee } = node;
      const isOfStd = callee.kind === "field" && lastName(callee.operand) === "std";
      if (isOfStd && /^(?:Singly|Doubly)LinkedList$/.test(callee.name.text))
        reading.meet(callee, 14, "a linked list that holds its data", "put a 'Node' in the data");
      const isInit = callee.kind === "field" && callee.name.text === "init";
      if (isInit && lastName(callee.operand) === "ObjectMap" && node.arguments.length === 1)
        reading.meet(node, 15, "the managed 'ObjectMap'", "write '.empty'", "habit");
      return node;
    }
    case "comptime":
      return release <= 10 ? rewriteComptime(node) : node;
    case "binary":
      return release <= 9 && node.operator === "++"
        ? { ...node, left: atComptime(node.left), right: atComptime(node.right) }
        : node;
    case "unary":
      return release <= 9 && node.operator === "&" && isUnnamed(node.operand)
        ? pointerToCopy(node.operand)
        : node;
    case "if":
    case "while":
      if (release > 9 || !node.capture?.byPointer || !isUnnamed(node.condition)) return node;
      return { ...node, condition: make.dereference(pointerToCopy(node.condition)) };
    case "destructure":
      reading.evidence.usesFeatureOf(12);
      return node;
    case "integer": {
      if (!reading.wholeFloats.has(node.start)) return node;
      const { file, start, end, main } = node;
      return { kind: "float", file, start, end, main, text: `${node.value}.0` };
    }
    case "identifier":
      if (node.name !== "c_void" || node.quoted) return node;
      reading.meet(node, 8, "'c_void'", "use 'anyopaque'");
      return make.identifier(node, "anyopaque");
    case "pointer_type": {
      // These two interfaces were passed by pointer, and are values now.
      const isInterface = /^(?:Allocator|Random)$/.test(lastName(node.child) ?? "");
      if (release > 8 || !isInterface || node.size !== "one" || node.isConst) return node;
      return make.layerCall(node, "InterfacePointer", node.child);
    }
    case "function": {
      // Today's std passes over such a method, so declaring one is no error.
      if (node.name?.text === "format" && node.isPublic && node.parameters.length === 4) {
        const what = "a 'format' method of four parameters";
        reading.evidence.signs.push({ span: node.name, until: 14, what, weight: "habit" });
      }
      for (const { isComptime, type } of node.parameters)
        if (isComptime && type) bodyTypes.add(type);
      // A function type used to be what a pointer to one is now.
      if (release > 9 || node.name !== null || bodyTypes.has(node)) return node;
      const body = { ...node };
      bodyTypes.add(body);
      return make.constantPointerTo(body);
    }
    default:
      return node;
  }
}

export function parseOlder(file: SourceFile, reading: Reading): syntax.SyntaxTree {
  const { root } = parseFrom(new OlderCursor(file, reading));
  const bodyTypes = new Set<Node>();
  const change = (node: Node): Node =>
    make.madeNodes.has(node) ? node : rewriteNode(node, reading, bodyTypes);
  return { file, root: transform(root, change) as syntax.Container };
}
