/** The arithmetic in docs/numbers.md, and which `usize` declarations stay plain numbers. */
import { beforeAll, expect, test } from "vitest";
import { scratch, zig2ts } from "../support/commands.js";

const source = `
pub fn sum(a: u32, b: u32) u32 { return a + b; }
pub fn nibble(a: u8) u8 { return (a & 15) + 1; }
pub fn product(a: u32, b: u32) u32 { return a *% b; }
pub fn quotient(a: u32, b: u32) u32 { return a / b; }
pub fn narrowed(a: u32) u8 { return @intCast(a); }
pub fn mixed(a: u64, b: u64) u64 { return a ^ b; }
pub fn shifted(a: u64) u64 { return a >> 8; }
pub fn guarded(a: u8) u8 { return if (a > 0) a - 1 else 0; }
pub fn cell(cells: []const u8, width: usize, x: usize, y: usize) u8 {
    const index = y * width + x;
    return cells[index];
}
pub fn area(width: usize, height: usize) usize { return width * height; }
pub fn bucket(key: usize, count: usize) usize { return (key *% 0x9e3779b97f4a7c15) % count; }
`;

let output = "";
beforeAll(async () => {
  const cwd = scratch({ "shape.zig": source });
  output = (await zig2ts(["build", "shape.zig", "--stdout"], { cwd })).stdout;
});

test.each([
  "return u32(a + b);",
  "return (a & 15) + 1;",
  "return Math.imul(a, b) >>> 0;",
  "return Math.trunc(a / nonZero(b));",
  "return toU8(a);",
  "return asUintN(64, a ^ b);",
  "return asUintN(64, asUintN(64, a) >> 8n);",
  "a > 0 ? a - 1 : 0",
  "usize(usize(y * width) + x)",
  "area(width: usize, height: usize): WideUsize",
  "bucket(key: usize, count: usize): usize",
])("%s", (code) => {
  expect(output).toContain(code);
});
