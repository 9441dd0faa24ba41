/** Generated Zig that is very large but allowed, and Zig that goes past each limit. */

type Files = Record<string, string | Uint8Array>;

const times = (count: number, line: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");

/** The declarations start on line 2. */
function program(declarations: string, result: string = "0"): string {
  return `const std = @import("std");
${declarations}
fn hidden(value: usize) usize { var copy = value; _ = &copy; return copy; }
pub fn main() void { std.debug.print("{d}\\n", .{${result}}); }
`;
}

const NO_QUOTA = "@setEvalBranchQuota(4_000_000_000);";
const TEN_MEGABYTES = 10 * 2 ** 20;

export const WITHIN_LIMITS: Record<string, { files: () => Files; prints: number }> = {
  "5,000 switch prongs": {
    files: () => ({
      "main.zig": program(
        `fn pick(key: usize) usize { return switch (key) {
${times(5000, (index) => `${index} => ${index * 3},`)}
else => 0 }; }`,
        "pick(hidden(4999))",
      ),
    }),
    prints: 4999 * 3,
  },
  "an else-if chain of 2,000": {
    files: () => ({
      "main.zig": program(
        `fn pick(key: usize) usize { var found: usize = 0;
${times(2000, (index) => `if (key == ${index}) { found = ${index * 3}; } else`)} { found = 1; }
return found; }`,
        "pick(hidden(1999))",
      ),
    }),
    prints: 1999 * 3,
  },
  "an else-if expression of 2,000": {
    files: () => ({
      "main.zig": program(
        `fn pick(key: usize) usize { return
${times(2000, (index) => `if (key == ${index}) ${index * 3} else`)} 1; }`,
        "pick(hidden(1999))",
      ),
    }),
    prints: 1999 * 3,
  },
  "a sum of 2,000 terms": {
    files: () => ({
      "main.zig": program(
        `fn sum(key: usize) usize { return 0${" + key".repeat(2000)}; }`,
        "sum(hidden(3))",
      ),
    }),
    prints: 6000,
  },
  "a function of 5,000 statements": {
    files: () => ({
      "main.zig": program(
        `fn count(step: usize) usize { var total: usize = 0;
${times(2500, (index) => `const part${index} = step + 1; total += part${index};`)}
return total; }`,
        "count(hidden(2))",
      ),
    }),
    prints: 7500,
  },
  "a 10 MB embedded file": {
    files: () => ({
      "data.bin": Uint8Array.from({ length: TEN_MEGABYTES }, (_, index) => index % 251),
      "main.zig": program('const data = @embedFile("data.bin");', "data[hidden(data.len - 1)]"),
    }),
    prints: (TEN_MEGABYTES - 1) % 251,
  },
  "a computed table of a million entries": {
    files: () => ({
      "main.zig": program(
        `const table = made: { ${NO_QUOTA} var entries: [1_000_000]u32 = undefined;
for (&entries, 0..) |*entry, index| entry.* = index * 7; break :made entries; };`,
        "table[hidden(999_999)]",
      ),
    }),
    prints: 999_999 * 7,
  },
  "a written table of a million entries": {
    files: () => ({
      "main.zig": program(
        `const table = [_]u32{\n${times(1_000_000, (index) => `${index * 7},`)}\n};`,
        "table[hidden(999_999)]",
      ),
    }),
    prints: 999_999 * 7,
  },
};

/** `line` is where the diagnostic must point. */
export const PAST_LIMITS: Record<string, { files: () => Files; says: string; line: number }> =
  Object.fromEntries(
    (
      [
        [
          "parentheses",
          "levels of nested syntax",
          () => `const x = ${"(".repeat(6000)}1${")".repeat(6000)};`,
        ],
        [
          "unclosed parentheses",
          "limit on stack depth",
          () => `const x = ${"(".repeat(5_000_000)}`,
        ],
        [
          "a chain of operators",
          "levels of nested syntax",
          () => `const x = 1${" + 1".repeat(100_000)};`,
        ],
        [
          "an endless comptime loop",
          "comptime loop iterations",
          () => `comptime { ${NO_QUOTA} while (true) {} }`,
        ],
        [
          "an endless inline loop",
          "unrolled iterations",
          () => `export fn f() void { ${NO_QUOTA} inline while (true) { _ = hidden(1); } }`,
        ],
        [
          "endless comptime recursion",
          "nested comptime or inline calls",
          () => `fn f(n: u64) u64 { return f(n + 1); } comptime { ${NO_QUOTA} _ = f(0); }`,
        ],
        [
          "endless inline recursion",
          "nested comptime or inline calls",
          () =>
            `inline fn f(n: u64) u64 { return f(n + 1); } export fn g() u64 { ${NO_QUOTA} return f(0); }`,
        ],
        [
          "an endless chain of instances",
          "each make the next",
          () => "fn f(comptime n: u64) void { f(n + 1); } export fn g() void { f(0); }",
        ],
        [
          "an endless tree of instances",
          "generic instances and types",
          () =>
            "fn f(comptime n: u64) void { f(2 * n); f(2 * n + 1); } export fn g() void { f(1); }",
        ],
        [
          "an endless chain of types",
          "each need the next",
          () =>
            "fn T(comptime n: u64) type { return struct { next: T(n + 1) }; } comptime { _ = @sizeOf(T(0)); }",
        ],
        [
          "an endless chain of values",
          "each need the next",
          () =>
            "fn T(comptime n: u64) type { return struct { const value = T(n + 1).value; }; } comptime { _ = T(0).value; }",
        ],
        [
          "a long chain of declarations",
          "each need the next",
          () =>
            `${times(6000, (index) => `const c${index} = c${index + 1};`).replaceAll("\n", " ")} const c6000 = 1; comptime { _ = c0; }`,
        ],
        [
          "a huge comptime array",
          "elements in a comptime array",
          () => "comptime { var big: [1 << 30]u8 = undefined; big[1] = 1; }",
        ],
        [
          "a doubling string",
          "elements in a comptime array",
          () => 'comptime { var text: []const u8 = "ab"; while (true) text = text ++ text; }',
        ],
        [
          "many large comptime arrays",
          "bytes of comptime values",
          () =>
            "comptime { var rows: [100][1 << 22]u32 = undefined; for (&rows) |*row| row[1] = 1; }",
        ],
        [
          "many large comptime strings",
          "bytes of comptime values",
          () =>
            'comptime { var all: [500][]const u8 = undefined; for (&all) |*text| text.* = "ab" ** 8_000_000; }',
        ],
        [
          "many large comptime integers",
          "bytes of comptime values",
          () =>
            `comptime { ${NO_QUOTA} var all: [50_000]comptime_int = undefined; for (&all) |*big| big.* = 1 << 1_000_000; }`,
        ],
        [
          "a squaring integer",
          "bits in a comptime integer",
          () => "comptime { var big = 3; while (true) big *= big; }",
        ],
        [
          "a huge variable",
          "bytes in a variable",
          () => "export fn f() void { var big: [1 << 40]u8 = undefined; _ = &big; }",
        ],
        [
          "a huge constant",
          "bytes in a variable",
          () => "const big = [_]u8{1} ** (1 << 34); export fn f() u8 { return big[hidden(1)]; }",
        ],
        [
          "a huge embedded file",
          "bytes in a file",
          () => 'comptime { _ = @embedFile("data.bin"); }',
        ],
      ] as const
    ).map(([name, says, declarations]) => {
      const files = (): Files => ({
        "main.zig": program(declarations()),
        ...(name === "a huge embedded file" && { "data.bin": new Uint8Array(65 * 2 ** 20) }),
      });
      return [name, { files, says, line: 2 }];
    }),
  );
