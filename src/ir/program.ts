/** The functions and globals that a program uses, as trees that the passes may change. */
import type { Aggregate, Block, Expression } from "../check/model/nodes.js";
import type { FunctionInstance, Global } from "../check/model/program.js";
import type { Type } from "../check/model/types.js";
import type { Value } from "../check/model/values.js";
import type { ByteString, Span } from "../syntax/source.js";
import type { ConstantExpander } from "./constants.js";

/** Where JavaScript enters a program. */
export interface Roots {
  readonly functions: readonly FunctionInstance[];
  readonly globals: readonly Global[];
  /** Types that JavaScript may construct and read. */
  readonly types: readonly Type[];
  /** Every type whose values JavaScript may come to hold, by way of std's containers too. */
  readonly visibleTypes: ReadonlySet<Type>;
}

export interface Reachable {
  /** A function with no body is `extern`, or does not compile. */
  readonly functions: ReadonlyMap<FunctionInstance, Block | null>;
  /** Each global's initial value; null when it is `extern`. */
  readonly globals: ReadonlyMap<Global, Expression | null>;
  /** Functions that are used as values. */
  readonly pointedAt: ReadonlySet<FunctionInstance>;
  /** A default of each field that has one in use. For a root type, nothing else holds it. */
  readonly defaults: ReadonlyMap<Type, Map<number, Expression>>;
  /** Literals of the root types that use every default. */
  readonly presets: readonly Aggregate[];
  /** The call by which each function was first reached. */
  readonly firstCalls: ReadonlyMap<FunctionInstance, { caller: FunctionInstance; span: Span }>;
  readonly expander: ConstantExpander;
  /** Whether the field exists at run time. */
  hasField(type: Type, index: number): boolean;
  /** The function that a call really runs: an `extern` may be defined by an `export` elsewhere. */
  linked(instance: FunctionInstance): FunctionInstance;
  /** Every body and initial value. */
  trees(): Iterable<Expression>;
}

/** Each function that has a body, with that body. */
export function* bodiesOf({ functions }: Reachable): Iterable<[FunctionInstance, Block]> {
  for (const [instance, body] of functions) if (body !== null) yield [instance, body];
}

/** The function that a constant is, or points at. */
export function functionOf(value: Value): FunctionInstance | null {
  if (value.kind === "function") return value.declaration.instance;
  if (value.kind !== "pointer") return null;
  const { target } = value;
  if (target.kind === "function") return target.declaration.instance;
  const stored = target.kind === "global" ? target.global.value : null;
  return stored?.kind === "function" ? stored.declaration.instance : null;
}

/** Whether the function is one of the prelude's, declared in Zig as `extern "zig2ts"`. */
export function isPreludeFunction({ node }: FunctionInstance): boolean {
  return node.kind === "function" && node.library === "zig2ts";
}

/** Whether the function is an `extern` that the user's JavaScript supplies. */
export function isForeignFunction(instance: FunctionInstance): boolean {
  const { node } = instance;
  return node.kind === "function" && node.body === null && !isPreludeFunction(instance);
}

/** A guess that needs no call graph. A wrong one costs only speed. */
export function runsOnce({ name, node }: FunctionInstance): boolean {
  return name === "main" || node.kind === "test";
}

/** Whether the `extern` function names a JavaScript module, or the prelude. */
export function isJavaScriptLibrary(library: ByteString | null): library is ByteString {
  return library !== null && /^zig2ts$|^\.\.?\/|\.[cm]?[jt]s$|^node:/.test(library);
}

/** What stops a function or a global from being translated. */
export type Obstacle =
  | { readonly kind: "unsupported"; readonly cause: string }
  | { readonly kind: "extern"; readonly name: ByteString; readonly isFunction: boolean };

export type Definition = FunctionInstance | Global;
