/** What the checker hands on: declarations, function instances and the roots of a program. */
import type { Diagnostic } from "../../syntax/diagnostic.js";
import type { ByteString, Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import type { Block, Local } from "./nodes.js";
import type { FunctionType, Type } from "./types.js";
import type { Value } from "./values.js";

export type BuildMode = "Debug" | "ReleaseSafe" | "ReleaseFast" | "ReleaseSmall";

export interface ZigFile {
  /** `"root"`, `"std"`, `"builtin"`, or the name that the module was given. */
  readonly moduleName: string;
  /** From the module's folder, with forward slashes: `mem/Allocator.zig`. */
  readonly relativePath: string;
  readonly tree: syntax.SyntaxTree;
}

/** The scope of a container, and where the container got its name. */
export interface Namespace {
  readonly owner: Type;
  readonly file: ZigFile;
  /** Null for a file's own struct. */
  readonly parent: Namespace | null;
  /** Where the type is written, or the builtin or literal that made it. */
  readonly span: Span;
  /** As `@typeName` gives it. */
  readonly qualifiedName: ByteString;
  /** The file's stem, the constant's name, or the name of the function that returned it; else null. */
  readonly name: ByteString | null;
  /** The comptime arguments of the function call in which the type was made. */
  readonly typeArguments: readonly Value[];
}

/** A container-level `const` or `var`. */
export interface Global {
  readonly name: ByteString;
  readonly namespace: Namespace;
  readonly node: syntax.Variable;
  readonly type: Type;
  /** The initial value; null when `extern`. Resolved when read. */
  readonly value: Value | null;
}

export interface FunctionDeclaration {
  readonly name: ByteString;
  readonly namespace: Namespace;
  readonly node: syntax.FunctionNode;
  readonly type: FunctionType;
  /** The function's one instance; null when it is generic. */
  readonly instance: FunctionInstance | null;
}

/**
 * A function with its comptime arguments fixed, or a test. A run-time call of an `inline fn` is a
 * call of an instance too, in which every comptime-known argument counts as a comptime argument.
 */
export interface FunctionInstance {
  readonly id: number;
  readonly name: ByteString;
  readonly namespace: Namespace;
  readonly node: syntax.FunctionNode | syntax.Test;
  /** For each declared parameter: its value when that is fixed, or null when passed at run time. */
  readonly comptimeArguments: readonly (Value | null)[];
  /** The parameters passed at run time, in order. */
  readonly parameters: readonly Local[];
  readonly returnType: Type;
  /** Checked on first access. Null when `extern`, or when the body has an error. */
  readonly body: Block | null;
}

export interface TestCase {
  /** As the test runner prints it: `file.test.name`. */
  readonly name: ByteString;
  readonly instance: FunctionInstance;
  /** The errors in the test and in everything that it refers to. */
  readonly diagnostics: readonly Diagnostic[];
}

/** A `pub` or `export` declaration of a root file, or a `pub` one of a type that those reach. */
export interface PublicDeclaration {
  readonly name: ByteString;
  readonly namespace: Namespace;
  readonly span: Span;
  /** The containers that take it by `usingnamespace`, in older Zig. */
  readonly mixedInto: readonly Namespace[];
  /** A function is given as such; types and constants are globals. */
  readonly item:
    | { readonly kind: "function"; readonly declaration: FunctionDeclaration }
    | { readonly kind: "global"; readonly global: Global }
    /** One instance of a function, such as one that the `instances` setting names. */
    | { readonly kind: "instance"; readonly instance: FunctionInstance };
}

/** A public declaration that the library does without, because it does not compile. */
export interface Omission {
  readonly name: ByteString;
  readonly namespace: Namespace;
  readonly span: Span;
  /** A `withdrawn` one is a `@compileError` itself. A `refused` one needs what zig2ts lacks. */
  readonly cause: "faulty" | "test-only" | "refused" | "withdrawn";
  /** These are excused, since nothing else suffers from them. The first is the cause. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface CheckedProgram {
  readonly mode: BuildMode;
  readonly root: Namespace;
  /** `root`, and the further files of a library. */
  readonly roots: readonly Namespace[];
  readonly diagnostics: readonly Diagnostic[];
  /** How many statements outside std were accepted, by which two failed attempts can be compared. */
  readonly progress: number;
  /** What `@compileLog` printed. */
  readonly compileLog: readonly string[];
  readonly tests: readonly TestCase[];
  readonly publicDeclarations: readonly PublicDeclaration[];
  readonly omissions: readonly Omission[];
  /** The types of std that a library exports with their methods. */
  readonly openedTypes: ReadonlySet<Type>;
  /** Symbols from `export` and `@export`, which an `extern` of the same name links to. */
  readonly exportedSymbols: ReadonlyMap<ByteString, Value>;
  /** Every error name seen. An error's `@intFromError` is its index plus one. */
  readonly errorNames: readonly ByteString[];
  /** The constants seen whose values are types. */
  readonly namedTypes: readonly Global[];
  /**
   * Resolves a declaration of std, public or not, and checks all that it refers to:
   * `lookup("Io/Writer.zig", "writeAll")`. Errors are added to `diagnostics`, and give null.
   */
  lookup(relativePath: string, name: ByteString): Value | null;
}
