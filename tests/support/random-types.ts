/**
 * Random Zig types, each with a model of its plain form that shares nothing with the compiler.
 * `settle` gives what a value should come back as, or throws `WRONG` if it should be refused.
 */
import fc from "fast-check";

export const WRONG = Symbol("wrong");

export interface Model {
  zig: string;
  values: fc.Arbitrary<unknown>;
  settle(value: unknown): unknown;
  /** What a list of these comes out as. */
  array?: new (values: never) => object;
  isOptional?: boolean;
  /** A default for a field, in Zig and as it comes out. */
  preset?: [string, unknown];
}

function refuse(): never {
  throw WRONG;
}

function isLiteral(value: unknown, keys: string[]): value is Record<string, unknown> {
  const isPlain = typeof value === "object" && value !== null && value.constructor === Object;
  return isPlain && Object.keys(value).every((key) => keys.includes(key));
}

const ARRAYS = {
  u8: Uint8Array,
  i8: Int8Array,
  u16: Uint16Array,
  i16: Int16Array,
  u32: Uint32Array,
  i32: Int32Array,
  u64: BigUint64Array,
  i64: BigInt64Array,
};

function integer(signed: boolean, bits: number): Model {
  const min = signed ? -(1n << BigInt(bits - 1)) : 0n;
  const max = (1n << BigInt(signed ? bits - 1 : bits)) - 1n;
  const letter = signed ? "i" : "u";
  const isBig = bits > 32;
  const all = fc.oneof(fc.bigInt({ min, max }), fc.constantFrom(min, max, 0n));
  return {
    zig: letter + bits,
    values: all.map((n) =>
      isBig && n % 2n === 0n ? n : isBig && !Number.isSafeInteger(Number(n)) ? n : Number(n),
    ),
    array: ARRAYS[letter + [8, 16, 32, 64].find((size) => size >= bits)],
    preset: ["0", isBig ? 0n : 0],
    settle(value) {
      if (!Number.isSafeInteger(value) && !(isBig && typeof value === "bigint")) refuse();
      const n = BigInt(value as number);
      return n < min || n > max ? refuse() : isBig ? n : Number(n);
    },
  };
}

function float(bits: 32 | 64): Model {
  return {
    zig: `f${bits}`,
    values: fc.double(),
    array: bits === 32 ? Float32Array : Float64Array,
    preset: ["0.5", 0.5],
    settle: (value) =>
      typeof value !== "number" ? refuse() : bits === 32 ? Math.fround(value) : value,
  };
}

const BOOL: Model = {
  zig: "bool",
  values: fc.boolean(),
  preset: ["true", true],
  settle: (value) => (typeof value === "boolean" ? value : refuse()),
};

function text(zig: string): Model {
  const strings = fc.string({ unit: "binary", maxLength: 6 });
  return {
    zig,
    values: fc.oneof(
      strings,
      strings.map((each) => new TextEncoder().encode(each)),
    ),
    settle(value) {
      if (typeof value === "string") return /\p{Surrogate}/u.test(value) ? refuse() : value;
      if (!(value instanceof Uint8Array)) refuse();
      const decoded = Buffer.from(value).toString();
      return Buffer.from(decoded).equals(value) ? decoded : refuse();
    },
  };
}

function list(prefix: string, element: Model, length?: number): Model {
  const { array } = element;
  const items = fc.array(element.values, { minLength: length ?? 0, maxLength: length ?? 3 });
  const settle = (value) => {
    if (!Array.isArray(value) && !(array && value instanceof array)) refuse();
    if (length !== undefined && value.length !== length) refuse();
    const settled = Array.from(value, (each) => element.settle(each));
    return array ? new array(settled as never) : settled;
  };
  return { zig: prefix + element.zig, values: fc.oneof(items, items.map(settle)), settle };
}

function optional(payload: Model): Model {
  const isBoxed = payload.isOptional === true;
  return {
    zig: `?${payload.zig}`,
    isOptional: true,
    preset: ["null", null],
    values: fc.oneof(
      fc.constantFrom(null, undefined),
      payload.values.map((value) => (isBoxed ? { value } : value)),
    ),
    settle(value) {
      if (value === null || value === undefined) return null;
      if (!isBoxed) return payload.settle(value);
      return isLiteral(value, ["value"]) ? { value: payload.settle(value.value) } : refuse();
    },
  };
}

/** Makes the types of one library, and the Zig that declares them. */
export class RandomTypes {
  readonly declarations: string[] = [];
  private readonly numbers: number[];

  constructor(seed: number) {
    this.numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 20_000 });
  }

  private pick<T>(...choices: T[]): T {
    return choices[this.numbers.pop()! % choices.length];
  }

  private some<T>(make: (index: number) => T): T[] {
    return Array.from({ length: this.pick(1, 2, 3) }, (_, index) => make(index));
  }

  private declare(definition: string): string {
    const name = `T${this.declarations.length}`;
    this.declarations.push(`pub const ${name} = ${definition};`);
    return name;
  }

  private integer(): Model {
    return integer(this.pick(true, false), this.pick(1, 3, 8, 13, 16, 31, 32, 33, 64, 100));
  }

  private enumeration(): Model {
    const names = this.some((index) => `e${index}`);
    return {
      zig: this.declare(`enum(${this.pick("u2", "i16", "u64")}) { ${names.join(", ")} }`),
      values: fc.constantFrom(...names),
      preset: [".e0", "e0"],
      settle: (value) => (names.includes(value as string) ? value : refuse()),
    };
  }

  private struct(keyword: string, make: () => Model, hasMethod = false): Model {
    const fields = this.some((index) => {
      const model = make();
      return { name: `f${index}`, model, preset: this.pick(model.preset, undefined) };
    });
    const written = fields.map(
      ({ name, model, preset }) => `${name}: ${model.zig}${preset ? ` = ${preset[0]}` : ""},`,
    );
    const method = hasMethod ? "pub fn touch(_: *@This()) void {}" : "";
    const names = fields.map(({ name }) => name);
    const requiredKeys = fields.filter(({ preset }) => !preset).map(({ name }) => name);
    return {
      zig: this.declare(`${keyword} { ${written.join(" ")} ${method} }`),
      values: fc.record(Object.fromEntries(fields.map(({ name, model }) => [name, model.values])), {
        requiredKeys,
        noNullPrototype: true,
      }),
      settle(value) {
        if (!isLiteral(value, names)) refuse();
        return Object.fromEntries(
          fields.map(({ name, model, preset }) => [
            name,
            preset && value[name] === undefined ? preset[1] : model.settle(value[name]),
          ]),
        );
      },
    };
  }

  private packed(depth: number): Model {
    const makers = [() => this.integer(), () => BOOL, () => this.enumeration()];
    const field = () =>
      this.pick(...makers, ...(depth > 0 ? [() => this.packed(depth - 1)] : []))();
    return this.struct("packed struct", field, this.pick(false, false, true));
  }

  private union(depth: number): Model {
    const payloads = this.some(() => this.next(depth - 1));
    const written = payloads.map(({ zig }, index) => `v${index}: ${zig}`);
    const name = `T${this.declarations.length}`;
    // The last two variants lead back to the union.
    const zig = this.declare(
      `union(enum) { none, ${written.join(", ")}, one: *const ${name}, many: []const ${name} }`,
    );
    const leaves = fc.oneof(
      fc.constant({ tag: "none" }),
      ...payloads.map(({ values }, index) => values.map((value) => ({ tag: `v${index}`, value }))),
    );
    const around = (inner) =>
      fc.oneof(
        leaves,
        inner.map((value) => ({ tag: "one", value })),
        fc.array(inner, { maxLength: 2 }).map((value) => ({ tag: "many", value })),
      );
    const settle = (given) => {
      if (!isLiteral(given, ["tag", "value"])) refuse();
      const { tag, value } = given;
      if (tag === "none") return value === undefined ? { tag } : refuse();
      if (tag === "one") return { tag, value: settle(value) };
      if (tag === "many")
        return { tag, value: Array.isArray(value) ? Array.from(value, settle) : refuse() };
      const payload = payloads.find((_, index) => tag === `v${index}`) ?? refuse();
      return { tag, value: payload.settle(value) };
    };
    return { zig, values: around(around(leaves)), settle };
  }

  private tuple(depth: number): Model {
    const parts = this.some(() => this.next(depth - 1));
    return {
      zig: `struct { ${parts.map(({ zig }) => zig).join(", ")} }`,
      values: fc.tuple(...parts.map(({ values }) => values)),
      settle: (value) =>
        Array.isArray(value) && value.length === parts.length
          ? parts.map((part, index) => part.settle(value[index]))
          : refuse(),
    };
  }

  next(depth: number): Model {
    const leaves = [
      () => this.integer(),
      () => float(this.pick(32, 64)),
      () => BOOL,
      () => text(this.pick("[]const u8", "[]u8", "[:0]const u8")),
      () => this.enumeration(),
      () => this.packed(1),
    ];
    if (depth === 0) return this.pick(...leaves)();
    const inner = () => this.next(depth - 1);
    const length = this.pick(0, 1, 2, 3);
    return this.pick(
      () => this.pick(...leaves)(),
      () => optional(inner()),
      () => {
        const element = inner();
        return element.zig === "u8"
          ? text("[]const u8")
          : list(this.pick("[]const ", "[]"), element);
      },
      () => list(`[${length}]`, inner(), length),
      () => {
        const lane = this.pick(
          () => this.integer(),
          () => float(32),
          () => BOOL,
        )();
        return { ...list("", lane, length + 1), zig: `@Vector(${length + 1}, ${lane.zig})` };
      },
      () => this.struct("struct", inner, this.pick(false, true)),
      () => this.union(depth),
      () => this.tuple(depth),
      () => {
        const item = this.pick(
          () => this.struct("struct", inner),
          () => this.union(depth),
        )();
        return { ...item, zig: this.pick("*const ", "*") + item.zig };
      },
    )();
  }
}
