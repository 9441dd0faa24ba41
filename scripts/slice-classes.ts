/**
 * The template of the prelude's classes for slices of numbers. An engine specialises a function for
 * the typed arrays that it has seen, so each class needs its own copy of the code, and neither a base
 * class nor a factory would do. `npx vitest run tests/slice-classes.test.ts -u` writes the files.
 */

interface SliceClass {
  readonly name: string;
  /** What it is a slice of, for its comment. */
  readonly of: string;
  readonly array: string;
  /** `word` is a `usize` or `isize`, which takes two entries of the typed array. */
  readonly element: "number" | "bigint" | "boolean" | "word";
  /** Vectors of two to four of these are common enough to have a short way to be made. */
  readonly isVectorLane?: true;
  readonly ownMembers?: string;
}

function integers(name: string, array: string, bits: string): SliceClass {
  const of = `${name.startsWith("U") ? "unsigned" : "signed"} integers of ${bits} bits`;
  return { name, of, array, element: array.startsWith("Big") ? "bigint" : "number" };
}

const TEXT_MEMBERS = `
  /** The same memory as a typed array, for the runtime's own use. */
  subarray(): Uint8Array {
    if (this.length === 0) return new Uint8Array(0);
    return this.buffer.subarray(this.offset, this.offset + this.length);
  }

  /** The same memory as a typed array. Its \`buffer\` holds nothing else, so it can be transferred. */
  toTypedArray(): Uint8Array {
    return lendBytes(this.buffer, this.subarray());
  }

  /** Decodes the bytes as UTF-8. */
  override toString(): string {
    return new TextDecoder("utf8", { ignoreBOM: true }).decode(this.subarray());
  }

  override toJSON(): unknown {
    return this.toString();
  }`;

interface SliceFile {
  readonly imports?: string;
  readonly classes: readonly SliceClass[];
}

const FILES: Readonly<Record<string, SliceFile>> = {
  "byte-slices": {
    classes: [
      {
        name: "Bytes",
        of: "`u8`, which is also Zig's string",
        array: "Uint8Array",
        element: "number",
        ownMembers: TEXT_MEMBERS,
      },
    ],
  },
  "integer-slices": {
    classes: [
      integers("I8Slice", "Int8Array", "up to 8"),
      integers("U16Slice", "Uint16Array", "9 to 16"),
      integers("I16Slice", "Int16Array", "9 to 16"),
      integers("U32Slice", "Uint32Array", "17 to 32"),
      { ...integers("I32Slice", "Int32Array", "17 to 32"), isVectorLane: true },
      integers("U64Slice", "BigUint64Array", "33 to 64"),
      integers("I64Slice", "BigInt64Array", "33 to 64"),
    ],
  },
  "scalar-slices": {
    classes: [
      {
        name: "F32Slice",
        of: "`f32`",
        array: "Float32Array",
        element: "number",
        isVectorLane: true,
      },
      {
        name: "F64Slice",
        of: "`f64`",
        array: "Float64Array",
        element: "number",
        isVectorLane: true,
      },
      { name: "BoolSlice", of: "`bool`", array: "Uint8Array", element: "boolean" },
    ],
  },
  "word-slices": {
    imports: 'import { joinHalves } from "./halves.js";',
    classes: [
      { name: "UsizeSlice", of: "`usize`", array: "Uint32Array", element: "word" },
      { name: "IsizeSlice", of: "`isize`", array: "Int32Array", element: "word" },
    ],
  },
};

/** The bodies of the unchecked accessors. */
function accessors({ element, array }: SliceClass): { get: string; put: string } {
  const entry = "this.buffer[(this.offset + index) | 0]";
  if (element === "boolean")
    return { get: `return ${entry}! !== 0;`, put: `${entry} = value ? 1 : 0;` };
  if (element !== "word") return { get: `return ${entry}!;`, put: `${entry} = value;` };
  return {
    get: `const at = (this.offset + index) << 1;
      const low = this.buffer[at]!${array === "Int32Array" ? " >>> 0" : ""};
      const high = this.buffer[at + 1]!;
      return (high === 0 ? low : joinHalves(low, high)) as T;`,
    put: `const at = (this.offset + index) << 1;
      if (typeof value === "number") {
        this.buffer[at] = value;
        this.buffer[at + 1] = Math.floor(value / 0x1_0000_0000);
      } else {
        this.buffer[at] = Number(BigInt(value) & 0xffffffffn);
        this.buffer[at + 1] = Number(BigInt(value) >> 32n);
      }`,
  };
}

const WORD_PARAMETER = "<T extends number | bigint = number>";

function fromMethod({ name, element, array }: SliceClass): string {
  const isWord = element === "word";
  const hasTypedArray = element === "number" || element === "bigint";
  const heading = isWord
    ? `from${WORD_PARAMETER}(values: ${name}<T> | readonly NoInfer<T>[]): ${name}<T>`
    : `from(values: ${name}${hasTypedArray ? ` | ${array}` : ""} | readonly ${element}[]): ${name}`;
  const own = isWord ? `${name}<T>` : name;
  const shared = `\nif (values instanceof ${array}) return shareTypedArray(${name}, ${array}, values);`;
  return `/** Shares the memory of a slice${hasTypedArray ? " or a typed array" : ""}, and copies an ordinary array. */
  static ${heading} {
    if (values instanceof ${name}) return values;${hasTypedArray ? shared : ""}
    if (isForeignSlice(values)) return shareForeignSlice(${own}, ${array}, values);
    const made = ${name}.blank${isWord ? "<T>" : ""}(values.length);
    for (let index = 0; index < values.length; index++) made.put(index, values[index]!);
    return made;
  }`;
}

function ofMethod({ name }: SliceClass): string {
  return `/** As \`from\`, for two to four numbers, with no array made on the way. */
  static of(first: number, second: number, third?: number, fourth?: number): ${name} {
    const { pool } = ${name};
    const length = third === undefined ? 2 : fourth === undefined ? 3 : 4;
    const offset = pool.take(length);
    const { buffer } = pool;
    buffer[offset] = first;
    buffer[offset + 1] = second;
    if (third !== undefined) buffer[offset + 2] = third;
    if (fourth !== undefined) buffer[offset + 3] = fourth;
    return new ${name}(buffer, offset, length);
  }`;
}

function declareClass(kind: SliceClass): string {
  const { name, array } = kind;
  const isWord = kind.element === "word";
  const [parameter, own, item] = isWord
    ? [WORD_PARAMETER, `${name}<T>`, "T"]
    : ["", name, kind.element];
  const { get, put } = accessors(kind);
  const check = "if (index >= this.length || index < 0) outOfBounds(index, this.length);";
  return `/** A slice or array of ${kind.of}. */
export class ${name}${parameter} extends Elements<${item}> {
  declare readonly buffer: ${array};
  declare readonly offset: number;
  declare readonly length: number;

  constructor(buffer: ${array}, offset: number, length: number) {
    super();
    this.buffer = buffer;
    this.offset = compact(offset);
    this.length = compact(length);
  }

  static readonly pool: Pool<${array}> = /* @__PURE__ */ new Pool(${array}${isWord ? ", 2" : ""});

  static blank${parameter}(length: number): ${own} {
    const { pool } = ${name};
    if (!pool.serves(length)) return new ${name}(pool.apart(length), 0, length);
    const offset = pool.take(length);
    return new ${name}(pool.buffer, offset, length);
  }

  ${fromMethod(kind)}

  ${kind.isVectorLane ? ofMethod(kind) : ""}

  at(index: number): ${item} { ${check} ${isWord ? "return this.get(index);" : get} }

  set(index: number, value: ${item}): void { ${check} ${isWord ? "this.put(index, value);" : put} }

  get(index: number): ${item} { ${get} }

  put(index: number, value: ${item}): void { ${put} }

  view(from: number, length: number): this {
    return new ${name}(this.buffer, this.offset + from, length) as this;
  }

  ${kind.ownMembers ?? ""}
}`;
}

function sharingNames(classes: readonly SliceClass[]): string {
  const text = classes.map(declareClass).join();
  const names = ["isForeignSlice", "lendBytes", "shareForeignSlice", "shareTypedArray"];
  return names.filter((name) => text.includes(`${name}(`)).join(", ");
}

/** The text of each file, by its path and not yet formatted. */
export function sliceClassFiles(): [path: string, text: string][] {
  return Object.entries(FILES).map(([name, { imports, classes }]) => [
    `prelude/slices/${name}.ts`,
    `// Written from the template in zig2ts's scripts/slice-classes.ts. Change that, not this.
import { outOfBounds } from "../language/panic.js";
import { compact } from "./compact.js";
import { Elements } from "./elements.js";${imports === undefined ? "" : `\n${imports}`}
import { Pool } from "./pool.js";
import { ${sharingNames(classes)} } from "./sharing.js";

${classes.map(declareClass).join("\n\n")}
`,
  ]);
}
