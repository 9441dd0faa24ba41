import { spawn } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { application } from "./support/application.js";
import { writeTree } from "./support/commands.js";

const cwd = application({
  "vitest.config.js": `import zig from "zig2ts/vite";
    const describe = (test) => ({
      title: test.module.relativeModuleId + ":" + test.location?.line + " " + test.name,
      state: test.result().state,
      errors: test.result().errors?.map(({ name, message, stacks }) => {
        const at = stacks.find(({ file }) => file.endsWith(".zig"));
        return at.file.replace(/.*\\//, "") + ":" + at.line + " " + name + ": " + message;
      }),
    });
    const onTestRunEnd = (modules) => console.log("ROUND " + JSON.stringify({
      tests: modules.flatMap((module) => [...module.children.allTests()].map(describe)),
      errors: modules.flatMap((module) => module.errors().map(({ message }) => message)),
    }));
    export default {
      plugins: [zig({ types: false })],
      test: { include: ["*.zig", "*.test.js"], includeTaskLocation: true, reporters: [{ onTestRunEnd }] },
    };`,
  "math.zig": `const std = @import("std");
pub const factor = @import("inner/factor.zig").factor;
extern "./host.js" fn week() u8;
pub fn scale(n: u8) u8 {
    return n * factor();
}
test scale {
    try std.testing.expectEqual(14, scale(week()));
}
test "is \\"wrong\\"" {
    try std.testing.expectEqual(1, 1);
    try std.testing.expectEqual(9, scale(3));
}
test "panics" {
    _ = scale(200);
}
test "leaks" {
    _ = try std.testing.allocator.create(u8);
}
test "waits" {
    return error.SkipZigTest;
}
test "is broken" {
    const n: u8 = 300;
    _ = n;
}
test {
    _ = @import("other.zig");
}`,
  "inner/factor.zig": 'pub fn factor() u8 { return 2; }\ntest "inner" {}',
  "other.zig": 'test "once" {}',
  "empty.zig": "",
  "host.js": "export const week = () => 7;",
  "use.test.js": `import { expect, test } from "vitest";
    import { scale } from "./math.zig";
    test("imports", () => expect(scale(0)).toBe(0));`,
});

const child = spawn(process.execPath, [join(cwd, "node_modules/vitest/vitest.mjs"), "--watch"], {
  cwd,
});
afterAll(() => child.kill());
let printed = "";
for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (printed += text));

async function nextRound() {
  await vi.waitFor(() => expect(printed).toMatch(/ROUND .*\n/), 120_000);
  const { tests, errors } = JSON.parse(/ROUND (.*)/.exec(printed)[1]);
  printed = "";
  const results = tests.map(({ title, state, errors }) => [title, errors?.[0] ?? state]);
  return { results: Object.fromEntries(results), errors };
}

test("Vitest reports each Zig test by name at its line, and again when the Zig is saved", async () => {
  expect((await nextRound()).results).toEqual({
    "math.zig:7 scale": "passed",
    'math.zig:10 is "wrong"': "math.zig:12 ZigError: error.TestExpectedEqual\nexpected 9, found 6",
    "math.zig:14 panics": "math.zig:5 ZigPanic: integer overflow",
    "math.zig:17 leaks": expect.stringMatching(/^math\.zig:17 Leak: .*leaked/),
    "math.zig:20 waits": "skipped",
    "math.zig:23 is broken": expect.stringMatching(/^math\.zig:24 CompileError: .*value '300'/),
    "math.zig:27 math.test_0": "passed",
    "math.zig:undefined inner.factor.test.inner": "passed",
    "other.zig:1 once": "passed",
    "empty.zig:1 (no tests)": "skipped",
    "use.test.js:3 imports": "passed",
  });

  writeTree(cwd, { "inner/factor.zig": "pub fn factor() u8 { return 3; }" });
  expect((await nextRound()).results).toMatchObject({
    'math.zig:10 is "wrong"': "passed",
    "use.test.js:3 imports": "passed",
  });

  fs.appendFileSync(join(cwd, "math.zig"), '\ntest "added" {}');
  expect((await nextRound()).results).toMatchObject({
    "math.zig:30 added": "passed",
    "use.test.js:3 imports": "passed",
  });

  writeTree(cwd, { "other.zig": "test {" });
  expect((await nextRound()).errors).toContainEqual(
    expect.stringMatching(/^other\.zig:1:\d+: error/),
  );
  writeTree(cwd, { "other.zig": '\ntest "mended" {}' });
  expect((await nextRound()).results).toMatchObject({ "other.zig:2 mended": "passed" });
});
