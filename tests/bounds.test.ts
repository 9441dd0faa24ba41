import { expect, test } from "vitest";
import { scratch, zig2ts } from "./support/commands.js";

const program = (body: string) => `
fn sum(given: []const u8, other: []const u8) u32 {
    var total: u32 = @intCast(other.len);
    ${body}
    return total;
}
pub fn main() void {
    _ = sum("abc", "abcde");
}`;

const pastEnd = "index out of bounds: index 3, len 3";

// Each looks like a loop whose index needs no check.
test.each([
  ["var i: usize = 0; while (i <= given.len) : (i += 1) total += given[i];", pastEnd],
  ["var i: usize = 0; while (i < given.len) : (i += 1) total += given[i + 1];", pastEnd],
  ["var i: usize = 0; while (i < given.len) { i += 1; total += given[i]; }", pastEnd],
  ["var i: usize = 0; while (i < given.len) : (total += given[i]) i += 1;", pastEnd],
  [
    "var i: usize = 0; if (i < given.len) while (true) : (i += 1) { total += given[i]; if (total == 0) break; };",
    pastEnd,
  ],
  ["var i: usize = 0; const p = &i; if (i < given.len) { p.* = 3; total += given[i]; }", pastEnd],
  ["var i: usize = 0; if (i < given.len) { defer total += given[i]; i = 3; }", pastEnd],
  ["var i: usize = 3; _ = &i; if (i < given.len or total > 0) total += given[i];", pastEnd],
  ["for (0..other.len) |i| total += given[i];", pastEnd],
  ["for (0..given.len + 1) |i| total += given[i];", pastEnd],
  ["for (given, 1..) |_, i| total += given[i];", pastEnd],
  ["for (given, 0..) |_, i| { const next = i | 3; total += given[next]; }", pastEnd],
  ["var s = other; for (0..s.len) |i| { s = given; total += s[i]; }", pastEnd],
  ["for (0..given.len) |i| total += given[i - 1];", "integer overflow"],
  [
    "for (given, 2..) |_, i| for (given[i..]) |byte| { total += byte; };",
    "start index 4 is larger than end index 3",
  ],
])("%s panics", async (body, message) => {
  const cwd = scratch({ "a.zig": program(body) });
  const { status, stderr } = await zig2ts(["run", "a.zig", "-O", "ReleaseSafe"], { cwd });
  expect(stderr).toContain(`panic: ${message}`);
  expect(status).toBe(134);
});

test("an index that a condition bounds has no check", async () => {
  const cwd = scratch({
    "a.zig": program(`var i: usize = 0;
      while (i + 1 < given.len) : (i += 2) total += given[i + 1];
      for (other, 1..) |_, next| for (other[next..]) |byte| { total += byte; };`),
  });
  const { stdout } = await zig2ts(["build", "a.zig", "--stdout"], { cwd });
  expect(stdout).toContain("given.get(i + 1)");
  expect(stdout).toMatch(/for \(let (\w+) = next; \1 < other\.length;/);
});
