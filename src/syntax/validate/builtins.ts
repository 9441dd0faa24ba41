/** Builtin calls: their names, their number of arguments, and where each may stand. */
import type * as syntax from "../tree.js";
import { fail, note, PLACE, report, TYPED, UNTYPED, type Context, type Use } from "./context.js";
import { isQuotedString, ungrouped, visit, visitConstants, visitReachable } from "./expressions.js";
import { hasBuiltin } from "./releases.js";

function words(list: string): string[] {
  return list.trim().split(/\s+/);
}

/** The names that take no argument, then those that take one, and so on. */
const NAMES_BY_COUNT = [
  `breakpoint cVaStart disableInstrumentation disableIntrinsics EnumLiteral errorReturnTrace frame
   frameAddress inComptime returnAddress src This trap`,
  `abs addrSpaceCast alignCast alignOf backingInt bitCast bitReverse bitSizeOf branchHint byteSwap ceil cImport
   cInclude clz compileError constCast cos ctz cUndef cVaCopy cVaEnd embedFile enumFromInt errorCast
   errorFromInt errorName exp exp2 floatCast floatFromInt floor Frame fromBackingInt import intCast intFromBool
   intFromEnum intFromError intFromFloat intFromPtr log log10 log2 panic popCount ptrCast ptrFromInt
   round setEvalBranchQuota setFloatMode setRuntimeSafety sin sizeOf SpirvType splat sqrt tagName tan trunc
   truncate Tuple typeInfo typeName volatileCast wasmMemorySize workGroupId workGroupSize workItemId`,
  `addWithOverflow as bitOffsetOf cDefine cVaArg divCeil divExact divFloor divTrunc export extern field
   fieldParentPtr FieldType hasDecl hasField Int memcpy memmove memset mod mulWithOverflow offsetOf
   prefetch reduce rem shlExact shlWithOverflow shrExact subWithOverflow Vector wasmMemoryGrow`,
  "atomicLoad call unionInit",
  "atomicStore Enum Fn mulAdd Pointer select shuffle",
  "atomicRmw Struct Union",
  "cmpxchgStrong cmpxchgWeak",
];
const COUNTS = new Map(
  NAMES_BY_COUNT.flatMap((names, count) => words(names).map((name) => [name, count] as const)),
);
const LEAST_COUNTS = new Map([
  ["compileLog", 0],
  ["TypeOf", 1],
  ["min", 2],
  ["max", 2],
]);
const ONLY_IN_FUNCTIONS = new Set(
  words(`branchHint breakpoint cVaArg cVaCopy cVaEnd cVaStart disableInstrumentation disableIntrinsics
    frameAddress returnAddress src workGroupId workGroupSize workItemId`),
);
const NEED_RESULT_TYPE = new Set(
  words(`addrSpaceCast alignCast bitCast enumFromInt errorCast fieldParentPtr floatCast floatFromInt
    fromBackingInt intCast intFromFloat ptrCast ptrFromInt splat truncate`),
);
const POINTER_CASTS = new Set(words("addrSpaceCast alignCast constCast ptrCast volatileCast"));

function checkArgumentCount(node: syntax.BuiltinCall, context: Context): void {
  const found = node.arguments.length;
  const least = LEAST_COUNTS.get(node.name);
  const count = least ?? COUNTS.get(node.name);
  if (count === undefined || !hasBuiltin(context, node.name))
    fail(node, `invalid builtin function: '@${node.name}'`);
  if (least === undefined ? found === count : found >= count) return;
  const bound = least === undefined ? "" : "at least ";
  fail(node, `expected ${bound}${count} argument${count === 1 ? "" : "s"}, found ${found}`);
}

/** Nested pointer casts act as one, in which each may appear once. */
function checkCastChain(node: syntax.BuiltinCall): void {
  const seen = new Set<string>();
  let link: syntax.Node | undefined = node;
  while (link?.kind === "builtin" && POINTER_CASTS.has(link.name)) {
    if (seen.has(link.name)) fail(link, `redundant @${link.name}`);
    seen.add(link.name);
    link = link.arguments[0] && ungrouped(link.arguments[0]);
  }
}

function checkResultType(node: syntax.BuiltinCall, use: Use): void {
  if (use.isTyped || !NEED_RESULT_TYPE.has(node.name)) return;
  const notes = use.destructure
    ? [note(use.destructure, "destructure expressions do not provide a single result type")]
    : [];
  notes.push(note(node, "use @as to provide explicit result type"));
  fail(node, `@${node.name} must have a known result type`, ...notes);
}

function checkImportPath(path: syntax.Node): void {
  if (path.kind !== "string" || !isQuotedString(path)) {
    fail(path, "@import operand must be a string literal");
  }
  if (path.value.includes("\0")) fail(path, "import path cannot contain null bytes");
  if (path.value === "") fail(path, "import path cannot be empty");
}

export function visitBuiltin(
  node: syntax.BuiltinCall,
  context: Context,
  use: Use,
  allowsHint: boolean,
): void {
  const { name } = node;
  checkArgumentCount(node, context);
  if (context.owner === null && ONLY_IN_FUNCTIONS.has(name)) {
    fail(node, `'@${name}' outside function scope`);
  }
  checkCastChain(node);
  checkResultType(node, use);

  const [first, second] = node.arguments as readonly [syntax.Node, syntax.Node];
  switch (name) {
    case "import":
      return checkImportPath(first);
    case "as":
      visitConstants(context, first);
      return visitReachable(second, node, context, TYPED);
    case "field":
      visit(first, context, use.isPlace === true ? PLACE : UNTYPED);
      return visitConstants(context, second);
    case "min":
    case "max":
      return node.arguments.forEach((argument) => visit(argument, context, UNTYPED));
    case "constCast":
    case "volatileCast":
      return visit(first, context, use.isTyped ? TYPED : UNTYPED);
    case "TypeOf": {
      const inner = { ...context, isComptime: false, inTypeOf: true, inCImport: false };
      return node.arguments.forEach((argument) => visitReachable(argument, node, inner, UNTYPED));
    }
    case "cImport":
      if (context.inCImport) fail(node, "cannot nest @cImport");
      return visitConstants({ ...context, inCImport: true }, first);
    case "cDefine":
    case "cInclude":
    case "cUndef": {
      const what = { cDefine: "C define", cInclude: "C include", cUndef: "C undef" }[name];
      if (!context.inCImport) fail(node, `${what} valid only inside C import block`);
      break;
    }
    case "cVaStart":
      if (context.owner?.kind !== "function" || !context.owner.isVariadic) {
        fail(node, "'@cVaStart' in a non-variadic function");
      }
      break;
    case "inComptime":
      if (context.isComptime) report(context, node, "redundant '@inComptime' in comptime scope");
      break;
    case "branchHint":
      if (!allowsHint) {
        fail(
          node,
          "'@branchHint' must appear as the first statement in a function or conditional branch",
        );
      }
  }
  for (const argument of node.arguments) visit(argument, context, TYPED);
}
