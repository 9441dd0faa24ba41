/**
 * Builtins that were renamed, reshaped or removed, as today's syntax.
 *
 *     @intToEnum(Suit, n)      @as(Suit, @enumFromInt(n))
 */
import type { BuiltinCall, Node } from "../../syntax/tree.js";
import { addressOf, builtin, emptyBlock, enumLiteral, layerCall, string, tuple } from "./nodes.js";
import type { Reading } from "./reading.js";

type Rewrite = (node: BuiltinCall, ...operands: Node[]) => Node;

interface Rule {
  readonly until: number;
  readonly today: string;
  readonly rewrite: Rewrite;
}

/** By name and number of arguments, as in "intCast/2". */
const RULES = new Map<string, Rule>();

function rule(key: string, until: number, today: string, rewrite: Rewrite): void {
  RULES.set(key, { until, today, rewrite });
}

function inLayer(key: string, until: number, today: string): void {
  rule(key, until, `use ${today}`, (node, ...operands) => layerCall(node, node.name, ...operands));
}

const isAlignCast = (node: Node): node is BuiltinCall =>
  node.kind === "builtin" && node.name === "alignCast" && node.arguments.length === 2;

function defineRules(): void {
  const renamed: [string, number, string][] = [
    ["typeOf/1", 5, "TypeOf"],
    ["byteOffsetOf/2", 8, "offsetOf"],
    ["enumToInt/1", 10, "intFromEnum"],
    ["boolToInt/1", 10, "intFromBool"],
    ["ptrToInt/1", 10, "intFromPtr"],
    ["errorToInt/1", 10, "intFromError"],
    ["intToError/1", 10, "errorFromInt"],
    ["fabs/1", 11, "abs"],
    ["errSetCast/1", 11, "errorCast"],
  ];
  for (const [key, until, name] of renamed) {
    rule(key, until, `use '@${name}'`, (node, ...operands) => builtin(node, name, ...operands));
  }

  const casts = {
    intToEnum: "enumFromInt",
    intToFloat: "floatFromInt",
    floatToInt: "intFromFloat",
    intToPtr: "ptrFromInt",
    errSetCast: "errorCast",
    intCast: "intCast",
    floatCast: "floatCast",
    truncate: "truncate",
    bitCast: "bitCast",
    ptrCast: "ptrCast",
  };
  for (const [old, name] of Object.entries(casts)) {
    rule(`${old}/2`, 10, `write '@as(T, @${name}(value))'`, (node, type, value) => {
      // A named alignment must stay, or its declaration would be unused.
      const isChain =
        name === "ptrCast" && isAlignCast(value) && value.arguments[0]!.kind !== "identifier";
      const operand = isChain ? builtin(value, "alignCast", value.arguments[1]!) : value;
      return builtin(node, "as", type, builtin(node, name, operand));
    });
  }

  const typed: [string, number][] = [
    ["clz ctz popCount byteSwap bitReverse", 9],
    ["sqrt sin cos exp exp2 ln log2 log10 fabs floor ceil trunc round", 5],
  ];
  for (const [names, until] of typed) {
    for (const old of names.split(" ")) {
      const name = old === "ln" ? "log" : old === "fabs" ? "abs" : old;
      rule(`${old}/2`, until, `write '@${name}(value)'`, (node, type, value) =>
        builtin(node, name, builtin(value, "as", type, value)),
      );
    }
  }

  for (const name of ["min", "max"]) {
    rule(`${name}imum/2`, 9, `use '@${name}'`, (node, ...operands) => widest(node, name, operands));
  }
  for (const name of ["add", "sub", "mul", "shl"]) {
    inLayer(`${name}WithOverflow/4`, 10, `'const result, const bit = @${name}WithOverflow(a, b)'`);
  }
  inLayer("Type/1", 15, "'@Int', '@Struct', '@Union', '@Enum', '@Pointer' or '@Fn'");
  inLayer("alignCast/2", 10, "'@alignCast(pointer)'");
  inLayer("splat/2", 10, "'@splat(value)'");
  inLayer("memcpy/3", 10, "'@memcpy(destination[0..n], source[0..n])'");
  inLayer("memset/3", 10, "'@memset(destination[0..n], value)'");
  inLayer("TagType/1", 7, "'std.meta.Tag'");
  inLayer("IntType/2", 5, "'@Int'");
  inLayer("sliceToBytes/1", 5, "'std.mem.sliceAsBytes'");
  inLayer("bytesToSlice/2", 5, "'std.mem.bytesAsSlice'");
  for (const key of ["memberCount/1", "memberName/2", "memberType/2", "ArgType/2", "typeId/1"]) {
    inLayer(key, 5, "'@typeInfo'");
  }

  const parentSpelling = `write '@as(*T, @fieldParentPtr("name", pointer))'`;
  rule("fieldParentPtr/3", 11, parentSpelling, (node, parent, name, pointer) => {
    const type = layerCall(node, "ParentPointer", parent, builtin(node, "TypeOf", pointer));
    const found = builtin(node, "alignCast", builtin(node, "fieldParentPtr", name, pointer));
    return builtin(node, "as", type, found);
  });
  rule("OpaqueType/0", 6, "write 'opaque {}'", ({ file, start, end, main }) => ({
    ...{ kind: "container", file, start, end, main, keyword: "opaque", layout: "auto" },
    ...{ argument: null, infersTag: false, members: [] },
  }));
  // These guide the code generator, or order memory between threads, of which there is one.
  rule("setCold/1", 13, "use '@branchHint(.cold)'", emptyBlock);
  rule("setAlignStack/1", 13, "use a calling convention's options", emptyBlock);
  rule("fence/1", 13, "use a stronger ordering on the atomic operations", emptyBlock);
}

/** Before 0.11 the result had the operands' common type, not the narrowest that fits. */
function widest(node: BuiltinCall, name: string, operands: readonly Node[]): Node {
  const type = builtin(node, "TypeOf", ...operands);
  return builtin(node, "as", type, builtin(node, name, ...operands));
}

const UNSUPPORTED: Readonly<Record<string, [until: number, today: string]>> = {
  asyncCall: [10, "call the function directly"],
  frameSize: [10, "call the function directly"],
  newStackCall: [5, "call the function directly"],
  maxValue: [5, "use 'std.math.maxInt'"],
  minValue: [5, "use 'std.math.minInt'"],
};

const INTRODUCED: [release: number, keys: RegExp][] = [
  [16, /^(?:Int|Struct|Union|Enum|Pointer|Fn|Tuple|EnumLiteral)\//],
  [15, /^memmove\//],
  [14, /^(?:FieldType|branchHint)\//],
  [12, /^(?:abs\/1|errorCast\/1|fieldParentPtr\/2)/],
  [11, /^(?:\w+From(?:Int|Enum|Float|Bool|Ptr|Error)\/|(?:int|float|bit|ptr)Cast\/1|truncate\/1)/],
];

export function rewriteBuiltin(node: BuiltinCall, reading: Reading): Node {
  if (RULES.size === 0) defineRules();
  const { name, arguments: operands } = node;
  const { release } = reading;
  const key = `${name}/${operands.length}`;
  const found = RULES.get(key);
  if (found !== undefined) {
    const isReshaped = /Cast|truncate|splat|^mem[cs]|Overflow|Parent|^c[lt]z|^pop/.test(name);
    const what = isReshaped ? `'@${name}' with ${operands.length} arguments` : `'@${name}'`;
    reading.meet(node, found.until, what, found.today, isReshaped ? "habit" : "construct");
    return found.rewrite(node, ...operands);
  }
  if ((name === "inlineCall" || name === "noInlineCall") && operands.length > 0) {
    const modifier = name === "inlineCall" ? "always_inline" : "never_inline";
    reading.meet(node, 5, `'@${name}'`, `write '@call(.${modifier}, function, arguments)'`);
    return builtin(
      node,
      "call",
      enumLiteral(node, modifier),
      operands[0]!,
      tuple(node, operands.slice(1)),
    );
  }
  if (Object.hasOwn(UNSUPPORTED, name)) {
    const [until, today] = UNSUPPORTED[name]!;
    reading.meet(node, until, `'@${name}'`, today);
    return builtin(node, "compileError", string(node, `'@${name}' is not supported; ${today}`));
  }
  const introduced = INTRODUCED.find(([, keys]) => keys.test(key));
  if (introduced !== undefined) reading.evidence.usesFeatureOf(introduced[0]);

  const [first, ...others] = operands;
  if (first === undefined) return node;
  if (key === "typeInfo/1" || (key === "typeName/1" && release <= 9)) {
    return layerCall(node, name, first);
  }
  if ((key === "min/2" || key === "max/2") && release <= 10) return widest(node, name, operands);
  if (key === "export/2" && release <= 13 && first.kind !== "unary") {
    return builtin(node, name, addressOf(first), ...others);
  }
  if (key === "call/3" && first.kind === "struct_literal") {
    reading.meet(first, 10, "'@call' with a struct of options", "pass the modifier, as '.auto'");
    const modifier = first.fields.find((field) => field.name.text === "modifier")?.value;
    return builtin(node, name, modifier ?? enumLiteral(first, "auto"), ...others);
  }
  return node;
}
