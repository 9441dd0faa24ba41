import { describe, expect, test } from "vitest";
import * as zig2ts from "../dist/index.js";
import { diskHost } from "../dist/node.js";

/** The user's files are in memory; the package's own come from the disk. */
function hostWith(files) {
  const disk = diskHost();
  const readFile = (path) =>
    path in files
      ? new TextEncoder().encode(files[path])
      : path.startsWith("/")
        ? disk.readFile(path)
        : null;
  return { ...disk, currentDirectory: "/project", readFile };
}

function capture(action, source, options = {}) {
  const output = { stdout: "", stderr: "" };
  const onOutput = (stream, data) => (output[stream] += new TextDecoder().decode(data));
  const { status } = action({
    host: hostWith({ "a.zig": source }),
    file: "a.zig",
    onOutput,
    ...options,
  });
  return { status, ...output };
}

test("the package exports only what it means to keep", () => {
  expect(Object.keys(zig2ts).sort()).toEqual(["build", "check", "run", "test"]);
});

test("check gives errors as data", () => {
  const host = hostWith({ "a.zig": "pub fn f() void {\n    var n: u8 = 1;\n    _ = n;\n}" });
  expect(zig2ts.check({ host, file: "a.zig" }).errors).toEqual([
    {
      message: "local variable is never mutated",
      location: { file: "a.zig", line: 2, column: 9 },
      notes: [
        { message: "consider using 'const'", location: { file: "a.zig", line: 2, column: 9 } },
        { message: expect.stringContaining("pass '--zig 0.11'"), location: null },
      ],
      text: expect.stringMatching(/^a\.zig:2:9: error: /),
    },
  ]);
});

test("build gives the files, and the same ones each time", async () => {
  const source = `const std = @import("std");
    pub fn parse(text: []const u8) !u32 { return std.fmt.parseInt(u32, text, 10); }`;
  const options = { host: hostWith({ "a.zig": source }), file: "a.zig", outputDirectory: "out" };
  const first = await zig2ts.build(options);
  expect(first.errors).toEqual([]);
  expect(first.files.map((file) => file.path)).toEqual(
    expect.arrayContaining(["a.ts", "a.ts.map", "std/fmt.ts", "prelude/index.ts"]),
  );
  await zig2ts.build({ ...options, mode: "ReleaseFast" });
  expect(await zig2ts.build(options)).toEqual(first);
});

describe("run", () => {
  test("connects the standard streams", () => {
    const source = `const std = @import("std");
      pub fn main(init: std.process.Init) !u8 {
          var buffer: [16]u8 = undefined;
          var reader = std.Io.File.stdin().reader(init.io, &buffer);
          const line = try reader.interface.takeDelimiterExclusive('\\n');
          try std.Io.File.stdout().writeStreamingAll(init.io, line);
          return 3;
      }`;
    const stdin = new TextEncoder().encode("echo\nrest");
    expect(capture(zig2ts.run, source, { stdin })).toEqual({
      status: 3,
      stdout: "echo",
      stderr: "",
    });
  });

  test("survives a panic", () => {
    expect(capture(zig2ts.run, 'pub fn main() void { @panic("boom"); }')).toMatchObject({
      status: 134,
      stderr: expect.stringMatching(/^panic: boom\na\.zig:1:/),
    });
    expect(capture(zig2ts.run, "pub fn main() void {}").status).toBe(0);
  });
});

test("test runs the chosen tests", () => {
  const source = 'test "good" {}\ntest "bad" { return error.No; }';
  expect(capture(zig2ts.test, source).status).toBe(1);
  expect(capture(zig2ts.test, source, { filter: "good" })).toMatchObject({
    status: 0,
    stderr: "1/1 a.test.good...OK\nAll 1 tests passed.\n",
  });
});
