/** The state of one emission: its modules, and what has been asked for so far. */
import type { FunctionInstance, Global, Namespace, ZigFile } from "../check/model/program.js";
import type { EnumType, StructType, Type, UnionType } from "../check/model/types.js";
import type { Value } from "../check/model/values.js";
import * as js from "../output/build.js";
import type * as output from "../output/tree.js";
import type { Declaration, Module } from "../output/tree.js";
import type { LoweredProgram } from "../representation/plan.js";
import type { Span } from "../syntax/source.js";

export function isStd(file: ZigFile): boolean {
  return file.moduleName === "std" || file.moduleName === "builtin";
}

/** The container that gives a type its name, looking through pointers, arrays and tuples. */
export function namespaceOf(type: Type): Namespace | null {
  if ("child" in type) return namespaceOf(type.child);
  if (type.kind === "error_union") return namespaceOf(type.payload);
  if (!("namespace" in type)) return null;
  if (type.namespace !== null || type.kind !== "struct") return type.namespace;
  return (
    type.fields.map((field) => namespaceOf(field.type)).find((found) => found !== null) ?? null
  );
}

/** Makes the contents of declarations. See `definitions/index.ts`. */
export interface Definitions {
  function(emitter: Emitter, instance: FunctionInstance, isMethod: boolean): output.FunctionBody;
  global(emitter: Emitter, global: Global, declaration: Declaration, isBoxed: boolean): void;
  staticMember(
    emitter: Emitter,
    global: Global,
    key: string,
    comments: readonly output.Statement[],
  ): output.ClassMember;
  fields(emitter: Emitter, type: StructType, fields: readonly number[]): output.ClassMember[];
  classConstructor(emitter: Emitter, type: StructType): output.ClassMember;
  clone(emitter: Emitter, type: StructType, key: string): output.ClassMember;
  aliasedType(
    emitter: Emitter,
    type: EnumType | UnionType | StructType,
    binding: output.Binding,
  ): output.TypeNode;
  layout(emitter: Emitter, type: Type, withParts: boolean): output.FunctionBody;
  constant(emitter: Emitter, value: Value, wide: boolean): output.Expression;
}

/** Declarations are made on demand, so the output holds only what is used. */
export class Emitter {
  readonly lowered: LoweredProgram;
  readonly define: Definitions;

  /** What cannot be translated panics where it runs, instead of failing the compilation. */
  readonly keepGoing: boolean;
  /** The JavaScript module that supplies the `extern` functions that nothing else defines. */
  readonly externs: string | undefined;
  /** The Zig file behind each module that has one. */
  readonly files = new Map<Module, ZigFile>();
  /** The first `extern` declaration to import from each JavaScript module, by specifier. */
  readonly foreignImports = new Map<string, Span>();
  private readonly modulesByKey = new Map<string, Module>();
  private readonly tables = new Map<string, Map<unknown, unknown>>();
  private readonly queue: (() => void)[] = [];
  private readonly finalQueue: (() => void)[] = [];

  constructor(
    lowered: LoweredProgram,
    define: Definitions,
    keepGoing: boolean,
    externs: string | undefined,
  ) {
    this.externs = externs;
    this.keepGoing = keepGoing;
    this.lowered = lowered;
    this.define = define;
  }

  get modules(): Module[] {
    return [...this.modulesByKey.values()];
  }

  /** The same key gives the same answer within a table, and `make` runs once for it. */
  once<T>(table: string, key: unknown, make: () => T): T {
    let entries = this.tables.get(table);
    if (entries === undefined) this.tables.set(table, (entries = new Map()));
    if (!entries.has(key)) entries.set(key, make());
    return entries.get(key) as T;
  }

  /** Puts work off, so that long chains of references do not nest. */
  later(work: () => void): void {
    this.queue.push(work);
  }

  /** Puts work off until all other work is done. */
  last(work: () => void): void {
    this.finalQueue.push(work);
  }

  finish(): void {
    while (this.queue.length + this.finalQueue.length > 0) {
      const queue = this.queue.length > 0 ? this.queue : this.finalQueue;
      for (const work of queue.splice(0)) work();
    }
  }

  moduleOf(file: ZigFile): Module {
    const module = this.moduleAt(`zig:${file.moduleName}:${file.relativePath}`, pathOf(file));
    this.files.set(module, file);
    return module;
  }

  /** A module of the compiler's own making. */
  ownModule(path: string): Module {
    return this.moduleAt(`own:${path}`, path);
  }

  /** Where the helpers and layouts for a type go: out of the reader's way, but beside the type. */
  supportModule(type: Type): Module {
    const namespace = namespaceOf(type);
    return this.ownModule(`support/${namespace === null ? "basic" : pathOf(namespace.file)}`);
  }

  declare(name: string, module: Module, order: number, generated: boolean): Declaration {
    const declaration: Declaration = {
      binding: js.binding(name, module, generated),
      statements: [],
      comments: [],
      exported: false,
      order,
    };
    module.declarations.push(declaration);
    return declaration;
  }

  private moduleAt(key: string, path: string): Module {
    let module = this.modulesByKey.get(key);
    if (module === undefined)
      this.modulesByKey.set(key, (module = js.newModule(path, "generated")));
    return module;
  }
}

function pathOf({ moduleName, relativePath }: ZigFile): string {
  const stem = relativePath.replace(/\.zig$/, "");
  if (moduleName === "root") return stem;
  if (moduleName === "builtin") return "std/target";
  return moduleName === "std"
    ? `std/${stem}`
    : `modules/${moduleName.replace(/[^\p{L}\p{N}_-]/gu, "_")}/${stem}`;
}
