/**
 * Turns calls of std's printing functions into templates. The checker has been through std's own
 * code for the call, so the format string is sound, and that code is there to fall back on.
 *
 *     try w.print("{s}: {d:>4}\n", .{ name, n });
 *     w.writeAll(format`${name}: ${fmt(n, ">4")}\n`);
 */
import { types } from "../../check/model/intern.js";
import type { Call, Expression } from "../../check/model/nodes.js";
import type { CheckedProgram, FunctionInstance } from "../../check/model/program.js";
import type { Type } from "../../check/model/types.js";
import { FormatArguments } from "./format/arguments.js";
import { argumentsOf, buildContents, textType, type Contents } from "./format/build.js";
import { callsIn } from "./format/deferred.js";
import { parseFormatString } from "./format/parse.js";
import { textOf } from "./format/styles.js";
import type { Template, TemplateTag } from "../../ir/template.js";
import { coerce, constant, intrinsic } from "../../ir/build.js";
import { directCallee } from "../../ir/walk.js";

/** What is called instead: with finished text, or with a template that Zig code helps to write. */
interface Receivers {
  readonly file: string;
  /** Null where the template's own tag does the work. */
  readonly text: string | null;
  readonly template: string;
}

const inFormat = (name: string, suffix = ""): Receivers => ({
  file: "fmt.zig",
  text: `${name}Text${suffix}`,
  template: `${name}Template${suffix}`,
});

const WRITER_PRINT = "Io/Writer.zig print";
const DEFAULT_LOG = "log.zig defaultLog";
const OLDER_PRINT = "older/parts/writer.zig printToday";
const PANIC = "debug.zig panic";

const RECEIVERS = new Map<string, Receivers>([
  [WRITER_PRINT, { file: "Io/Writer.zig", text: "writeAll", template: "printTemplate" }],
  ["debug.zig print", { file: "debug.zig", text: null, template: "printTemplate" }],
  [PANIC, { file: "debug.zig", text: null, template: "panicTemplate" }],
  ["debug.zig panicExtra", { file: "debug.zig", text: "panicTextAt", template: "panicTemplateAt" }],
  [DEFAULT_LOG, { file: "debug.zig", text: null, template: "logTemplate" }],
  ["fmt.zig bufPrint", inFormat("bufPrint")],
  ["fmt.zig bufPrintZ", inFormat("bufPrint", "Z")],
  ["fmt.zig bufPrintSentinel", inFormat("bufPrint", "Z")],
  ["fmt.zig allocPrint", inFormat("allocPrint")],
  ["fmt.zig allocPrintSentinel", inFormat("allocPrint", "Z")],
  ["fmt.zig count", inFormat("count")],
  [OLDER_PRINT, { file: "", text: "writeAll", template: "" }],
  ["array_list.zig print", inFormat("append")],
]);

/** Each of these passes its arguments on to one other function, or, below the log level, to none. */
const FORWARDERS = new Set([
  ...["err", "warn", "info", "debug", "log"].map((name) => `log.zig ${name}`),
  "testing.zig print",
  // The layer for older Zig hands on the format strings that today's std writes alike.
  ...["err", "warn", "info", "debug", "write", "defaultLog"].map((name) => `older/log.zig ${name}`),
  ...["formatTo", "bufPrint", "allocPrint"].map((name) => `older/fmt.zig ${name}`),
  ...["print", "panic"].map((name) => `older/debug.zig ${name}`),
  "older/parts/writer.zig print",
]);

function keyOf({ namespace: { file }, name }: FunctionInstance): string {
  return file.moduleName === "std" ? `${file.relativePath} ${name}` : "";
}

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
  if (keyOf(instance) === WRITER_PRINT) return instance;
  const inner = callsIn(instance).find(({ callee }) => RECEIVERS.has(keyOf(callee)));
  return inner === undefined ? null : writerPrintOf(inner.callee);
}

function lookUp(program: CheckedProgram, file: string, name: string): FunctionInstance | null {
  const value = program.lookup(file, name);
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
  const key = keyOf(callee);
  const receivers = RECEIVERS.get(key)!;
  const { texts, parts, operands } = contents;
  const template = (tag: TemplateTag, type: Type): Expression =>
    intrinsic("template", type, span, operands, { tag, texts, parts } satisfies Template);
  const isDeferred = parts.some(({ style }) => style === "by" || style === "with");

  const name = isDeferred ? receivers.template : receivers.text;
  if (name === null) {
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
      ? (callsIn(callee).find((inner) => inner.callee.name === name)?.callee ?? null)
      : lookUp(program, receivers.file, name);
  if (receiver === null) return null;
  let before = leading;
  if (key === DEFAULT_LOG) {
    // The level's and the scope's names, as the overlay passes them to `writeLogPrefix`.
    before = callsIn(callee)[0]!.arguments.map((each) => ({ ...each }));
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
export function rewriteFormatCall(call: Call, program: CheckedProgram): Expression | null {
  const callee = directCallee(call);
  if (callee === null) return null;
  const key = keyOf(callee);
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
  const namespace = lookUp(program, "fmt.zig", "countText")?.namespace;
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
  const calls = callsIn(writerPrint).filter(({ callee: { name } }) => name === "printValue");
  if (calls.length !== format.placeholders.length) return null;
  const leading = fixedTuple ? call.arguments : call.arguments.slice(0, -1);
  const args = new FormatArguments(leading, tuple, format.placeholders.flatMap(argumentsOf));
  const result = deliver(
    call,
    callee,
    args.leading,
    buildContents(format, args, { calls, namespace }),
    program,
  );
  if (result === null || args.effects.length === 0) return result;
  return { kind: "sequence", type: call.type, span: call.span, effects: args.effects, result };
}
