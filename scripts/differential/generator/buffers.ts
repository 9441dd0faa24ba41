/** Buffers of bytes that are carved up, viewed as other types, saved, restored and compared by address. */
import { markStatement } from "../parts.js";
import { expression } from "./expressions.js";
import { observe } from "./places.js";
import { including, pure, withView, type Place, type Scope } from "./scope.js";
import { block } from "./statements.js";
import { definition, integer, USIZE, type Type } from "./types.js";

const BUFFER_SIZE = 192;
const CANNOT_FAIL = "catch unreachable";

/** A type with no padding, any of whose patterns is valid, so that its bytes can be compared. */
interface Plain {
  readonly type: Type;
  readonly size: number;
  readonly alignment: number;
}

function plainInteger({ random }: Scope): Plain {
  const size = random.pick([1, 1, 2, 4, 4, 8]);
  const type = size === 8 && random.oneIn(3) ? USIZE : integer(random.oneIn(3), 8 * size);
  return { type, size, alignment: size };
}

/**
 * Each aggregate has a name of its own and lies in one place of its parent. So two values of one
 * type never overlap in part, which would make a copy between them undefined.
 */
function plainRecord(scope: Scope, depth: number, definitions: string[]): Plain {
  const { random } = scope;
  const named = (made: Plain, prefix = ""): Plain => {
    definitions.push(`const ${made.type.name} = ${prefix}${definition(made.type, "")};`);
    return made;
  };
  const field = (): Plain => {
    const name = scope.freshName("Part");
    const special = random.choose<Plain>({
      "arrays in records": () => {
        const { type: child, size, alignment } = plainInteger(scope);
        return named({
          type: { kind: "array", name, child, length: 2 },
          size: 2 * size,
          alignment,
        });
      },
      "nested records": () => (depth > 0 ? plainRecord(scope, depth - 1, definitions) : null),
      "packed in records": () => {
        const type: Type = { kind: "packed", name, fields: [integer(false, 3), integer(true, 13)] };
        definitions.push(`const ${name} = packed struct(u16) { m0: u3, m1: i13 };`);
        return { type, size: 2, alignment: 2 };
      },
    });
    return special ?? plainInteger(scope);
  };
  const parts = random
    .some(3, () => (random.oneIn(3) ? field() : plainInteger(scope)))
    .sort((left, right) => right.alignment - left.alignment);
  const { alignment } = parts[0]!;
  let size = parts.reduce((sum, part) => sum + part.size, 0);
  const fields = parts.map((part) => part.type);
  for (let filler = 1; size % alignment !== 0; filler *= 2) {
    if ((size & filler) === 0) continue;
    fields.push(integer(false, 8 * filler));
    size += filler;
  }
  const type: Type = { kind: "struct", name: scope.freshName("Record"), fields };
  return named({ type, size, alignment }, "extern ");
}

/** Declares `name` as a pointer to an array of bytes, which are zero. */
function storage(scope: Scope, name: string, size: string, alignment: string): string {
  const array = `[${size}]u8`;
  const own = scope.freshName("memory");
  const allocator = scope.random.pick(["std.heap.page_allocator", "support.arena.allocator()"]);
  const [declaration, pointer] = scope.random.pick([
    [`var ${own}: ${array} align(${alignment}) = undefined;`, `&${own}`],
    [
      `var ${own}: struct { before: u32, bytes: ${array} align(${alignment}) } = undefined;`,
      `&${own}.bytes`,
    ],
    [
      `const ${own} = ${allocator}.alignedAlloc(u8, .fromByteUnits(${alignment}), ${size}) ${CANNOT_FAIL}; defer ${allocator}.free(${own});`,
      `${own}[0..${size}]`,
    ],
  ]);
  return `${declaration} const ${name}: *align(${alignment}) ${array} = ${pointer}; @memset(${name}, 0);`;
}

/** What the statements so far have made, and what follows may use. */
class Carving {
  scope: Scope;
  readonly lines: string[] = [];
  readonly pointers: { readonly name: string; readonly type: Type }[] = [];
  readonly buffer: string;
  readonly allocator: string;

  constructor(scope: Scope, size: string, alignment: string) {
    this.scope = scope;
    this.buffer = scope.freshName("buffer");
    this.allocator = scope.freshName("carver");
    this.lines.push(
      storage(scope, this.buffer, size, alignment),
      markStatement(
        `var ${this.allocator}: std.heap.FixedBufferAllocator = .init(${this.buffer}); _ = &${this.allocator};`,
      ),
    );
  }

  /** `make` gives the declaration of a pointer of that name. */
  point(type: Type, make: (name: string) => string, isAligned = true): void {
    const name = this.scope.freshName("item");
    const place: Place = { code: `${name}.*`, type, isMutable: true, isPacked: !isAligned };
    this.lines.push(markStatement(make(name)));
    this.pointers.push({ name, type });
    this.scope = including(this.scope, place);
  }

  view(child: Type, make: (name: string) => string): void {
    const name = this.scope.freshName("items");
    this.lines.push(markStatement(make(name)), markStatement(`defer support.mix(${name});`));
    this.scope = withView(this.scope, name, child);
  }

  /** An allocator gives undefined bytes, so each element gets a value at once. */
  allocate(type: Type, count: number): void {
    const allocator = `${this.allocator}.allocator()`;
    const value = this.scope.freshName("v");
    const first = `const ${value} = ${expression(pure(this.scope), type)};`;
    this.lines.push(markStatement(first));
    if (count === 1)
      this.point(
        type,
        (name) =>
          `const ${name} = ${allocator}.create(${type.name}) ${CANNOT_FAIL}; ${name}.* = ${value};`,
      );
    else
      this.view(
        type,
        (name) =>
          `const ${name} = ${allocator}.alloc(${type.name}, ${count}) ${CANNOT_FAIL}; @memset(${name}, ${value});`,
      );
  }

  /** The element at this index, or as many from there on, by a cast. */
  cast(type: Type, index: number, count: number): void {
    const { random } = this.scope;
    const size = `@sizeOf(${type.name})`;
    const offset = random.oneIn(2)
      ? `${index} * ${size}`
      : `support.hide(@as(usize, ${index})) * ${size}`;
    const bytes = `${this.buffer}[${offset} ..][0 .. ${count} * ${size}]`;
    if (count > 1) {
      const cast = random.pick([
        `@alignCast(std.mem.bytesAsSlice(${type.name}, ${bytes}))`,
        `@ptrCast(@alignCast(@as([]u8, ${bytes})))`,
        `@as([*]${type.name}, @ptrCast(${this.buffer}))[${index}..${index + count}]`,
      ]);
      return this.view(type, (name) => `const ${name}: []${type.name} = ${cast};`);
    }
    const cast = random.pick([
      `@ptrCast(@alignCast(${bytes}))`,
      `@alignCast(std.mem.bytesAsValue(${type.name}, ${bytes}))`,
      `@ptrFromInt(@intFromPtr(${this.buffer}) + ${offset})`,
    ]);
    this.point(type, (name) => `const ${name}: *${type.name} = ${cast};`);
  }

  comparison(): string {
    const { random } = this.scope;
    if (this.pointers.length === 0) return "";
    const [first, second] = [random.pick(this.pointers), random.pick(this.pointers)];
    const as = (type: string): string =>
      `@as(${type}, @ptrCast(${first.name})) == @as(${type}, @ptrCast(${second.name}))`;
    const compared = random.pick([
      `@intFromPtr(${first.name}) - @intFromPtr(${this.buffer})`,
      `@intFromPtr(${first.name}) < @intFromPtr(${second.name})`,
      first.type === second.type ? `${first.name} == ${second.name}` : as("*anyopaque"),
      as("[*]u8"),
    ]);
    return `support.mix(${compared});`;
  }

  /** Saves the bytes, and runs statements that may use all the views and restore the bytes. */
  finish(offers: Scope["offers"], ending: string): string {
    const { scope, buffer } = this;
    const saved = scope.freshName("saved");
    const restore = (): string =>
      scope.random.pick([
        `${buffer}.* = ${saved};`,
        `@memcpy(${buffer}, &${saved});`,
        `std.mem.copyForwards(u8, ${buffer}, &${saved});`,
      ]);
    const inside = {
      ...scope,
      offers: [...scope.offers, ...offers, restore, () => this.comparison()],
    };
    const everything = this.pointers
      .map(({ name, type }) => observe(scope, { code: `${name}.*`, type }))
      .join(" ");
    return `{ ${this.lines.join("\n")}
${markStatement(`const ${saved} = ${buffer}.*; _ = &${saved};`)}
${markStatement(block(inside))} ${everything} ${ending}
${scope.random.oneIn(2) ? markStatement(restore()) : ""}
${markStatement(block(inside))} ${markStatement(this.comparison())} ${everything} ${ending} }`;
  }
}

/** Views of several types overlap, and single bytes are read and written. */
function plainBuffer(scope: Scope): string {
  const { random } = scope;
  const definitions: string[] = [];
  const records = random
    .some(2, () => plainRecord(scope, 1, definitions))
    .filter(({ size }) => size <= BUFFER_SIZE / 4);
  const kinds = [...records, ...records, plainInteger(scope)];
  const carving = new Carving(scope, String(BUFFER_SIZE), "16");
  const { buffer } = carving;
  // Only the first thing that is allocated lies at a multiple of its size.
  if (!random.oneIn(3)) carving.allocate(random.pick(kinds).type, 1 + random.below(2));
  if (random.oneIn(2)) carving.allocate(plainInteger(scope).type, 1 + random.below(3));
  random.some(3, () => carving.cast(random.pick(kinds).type, random.below(2), 1 + random.below(2)));
  if (random.allows("unaligned views") && random.oneIn(2)) {
    const { type } = plainInteger(scope);
    carving.point(
      type,
      (name) =>
        `const ${name}: *align(1) ${type.name} = @ptrCast(${buffer}[${random.below(12)}..]);`,
      false,
    );
  }
  const byte = (from: Scope): string => expression(pure(from), integer(false, 8));
  const offers = [
    (from: Scope): string => `${buffer}[${random.below(16)}] = ${byte(from)};`,
    (from: Scope): string =>
      `@memset(${buffer}[${random.below(16)}..][0..${1 + random.below(9)}], ${byte(from)});`,
    (): string =>
      `@memmove(${buffer}[${random.below(16)}..][0..12], ${buffer}[${random.below(16)}..][0..12]);`,
    (): string =>
      `support.mix(std.mem.readInt(u32, ${buffer}[${random.below(16)}..][0..4], .little));`,
  ];
  const used = definitions.map((each) => markStatement(`${each} _ = &${each.split(" ")[1]};`));
  return `{ ${used.join("\n")}\n${carving.finish(offers, markStatement(`support.mix(${buffer});`))} }`;
}

/** Any type, with its padding, tags and pointers. Its bytes are moved whole, and never looked at. */
function typedBuffer(scope: Scope): string {
  const { random } = scope;
  const type = random.pick(scope.types.slice(-6));
  const size = `@sizeOf(${type.name})`;
  const carving = new Carving(scope, `3 * ${size}`, `@alignOf(${type.name})`);
  const { buffer, allocator } = carving;
  for (const count of random.pick([[1, 1, 1], [1, 2], [3]])) carving.allocate(type, count);
  if (random.oneIn(3)) {
    carving.lines.push(`${allocator}.reset();`);
    carving.allocate(type, 1);
  }
  random.some(2, () => carving.cast(type, random.below(2), 1 + random.below(2)));
  const element = (): string => `${buffer}[${random.below(3)} * ${size} ..][0..${size}]`;
  return carving.finish([() => `@memmove(${element()}, ${element()});`], "");
}

export function buffer(scope: Scope): string | null {
  if (scope.isComptime || !scope.hasBuffers) return null;
  return scope.random.oneIn(2) ? plainBuffer(scope) : typedBuffer(scope);
}
