/**
 * Every file and declaration of std that the compiler treats in a way of its own. Nothing else may
 * match std by name, so that tests/known-declarations.test.ts finds out when one is renamed.
 *
 * A declaration is named by its file and its path in it: `"array_list.zig Aligned.print"`. A generic
 * type goes by the name of the function that returns it. Those that overlays add count as std's, and
 * `older/` is the layer for older releases.
 */

const LOG_LEVELS = ["scoped.err", "scoped.warn", "scoped.info", "scoped.debug"] as const;

export const KNOWN = {
  // What the language itself is defined in terms of.
  "std.zig": [],
  "builtin.zig": [
    "AddressSpace",
    "AtomicOrder",
    "AtomicRmwOp",
    "CallModifier",
    "CallingConvention",
    "ExportOptions",
    "ExternOptions",
    "PrefetchOptions",
    "ReduceOp",
    "Signedness",
    "SourceLocation",
    "StackTrace",
    "Type",
    "Type.ContainerLayout",
    "Type.Enum.Mode",
    "Type.Fn.Attributes",
    "Type.Fn.Param.Attributes",
    "Type.Pointer.Attributes",
    "Type.Pointer.Size",
    "Type.StructField.Attributes",
    "Type.UnionField.Attributes",
    "VaList",
    "BranchHint",
    "FloatMode",
  ],
  "start.zig": ["start", "onPanic", "beforeTest", "afterTest"],
  "plain_api.zig": ["io", "readerOf", "sink", "writerOf", "flushSink", "writeTo"],
  "lang/builtins.zig": ["castElements", "divideUp"],
  "Thread/scheduler.zig": ["ownCopy", "poll"],
  "compiler_rt.zig": ["eachLane"],
  // For f16, f32, f64, f80 and f128.
  "compiler_rt/sin.zig": ["sinh", "sinf", "sin", "sinx", "sinq"],
  "compiler_rt/cos.zig": ["cosh", "cosf", "cos", "cosx", "cosq"],
  "compiler_rt/tan.zig": ["tanh", "tanf", "tan", "tanx", "tanq"],
  "compiler_rt/exp.zig": ["__exph", "expf", "exp", "__expx", "expq"],
  "compiler_rt/exp2.zig": ["__exp2h", "exp2f", "exp2", "__exp2x", "exp2q"],
  "compiler_rt/log.zig": ["__logh", "logf", "log", "__logx", "logq"],
  "compiler_rt/log2.zig": ["__log2h", "log2f", "log2", "__log2x", "log2q"],
  "compiler_rt/log10.zig": ["__log10h", "log10f", "log10", "__log10x", "log10q"],

  // What the prelude declares or does.
  "mem.zig": ["Alignment", "asBytes", "print", "printSentinel", "readInt", "swap"],
  "mem/Allocator.zig": ["VTable", "print", "printSentinel"],
  "mem/adoption.zig": [
    "adoptOne",
    "adoptMany",
    "adoptSlots",
    "readopt",
    "backingOfOne",
    "backingOfMany",
    "showsAddresses",
    "takeRecycled",
    "keepRecycled",
  ],
  "math.zig": ["rotl", "rotr"],
  "hash/wyhash.zig": ["Wyhash.hash"],
  "process.zig": ["Init", "Init.Minimal"],

  // Functions that take a format string, and the overlays' functions that take a template instead.
  "Io/Writer.zig": [
    "print",
    "printValue",
    "printTemplate",
    "writeTemplate",
    "collecting",
    "buffered",
    "writeAll",
    "flush",
  ],
  "Io/Reader.zig": ["fixed", "buffered", "readSliceShort"],
  "debug.zig": [
    "assert",
    "print",
    "panic",
    "panicExtra",
    "printTemplate",
    "panicTemplate",
    "panicTextAt",
    "panicTemplateAt",
    "logTemplate",
    "writeTemplate",
  ],
  "fmt.zig": [
    "bufPrint",
    "bufPrintZ",
    "bufPrintSentinel",
    "allocPrint",
    "allocPrintSentinel",
    "count",
    "bufPrintText",
    "bufPrintTemplate",
    "bufPrintTextZ",
    "bufPrintTemplateZ",
    "allocPrintText",
    "allocPrintTemplate",
    "allocPrintTextZ",
    "allocPrintTemplateZ",
    "countText",
    "countTemplate",
    "appendText",
    "appendTemplate",
    "writeTemplate",
  ],
  "log.zig": ["log", "defaultLog", ...LOG_LEVELS],
  "testing.zig": ["print"],
  "older/log.zig": ["write", "defaultLog", ...LOG_LEVELS],
  "older/fmt.zig": ["formatTo", "bufPrint", "allocPrint"],
  "older/debug.zig": ["print", "panic"],
  "older/parts/writer.zig": [
    "GenericWriter.print",
    "GenericWriter.printToday",
    "GenericWriter.writeAll",
  ],

  // Containers, for the names of their classes and for how they hold their elements.
  "array_list.zig": ["Aligned", "Aligned.print", "AlignedManaged", "AlignedManaged.print"],
  "hash_map.zig": [
    "HashMap",
    "HashMapUnmanaged",
    "HashMapUnmanaged.keys",
    "HashMapUnmanaged.valueIterator",
    "HashMapUnmanaged.FieldIterator.items",
  ],
  "array_hash_map.zig": ["Custom"],
  "multi_array_list.zig": [],
  "heap.zig": [],
  "heap/FixedBufferAllocator.zig": ["init"],
  "heap/memory_pool.zig": [],
  "heap/debug_allocator.zig": ["DebugAllocator"],

  // Parts of std that are known as a whole, each with its folder.
  "Build.zig": [],
  "Io.zig": [],
  "Io/Threaded.zig": [],
  "Random.zig": [],
  "bit_set.zig": [],
  "json.zig": [],
  "simd.zig": [],
  "sort.zig": [],
  "zon.zig": [],
} as const satisfies Record<string, readonly string[]>;

export type KnownFile = keyof typeof KNOWN;
export type KnownPath<File extends KnownFile> = (typeof KNOWN)[File][number];
export type LanguageType = KnownPath<"builtin.zig">;
export type KnownDeclaration = { [File in KnownFile]: `${File} ${KnownPath<File>}` }[KnownFile];

/** The parts of the checker's files and namespaces that say where something is declared. */
interface File {
  readonly moduleName: string;
  readonly relativePath: string;
}

interface Container {
  readonly file: File;
  readonly parent: Container | null;
  readonly name: string | null;
}

export const KNOWN_DECLARATIONS: ReadonlySet<string> = new Set(
  Object.entries(KNOWN).flatMap(([file, paths]) => paths.map((path) => `${file} ${path}`)),
);

export function knownFile({ moduleName, relativePath }: File): KnownFile | null {
  return moduleName === "std" && Object.hasOwn(KNOWN, relativePath)
    ? (relativePath as KnownFile)
    : null;
}

/** Whether the file is one of these, or lies in the folder of the same name. */
export function isWithinKnown(
  { moduleName, relativePath }: File,
  ...files: readonly KnownFile[]
): boolean {
  return (
    moduleName === "std" &&
    files.some(
      (file) => relativePath === file || relativePath.startsWith(file.replace(/\.zig$/, "/")),
    )
  );
}

/** For a function, an instance of one, a global or a field: anything with a name in a container. */
export function knownDeclaration(
  member: { readonly namespace: Container; readonly name: string } | null | undefined,
): KnownDeclaration | null {
  const file = member && knownFile(member.namespace.file);
  if (!file) return null;
  let path = member.name;
  for (let each = member.namespace; each.parent !== null; each = each.parent)
    path = `${each.name}.${path}`;
  const key = `${file} ${path}`;
  return KNOWN_DECLARATIONS.has(key) ? (key as KnownDeclaration) : null;
}

/** For the namespace of a type. A file's own struct is known by the file. */
export function knownContainer(
  namespace: Container | null | undefined,
): KnownDeclaration | KnownFile | null {
  if (!namespace) return null;
  const { file, parent, name } = namespace;
  if (parent === null) return knownFile(file);
  return name === null ? null : knownDeclaration({ namespace: parent, name });
}

export function splitKnown(declaration: string): [file: string, path: string[]] {
  const [file, path] = declaration.split(" ");
  return [file!, path!.split(".")];
}

/** `program.lookup`, for a declaration at the top of its file. */
export function lookUpKnown<Value>(
  program: { lookup(file: string, name: string): Value },
  declaration: KnownDeclaration,
): Value {
  const [file, path] = splitKnown(declaration);
  return program.lookup(file, path.join("."));
}
