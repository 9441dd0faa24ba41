import { spawn } from "node:child_process";
import { once } from "node:events";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { cli, execute, scratch, zig2ts } from "./support/commands.js";
import { findTool } from "./support/tools.js";

const cwd = scratch({
  "package.json": '{ "type": "module" }',
  "typed/tsconfig.json": '{ "extends": "./base.json", /* a comment */ }',
  "typed/base.json": '{ "compilerOptions": { "allowImportingTsExtensions": true } }',
  "app.zig": `const std = @import("std");
    pub fn depth(n: u32) error{TooDeep}!u32 {
        if (n == 404) return error.TooDeep;
        return if (n == 0) 0 else 1 + try depth(n - 1);
    }
    fn endless(n: u32) u32 { return 1 +% endless(n +% 1); }
    pub fn main(init: std.process.Init) !void {
        const words = try init.minimal.args.toSlice(init.arena.allocator());
        defer std.debug.print("deferred\\n", .{});
        switch (words[1][0]) {
            'p' => try std.Io.File.stdout().writeStreamingAll(init.io, "thé\\n"),
            'x' => std.process.exit(3),
            'c' => @panic("boom"),
            'r' => _ = endless(0),
            'w' => while (true) {
                std.debug.print("waiting\\n", .{});
                try init.io.sleep(.fromMilliseconds(50), .awake);
            },
            else => _ = try depth(404),
        }
    }`,
  ...Object.fromEntries(
    ["js", "ts"].map((language) => [
      `use.${language}`,
      `import { depth } from "./${language === "ts" ? "typed/" : ""}out/app.${language}";
      import { isError } from "./${language === "ts" ? "typed/" : ""}out/prelude/index.${language}";
      console.log(depth(7), isError(depth(500)));`,
    ]),
  ),
});

beforeAll(async () => {
  const success = { status: 0, stderr: "" };
  const build = (...words) => zig2ts(["build", "app.zig", ...words], { cwd });
  expect(await build("-o", "out", "--emit", "js")).toMatchObject(success);
  expect(await build("-o", "typed/out")).toMatchObject(success);
});

const ENDINGS = {
  print: { status: 0, stdout: "thé\n", stderr: "deferred\n" },
  xit: { status: 3, stdout: "", stderr: "" },
  crash: { status: 134, stderr: expect.stringMatching(/^panic: boom\n(?![^]*(panic:|deferred))/) },
  fail: { status: 1, stderr: expect.stringMatching(/^deferred\nerror: TooDeep\n/) },
};

for (const [name, program, flags, languages] of [
  ["This Node", process.execPath, [], ["js"]],
  ["Node 24", findTool("Node 24"), [], ["js", "ts"]],
  ["Node 26", findTool("Node 26"), [], ["ts"]],
  ["Bun", findTool("Bun"), [], ["js", "ts"]],
  ["Deno", findTool("Deno"), ["run", "-A"], ["js", "ts"]],
]) {
  describe.runIf(program)(name, () => {
    const run = (...words) => execute(program, [...flags, ...words], { cwd });

    test.each(languages)("runs a program and imports a library, built as %s", async (language) => {
      const launcher = language === "ts" ? "typed/out/app.main.ts" : "out/app.main.js";
      for (const [word, ending] of Object.entries(ENDINGS))
        expect(await run(launcher, word), word).toMatchObject(ending);
      expect(await run(`use.${language}`)).toEqual({ status: 0, stdout: "7 true\n", stderr: "" });
    });

    if (name !== "Bun" && name !== "Deno") return;
    test("runs the command line", async () => {
      for (const word of ["xit", "crash"])
        expect(await run(cli, "run", "app.zig", "--", word), word).toMatchObject(ENDINGS[word]);
    });
  });
}

// Node 24 replaces its own process, where Node 20 must start a child.
for (const [name, program] of [
  ["this Node", process.execPath],
  ["Node 24", findTool("Node 24")],
]) {
  describe.runIf(program && process.platform !== "win32")(`the launcher, in ${name}`, () => {
    test("leaves nothing running after SIGTERM", async () => {
      const child = spawn(program, ["out/app.main.js", "wait"], { cwd });
      let isClosed = false;
      // The pipes close only when every process that holds them has ended.
      child.on("close", () => (isClosed = true));
      await once(child.stderr, "data");
      child.kill("SIGTERM");
      try {
        await vi.waitFor(() => expect(isClosed).toBe(true), 20_000);
      } finally {
        child.stderr.destroy();
      }
      expect(child.signalCode).toBe("SIGTERM");
    });

    test("keeps within a small limit on the stack", async () => {
      const script = 'ulimit -s 4096 && exec "$0" out/app.main.js recurse';
      expect(await execute("sh", ["-c", script, program], { cwd })).toMatchObject({
        status: 134,
        stderr: expect.stringMatching(/^panic: stack overflow/),
      });
    });

    test("runs under the permission model", async () => {
      const { stdout: help } = await execute(program, ["--help"], { cwd });
      const flag = /--(experimental-)?permission/.exec(help)[0];
      const words = [flag, `--allow-fs-read=${cwd}`, "out/app.main.js", "print"];
      expect(await execute(program, words, { cwd })).toMatchObject({ status: 0, stdout: "thé\n" });
    });
  });
}
