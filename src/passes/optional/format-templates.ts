/**
 * Turns calls of std's printing functions into templates. The checker has been through std's own
 * code for the call, so the format string is sound, and that code is there to fall back on.
 *
 *     try w.print("{s}: {d:>4}\n", .{ name, n });
 *     w.writeAll(format`${name}: ${fmt(n, ">4")}\n`);
 */
import { types } from "../../check/model/intern.js";
import type { Block, Call, Expression } from "../../check/model/nodes.js";
import type { CheckedProgram, FunctionInstance } from "../../check/model/program.js";
import type { Type } from "../../check/model/types.js";
import { coerce, constant, intrinsic } from "../../ir/build.js";
import { cloneTree } from "../../ir/clone.js";
import type { Template, TemplateTag } from "../../ir/template.js";
import { directCallee, rewriteTree } from "../../ir/walk.js";
import { knownDeclaration, lookUpKnown, type KnownDeclaration } from "../../std/known.js";
import type { FunctionContext } from "../pass.js";
import { FormatArguments } from "./format/arguments.js";
import { argumentsOf, buildContents, textType, type Contents } from "./format/build.js";
import { callsIn } from "./format/deferred.js";
import { parseFormatString } from "./format/parse.js";
import { textOf } from "./format/styles.js";

/** What is called instead: with finished text, or with a template that Zig code helps to write. */
interface Receivers {
  /** Null where the template's own tag does the work. */
  readonly text: KnownDeclaration | null;
  readonly template: KnownDeclaration | null;
}

function inFormat(name: "bufPrint" | "allocPrint" | "count" | "append"): Receivers {
  return { text: `fmt.zig ${name}Text`, template: `fmt.zig ${name}Template` };
}

function withSentinel(name: "bufPrint" | "allocPrint"): Receivers {
  return { text: `fmt.zig ${name}TextZ`, template: `fmt.zig ${name}TemplateZ` };
}

const WRITER_PRINT = "Io/Writer.zig print";
const DEFAULT_LOG = "log.zig defaultLog";
const OLDER_PRINT = "older/parts/writer.zig GenericWriter.printToday";
const PANIC = "debug.zig panic";

const RECEIVERS = new Map<KnownDeclaration | null, Receivers>([
  [WRITER_PRINT, { text: "Io/Writer.zig writeAll", template: "Io/Writer.zig printTemplate" }],
  ["debug.zig print", { text: null, template: "debug.zig printTemplate" }],
  [PANIC, { text: null, template: "debug.zig panicTemplate" }],
  [
    "debug.zig panicExtra",
    { text: "debug.zig panicTextAt", template: "debug.zig panicTemplateAt" },
  ],
  [DEFAULT_LOG, { text: null, template: "debug.zig logTemplate" }],
  ["fmt.zig bufPrint", inFormat("bufPrint")],
  ["fmt.zig bufPrintZ", withSentinel("bufPrint")],
  ["fmt.zig bufPrintSentinel", withSentinel("bufPrint")],
  ["fmt.zig allocPrint", inFormat("allocPrint")],
  ["fmt.zig allocPrintSentinel", withSentinel("allocPrint")],
  ["fmt.zig count", inFormat("count")],
  ["mem.zig print", inFormat("bufPrint")],
  ["mem.zig printSentinel", withSentinel("bufPrint")],
  ["mem/Allocator.zig print", inFormat("allocPrint")],
  ["mem/Allocator.zig printSentinel", withSentinel("allocPrint")],
  [OLDER_PRINT, { text: "older/parts/writer.zig GenericWriter.writeAll", template: null }],
  ["array_list.zig Aligned.print", inFormat("append")],
  ["array_list.zig AlignedManaged.print", inFormat("append")],
]);

const LEVELS = ["err", "warn", "info", "debug"] as const;

/** Each of these passes its arguments on to one other function, or, below the log level, to none. */
const FORWARDERS = new Set<KnownDeclaration | null>([
  ...LEVELS.map((level) => `log.zig scoped.${level}` as const),
  "log.zig log",
  "testing.zig print",
  // The layer for older Zig hands on the format strings that today's std writes alike.
  ...LEVELS.map((level) => `older/log.zig scoped.${level}` as const),
  "older/log.zig write",
  "older/log.zig defaultLog",
  "older/fmt.zig formatTo",
  "older/fmt.zig bufPrint",
  "older/fmt.zig allocPrint",
  "older/debug.zig print",
  "older/debug.zig panic",
  "older/parts/writer.zig GenericWriter.print",
]);

function forward(call: Call, callee: FunctionInstance): Expression | null {
  const [inner, ...others] = callsIn(callee);
  if (callee.body === null || others.length > 0) return null;
  if (inner !== undefined)
    return inner.arguments.length === call.arguments.length
      ? { ...call, callee: inner.callee }
      : null;
  const statements = call.arguments.flatMap((tuple) =>
    tuple.kind === "aggregate" ? tuple.entries.map(({ value }) => value) : [tuple],
  );
  return { kind: "block", type: types.void, span: call.span, label: null, statements };
}

/** The instance of `Writer.print` in which a printing function ends. */
function writerPrintOf(instance: FunctionInstance): FunctionInstance | null {
  if (knownDeclaration(instance) === WRITER_PRINT) return instance;
  const inner = callsIn(instance).find(({ callee }) => RECEIVERS.has(knownDeclaration(callee)));
  return inner === undefined ? null : writerPrintOf(inner.callee);
}

function lookUp(program: CheckedProgram, name: KnownDeclaration): FunctionInstance | null {
  const value = lookUpKnown(program, name);
  return value?.kind === "function" ? value.declaration.instance : null;
}

function logTag({ comptimeArguments: [level, scope] }: FunctionInstance): TemplateTag | null {
  if (level?.kind !== "enum" || level.type.kind !== "enum" || scope?.kind !== "enum_literal")
    return null;
  return {
    kind: "log",
    level: level.type.fields.find(({ value }) => value === level.value)!.name,
    scope: scope.name,
  };
}

function deliver(
  call: Call,
  callee: FunctionInstance,
  leading: readonly Expression[],
  contents: Contents,
  program: CheckedProgram,
): Expression | null {
  const { span } = call;
  const key = knownDeclaration(callee);
  const receivers = RECEIVERS.get(key)!;
  const { texts, parts, operands } = contents;
  const template = (tag: TemplateTag, type: Type): Expression =>
    intrinsic("template", type, span, operands, { tag, texts, parts } satisfies Template);
  const isDeferred = parts.some(({ style }) => style === "by" || style === "with");

  const name = isDeferred ? receivers.template : receivers.text;
  if (name === null) {
    if (isDeferred) return null;
    if (key === PANIC) {
      return {
        kind: "builtin",
        name: "panic",
        type: call.type,
        span,
        operands: [template({ kind: "format" }, textType)],
        detail: null,
      };
    }
    const tag: TemplateTag | null = key === DEFAULT_LOG ? logTag(callee) : { kind: "print" };
    return tag && template(tag, types.void);
  }
  // An older writer is generic, so its `writeAll` is found through the call that it makes.
  const receiver =
    key === OLDER_PRINT
      ? (callsIn(callee).find((inner) => knownDeclaration(inner.callee) === name)?.callee ?? null)
      : lookUp(program, name);
  if (receiver === null) return null;
  let before = leading;
  if (key === DEFAULT_LOG) {
    // The level's and the scope's names, as the overlay passes them to `writeLogPrefix`.
    before = callsIn(callee)[0]!.arguments.map(cloneTree);
    texts[texts.length - 1] += "\n";
  }
  const expected = receiver.parameters.map(({ type }) => type);
  const last = expected.pop()!;
  if (
    expected.length !== before.length ||
    before.some(({ type }, index) => type !== expected[index])
  )
    return null;
  const text = template({ kind: isDeferred ? "template" : "format" }, last);
  return coerce(
    {
      ...call,
      type: receiver.returnType,
      callee: receiver,
      arguments: [...before, text],
      isTail: false,
    },
    call.type,
  );
}

/** Null leaves the call to std's own code. */
function rewriteFormatCall(
  call: Call,
  { checked: program, madeUp: wrappers }: FunctionContext,
): Expression | null {
  const callee = directCallee(call);
  if (callee === null) return null;
  const key = knownDeclaration(callee);
  if (FORWARDERS.has(key)) return forward(call, callee);
  if (!RECEIVERS.has(key)) return null;

  // The format string is followed by the arguments, and in two functions by a sentinel.
  const fixed = callee.comptimeArguments;
  const position = fixed.findIndex((value) => value?.kind === "slice");
  const [formatValue, fixedTuple, sentinel] = fixed.slice(position);
  if (sentinel && (sentinel.kind !== "integer" || sentinel.value !== 0n)) return null;
  const text = formatValue ? textOf(formatValue) : null;
  const tuple = fixedTuple ? constant(fixedTuple, call.span) : call.arguments.at(-1);
  const writerPrint = writerPrintOf(callee);
  const namespace = lookUp(program, "fmt.zig countText")?.namespace;
  if (
    text === null ||
    tuple?.type.kind !== "struct" ||
    writerPrint === null ||
    namespace === undefined
  )
    return null;

  const format = parseFormatString(
    text,
    tuple.type.fields.map(({ name }) => name),
  );
  const calls = callsIn(writerPrint).filter(
    (each) => knownDeclaration(each.callee) === "Io/Writer.zig printValue",
  );
  if (calls.length !== format.placeholders.length) return null;
  const leading = fixedTuple ? call.arguments : call.arguments.slice(0, -1);
  const args = new FormatArguments(leading, tuple, format.placeholders.flatMap(argumentsOf));
  const result = deliver(
    call,
    callee,
    args.leading,
    buildContents(format, args, { calls, namespace, wrappers }),
    program,
  );
  if (result === null || args.effects.length === 0) return result;
  return { kind: "sequence", type: call.type, span: call.span, effects: args.effects, result };
}

export function formatTemplates(body: Block, context: FunctionContext): void {
  rewriteTree(body, (node) => (node.kind === "call" ? rewriteFormatCall(node, context) : null));
}
