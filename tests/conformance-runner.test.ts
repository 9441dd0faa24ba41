import { join } from "node:path";
import { expect, test } from "vitest";
import { node, projectRoot, scratch } from "./support/commands.js";

const runner = join(projectRoot, "dist/development/conformance.js");
const wrongType = "comptime {\n    _ = @as(bool, 1);\n}\n";
const suite = {
  "suite/tests.zig": `test "good" {}
    test "bad" { return error.No; }
    test "skipped" { return error.SkipZigTest; }`,
  "suite/rejected.zig": `${wrongType}\n// error\n//\n// :2:19: error: expected type 'bool', found 'comptime_int'\n`,
  "suite/wrong_line.zig": `${wrongType}\n// error\n//\n// :1:1: error: expected type 'bool', found 'comptime_int'\n`,
  "suite/panics.zig": 'pub fn main() void { @panic("no"); }\n\n// exe=fail\n',
  "suite/windows.zig": "\n// compile\n// target=x86_64-windows\n",
};
const known = "tests.zig: tests.test.bad | on purpose\nwrong_line.zig | on purpose\n";

function conform(files, ...words) {
  return node([runner, "suite", "--jobs", "1", ...words], { cwd: scratch(files) });
}

test("counts each test and each expectation, and names the failures", async () => {
  const { status, stdout } = await conform(suite);
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /FAIL tests\.zig: tests\.test\.bad \| No[^]*FAIL wrong_line\.zig \| other message/,
  );
  expect(stdout).toContain("5 files: 3 passed, 2 skipped, 2 failed (0 known)");
});

test("known failures are allowed, and an unexpected pass is not", async () => {
  expect((await conform({ ...suite, known }, "--known", "known")).status).toBe(0);
  const stale = await conform(
    { ...suite, known: `${known}panics.zig | mended\n` },
    "--known",
    "known",
  );
  expect(stale).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("UNEXPECTED PASS panics.zig"),
  });
});

test("a case that never ends is cut short", async () => {
  const { stdout } = await conform(
    { "suite/spin.zig": "test { while (true) {} }" },
    "--timeout",
    "2",
  );
  expect(stdout).toMatch(/FAIL spin\.zig.* \| timeout/);
});
