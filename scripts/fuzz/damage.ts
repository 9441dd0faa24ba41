/** Damages Zig source. Most kinds of damage keep the syntax whole, so that the checker sees them. */

/** Gives a whole number below its argument. */
export type Draw = (bound: number) => number;

export function seededDraw(seed: number): Draw {
  let state = seed >>> 0;
  return (bound) => {
    state = (state + 0x9e3779b9) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) % bound;
  };
}

const TOKEN = /\/\/.*|\\\\.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|@?\w+|[-+*/%<>=!&|^]+|\S/g;
const words = (text: string): string[] => text.split(" ");

const TYPES = [
  ...words(
    "u0 u1 u8 i8 u32 i64 usize u128 f16 f32 f128 bool void type noreturn anyopaque anyerror",
  ),
  ...words(
    "comptime_int comptime_float ?u8 *u8 []u8 [*]u8 [*c]u8 [0]u8 [2:0]u8 anyerror!u8 error{}",
  ),
  ...words(
    "@Vector(2,u8) @Vector(0,bool) struct{} struct{u8} enum{} enum{a} union{} opaque{} fn()void",
  ),
  ...words("@TypeOf(null) @TypeOf(undefined) @TypeOf(.a) @This() ?noreturn ?void [2]type *type"),
];
const VALUES = [
  ...words("0 1 -1 256 0xffffffffffffffff 1.5 1e400 true null undefined unreachable {} .{} &.{}"),
  ...words('.{1,2} .{.a=1} .a error.A "" "text" @splat(0) @as(u8,undefined) @as(?u8,null) return'),
  ...words("@ptrFromInt(8) @as([]u8,undefined) @as(*u8,undefined) @as(type,undefined) &undefined"),
];
const FAMILIES = [
  words("+ - * / % +% -| *% << >> <<| & | ^ ++ ** == != < >= and or orelse catch ||"),
  words("= += -= *= /= <<= |= +%="),
  words("const var"),
  words("struct union enum opaque"),
  words("extern packed"),
  words("break continue return"),
  words("defer errdefer comptime"),
  words(
    "@intCast @truncate @bitCast @ptrCast @alignCast @constCast @floatCast @enumFromInt @ptrFromInt @errorCast @splat @intFromFloat @floatFromInt @intFromPtr @intFromEnum @intFromBool @intFromError @errorName @tagName @sizeOf @alignOf @bitSizeOf @typeInfo @typeName @TypeOf @abs @clz @byteSwap @sqrt @round @panic",
  ),
  words(
    "@as @min @max @divExact @mod @shlExact @addWithOverflow @memcpy @memset @field @hasField @hasDecl @offsetOf @FieldType @fieldParentPtr @reduce @Vector",
  ),
];
const SUFFIXES = words(".* .? [0] [1..] [0..0] .len .ptr () {} .a");
const PREFIXES = ["&", "-", "~", "!", "?", "*", "try ", "comptime "];
const KEYWORD =
  /^(_|pub|fn|export|inline|test|if|else|while|for|switch|try|error|align|callconv|threadlocal|volatile|anytype|asm|noalias)$/;

function replacementFor(token: string, names: readonly string[], draw: Draw): string {
  const pick = (list: readonly string[]): string => list[draw(list.length)]!;
  const family = FAMILIES.find((each) => each.includes(token));
  if (family !== undefined) return pick(family);
  if (/^(while|for|fn)$/.test(token)) return `inline ${token}`;
  if (!/^["'\w]/.test(token) || KEYWORD.test(token)) return token;
  const isType = /^([iuf]\d+|[iu]size|bool|void|type|[A-Z]\w*)$/.test(token);
  switch (draw(6)) {
    case 0:
      return token + pick(SUFFIXES);
    case 1:
      return `(${pick(PREFIXES)}${token})`;
    case 2:
      return pick(names);
    default:
      return `(${pick(isType === (draw(8) !== 0) ? TYPES : VALUES)})`;
  }
}

function damageBytes(text: string, draw: Draw): string {
  const at = draw(text.length + 1);
  const from = draw(text.length + 1);
  const inserted = ["", String.fromCharCode(draw(256)), text.slice(from, from + draw(60))][
    draw(3)
  ]!;
  return text.slice(0, at) + inserted + (draw(20) === 0 ? "" : text.slice(at + draw(12)));
}

/** The text has one character for each byte, and so has the result. */
export function damage(text: string, draw: Draw): string {
  if (draw(8) === 0) return damageBytes(text, draw);
  const tokens = [...text.matchAll(TOKEN)].filter(([token]) => !token.startsWith("//"));
  const names = [
    "x",
    ...tokens
      .map(([token]) => token)
      .filter((token) => /^[A-Za-z]\w*$/.test(token) && !KEYWORD.test(token)),
  ];
  for (let tries = 0; tries < 20 && tokens.length > 0; tries++) {
    const position = draw(tokens.length);
    const { 0: token, index } = tokens[position]!;
    // Changing a name where it is declared gives nothing but undeclared names.
    const isDeclared =
      /^(const|var|fn|\|)$/.test(tokens[position - 1]?.[0] ?? "") ||
      /^[:=]$/.test(tokens[position + 1]?.[0] ?? "") ||
      tokens[position - 1]?.[0] === ".";
    const replacement = isDeclared ? token : replacementFor(token, names, draw);
    if (replacement === token) continue;
    const damaged = text.slice(0, index) + replacement + text.slice(index + token.length);
    return draw(4) === 0 ? damage(damaged, draw) : damaged;
  }
  return damageBytes(text, draw);
}
