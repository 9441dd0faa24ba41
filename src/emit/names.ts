/** The names that things should have. The renamer settles any clashes. */
import type { FunctionInstance, Global, Namespace } from "../check/model/program.js";
import { typeName } from "../check/model/type-name.js";
import type { ContainerType, StructType, Type, UnionType } from "../check/model/types.js";
import type { Value } from "../check/model/values.js";
import { stringOf } from "../ir/constants.js";
import { knownContainer, knownFile, type KnownDeclaration, type KnownFile } from "../std/known.js";
import { decodeByteString, type ByteString } from "../syntax/source.js";
import type * as syntax from "../syntax/tree.js";
import { isStd } from "./emitter.js";

const LONGEST_SUFFIX = 36;

/** Std's containers, under the names by which programs know them, and how many arguments matter. */
const FAMILIAR: Partial<
  Record<KnownDeclaration | KnownFile, readonly [name: string, arguments: number]>
> = {
  "array_list.zig Aligned": ["ArrayList", 1],
  "array_list.zig AlignedManaged": ["ManagedArrayList", 1],
  "hash_map.zig HashMap": ["HashMap", 2],
  "hash_map.zig HashMapUnmanaged": ["HashMapUnmanaged", 2],
  "array_hash_map.zig Custom": ["ArrayHashMap", 2],
  "heap/debug_allocator.zig DebugAllocator": ["DebugAllocator", 0],
};

/** The overlays' stand-ins for functions that take a format string go by those functions' names. */
const TEMPLATE_RECEIVERS: readonly (KnownFile | null)[] = ["fmt.zig", "debug.zig", "Io/Writer.zig"];

export function identifier(name: ByteString): string {
  if (/^[A-Za-z_]\w*$/.test(name)) return name;
  const cleaned = decodeByteString(name).replace(/\W+/g, "_");
  return /^[A-Za-z_]/.test(cleaned) ? cleaned : `_${cleaned}`;
}

export function capitalize(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** The getter of the prelude's `ErrorValue`, which nothing else may have. */
export const ERROR_MARK = "$isError";

/** Keys that every object has already, or that generated classes need. */
export function isSpecialKey(key: string): boolean {
  return key in Object.prototype || key === "then" || key === "toJSON" || key === ERROR_MARK;
}

const keysByType = new WeakMap<Type, string[]>();

/** The property that holds a struct's field. */
export function fieldKey(type: StructType | UnionType, index: number): string {
  let keys = keysByType.get(type);
  if (keys === undefined) {
    const names = type.fields.map((field) => decodeByteString(field.name));
    const taken = new Set(names);
    keys = names.map((name, position) => {
      if (!isSpecialKey(name) && names.indexOf(name) === position) return name;
      let key = `${name}_`;
      while (taken.has(key)) key += "_";
      taken.add(key);
      return key;
    });
    keysByType.set(type, keys);
  }
  return keys[index]!;
}

/** The union's tag for a field, which is also the key in its enum's object. */
export function tagOf(type: UnionType, index: number): string {
  return decodeByteString(type.fields[index]!.name);
}

function valueName(value: Value): string {
  switch (value.kind) {
    case "type":
      return shortName(value.value);
    case "bool":
      return String(value.value);
    case "integer":
      return value.value > 99_999n || value.value < -99_999n
        ? ""
        : String(value.value).replace("-", "minus");
    case "enum":
      return value.type.kind === "enum"
        ? (value.type.fields.find((field) => field.value === value.value)?.name ?? "")
        : "";
    case "enum_literal":
    case "error":
      return value.name;
    case "function":
      return value.declaration.name;
    case "payload":
      return valueName(value.payload);
    case "slice":
    case "pointer": {
      const text = stringOf(value) ?? "";
      return /^\w{1,16}$/.test(text) ? text : "";
    }
    default:
      return "";
  }
}

function withSuffix(name: string, parts: readonly string[]): string {
  let suffix = "";
  for (const part of parts) {
    if (part !== "" && (suffix === "" || suffix.length + part.length < LONGEST_SUFFIX))
      suffix += `_${part}`;
  }
  return identifier(name + suffix.slice(0, 2 * LONGEST_SUFFIX));
}

/** A nameless container is named after the field that has it as its type, or after its own fields. */
function anonymousName({ span, parent, owner }: Namespace): string {
  const before = span.file.text.slice(Math.max(0, span.start - 80), span.start);
  const field = /(\w+): *[?*]?(\[\w*\](const )?)?(packed |extern )?$/.exec(before)?.[1];
  if (field !== undefined && parent !== null) return `${namespaceName(parent)}_${field}`;
  const node = "kind" in span ? (span as syntax.Node) : null;
  const members =
    node?.kind === "container"
      ? node.members.flatMap((member) =>
          member.kind === "container_field" && member.name ? [member.name.text] : [],
        )
      : [];
  return members.length > 0
    ? withSuffix(capitalize(owner.kind), members.slice(0, 3))
    : `Anonymous${capitalize(owner.kind)}`;
}

const namespaceNames = new WeakMap<Namespace, string>();

/** After `const Stack = ArrayList(u8)` at the top of a user's file, that instance is called `Stack`. */
export function adoptTypeNames(constants: readonly Global[]): void {
  for (const { value, namespace, node, name } of constants) {
    if (isStd(namespace.file) || namespace.parent !== null || node.value?.kind !== "call") continue;
    const made =
      value?.kind === "type" && "namespace" in value.value ? value.value.namespace : null;
    if (made && made.typeArguments.length > 0 && !namespaceNames.has(made))
      namespaceNames.set(made, identifier(name));
  }
}

export function namespaceName(namespace: Namespace): string {
  let name = namespaceNames.get(namespace);
  if (name === undefined) {
    const { parent } = namespace;
    const known = knownContainer(namespace);
    const familiar = known === null ? undefined : FAMILIAR[known];
    const own = familiar?.[0] ?? namespace.name ?? anonymousName(namespace);
    const values = namespace.typeArguments.slice(0, familiar?.[1]);
    const isNested = parent !== null && parent.parent !== null;
    name = withSuffix(
      isNested && namespace.name !== null ? `${namespaceName(parent)}_${own}` : own,
      values.map(valueName),
    );
    namespaceNames.set(namespace, name);
  }
  return name;
}

export function containerName(type: ContainerType): string {
  return type.namespace === null ? shortName(type) : namespaceName(type.namespace);
}

/** A type as part of another name. */
export function shortName(type: Type): string {
  switch (type.kind) {
    case "pointer":
      if (type.size === "one" && type.child.kind !== "array")
        return `${shortName(type.child)}Pointer`;
      if (shortName(type.child) === "u8") return type.size === "slice" ? "Bytes" : "BytePointer";
      return `${shortName(type.child)}${type.size === "slice" ? "Slice" : "Pointer"}`;
    case "array":
    case "vector":
      return `${shortName(type.child)}x${type.length}`;
    case "optional":
      return `Optional${capitalize(shortName(type.child))}`;
    case "error_union":
      return `Fallible${capitalize(shortName(type.payload))}`;
    case "error_set":
      return "Error";
    case "function":
      return "Function";
    case "struct":
    case "enum":
    case "union":
    case "opaque":
      return type.namespace === null ? "Tuple" : namespaceName(type.namespace);
    default:
      return identifier(typeName(type));
  }
}

const LONGEST_TEXT_NAME = 24;
const SYMBOL_NAMES: Readonly<Record<string, string>> = {
  "*": "star",
  _: "underscore",
  "-": "dash",
  "+": "plus",
  "=": "equals",
  ",": "comma",
  ".": "dot",
  ":": "colon",
  ";": "semicolon",
  "/": "slash",
  "#": "hash",
  " ": "space",
  "\n": "newline",
};

/** A text by its first words, without a format's placeholders; or else by its symbols. */
function textName(text: ByteString): string {
  if (/^(?=.*[A-Za-z\d])\w{1,16}$/.test(text)) return text;
  const words =
    text.replace(/\{[^}]*\}/g, " ").match(/[A-Za-z][A-Za-z\d]*/g) ??
    (text.includes("{") ? [] : [...text].flatMap((symbol) => SYMBOL_NAMES[symbol] ?? []));
  let name = "";
  for (const word of words) {
    if (name.length + word.length > LONGEST_TEXT_NAME) break;
    name += name === "" ? word.toLowerCase() : capitalize(word.toLowerCase());
  }
  return name;
}

/** A root exports the functions that other modules use, so their names may not change. Methods may. */
function mayBeInRoot({ file, parent, owner }: Namespace): boolean {
  const hasFields = file.tree.root.members.some(({ kind }) => kind === "container_field");
  return file.moduleName === "root" && (parent === null ? !hasFields : owner.kind !== "struct");
}

/** `parseInt_u32`: the function's name, and what sets this instance apart. */
export function instanceName(instance: FunctionInstance): string {
  const { node, comptimeArguments, parameters } = instance;
  if (node.kind === "test")
    return identifier(
      `test_${node.name === null ? "" : node.name.kind === "string" ? node.name.value.slice(0, 40) : node.name.name}`,
    );
  let next = 0;
  const mayBeExported = node.isPublic && mayBeInRoot(instance.namespace);
  let hasText = false;
  const all = node.parameters.map((declared, index) => {
    const value = comptimeArguments[index];
    const text = value && declared.isComptime && !mayBeExported ? stringOf(value) : null;
    if (typeof text === "string" && textName(text) !== "") {
      hasText = true;
      return textName(text);
    }
    if (value) return declared.isComptime || declared.type === null ? valueName(value) : "";
    const parameter = parameters[next++];
    return declared.type === null && parameter !== undefined ? shortName(parameter.type) : "";
  });
  // The arguments of a message add nothing to its words.
  const parts = all.filter((part) => !hasText || part !== "Tuple");
  const file = knownFile(instance.namespace.file);
  if (!TEMPLATE_RECEIVERS.includes(file)) return withSuffix(instance.name, parts);
  const name = instance.name.replace(/(?<=Print|print|panic|count)(Text|Template)/, "");
  return withSuffix(
    file === "debug.zig" && name !== instance.name ? `debug${capitalize(name)}` : name,
    parts,
  );
}

const PARTICIPLES: Readonly<Record<string, string>> = {
  write: "written",
  read: "read",
  put: "stored",
  get: "found",
  set: "stored",
  run: "ran",
  take: "taken",
  send: "sent",
  find: "found",
  make: "made",
  build: "built",
  alloc: "allocated",
  dupe: "copy",
  init: "initialized",
  do: "done",
  begin: "begun",
  next: "next",
  skip: "skipped",
  emit: "emitted",
  scan: "scanned",
  pop: "popped",
  eval: "evaluated",
  realloc: "reallocated",
  splat: "written",
  rebase: "rebased",
  main: "outcome",
  peek: "peeked",
  grow: "grown",
};

const ENDS_IN_E = /(ate|ize|ure|ode|ive|ove|rse|ute|ile|ace|ume|ose|are|ine|use|ore|ave|ge|lve)$/;
const REGULAR = /(end|int|sh|ect|ert|dd|oad|pen|ck|ain|ter|der|ort|at|all|ept|ort|art)$/;

/** A name for what a call gives: `parseItem` gives `item`, and a void `append` gives `appended`. */
export function resultName(functionName: ByteString, hasValue: boolean): string {
  const [, verb, rest] = /^([a-z]+)_?(.*)$/.exec(identifier(functionName)) ?? [];
  if (verb === undefined) return "result";
  if (
    hasValue &&
    rest &&
    /^[A-Za-z]/.test(rest) &&
    !/^(Or|With|All|Z$|Alloc|From|At$|Print)/.test(rest)
  ) {
    return rest.charAt(0).toLowerCase() + rest.slice(1);
  }
  if (
    !hasValue &&
    !Object.hasOwn(PARTICIPLES, verb) &&
    !REGULAR.test(verb) &&
    !ENDS_IN_E.test(verb)
  )
    return "outcome";
  if (Object.hasOwn(PARTICIPLES, verb)) return PARTICIPLES[verb]!;
  if (ENDS_IN_E.test(verb)) return `${verb}d`;
  return REGULAR.test(verb) && verb !== "format" ? `${verb}ed` : `${verb}Result`;
}
