import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { projectRoot, readTree, scratch, writeTree, zig2ts } from "./support/commands.js";

function copyProjects() {
  const root = scratch({ "secret.txt": "pub const secret = 1;" });
  fs.cpSync(join(projectRoot, "fixtures/projects"), root, { recursive: true });
  return root;
}

/** Each run of a script or a generator leaves a folder with a new name. */
const runsIn = (cwd) => fs.readdirSync(join(cwd, ".zig-cache/zig2ts/runs")).sort();

test("each module gets what the script gives it, and the script runs once", async () => {
  const cwd = join(copyProjects(), "app");
  const expected = { status: 0, stderr: fs.readFileSync(join(cwd, "expected.txt"), "utf8") };
  expect(await zig2ts(["run", "src/main.zig"], { cwd })).toMatchObject(expected);
  const runs = runsIn(cwd);
  expect(await zig2ts(["run"], { cwd })).toMatchObject(expected);
  expect(runsIn(cwd)).toEqual(runs);
  expect(await zig2ts(["run", "other"], { cwd })).toMatchObject({
    status: 2,
    stderr: "error: build.zig has no module, program or step named 'other'; it has 'app'\n",
  });
});

test("a file that needs nothing from the script does not run it", async () => {
  const cwd = scratch({ "build.zig": "not Zig", "a.zig": "pub fn main() u8 { return 7; }" });
  expect(await zig2ts(["run", "a.zig"], { cwd })).toMatchObject({ status: 7, stderr: "" });
  expect(fs.readdirSync(cwd).sort()).toEqual(["a.zig", "build.zig"]);
});

test.each([10, 11, 13])("a script for Zig 0.%i is run", async (release) => {
  const cwd = join(copyProjects(), `v0${release}`);
  expect(await zig2ts(["run"], { cwd })).toMatchObject({ status: release, stderr: "" });
});

describe.sequential("a project with generators", () => {
  const root = copyProjects();
  const cwd = join(root, "generated");
  const flags = ["-Dtag=a", "-D", "tag=b", "-O", "ReleaseSafe"];
  const command = (words, env = {}) => zig2ts([...words, ...flags], { cwd, env });
  const importing = (names, env = {}) => {
    const lines = names.map((name) => `comptime { _ = @import("${name}"); }`);
    writeTree(cwd, { "src/probe.zig": lines.join("\n") });
    return command(["check", "src/probe.zig"], env);
  };

  test("options, written files and generated Zig, ZON and data reach the program", async () => {
    expect(await command(["run"])).toMatchObject({
      status: 0,
      // The script could neither write to the project nor see the file outside it.
      stderr: "106 80 [1 2 3] [summed]\n1.2.3 ReleaseSafe hello unknown false false a b",
    });
  });

  test("with no file named, test runs the test step and build writes the public module", async () => {
    const runs = runsIn(cwd);
    expect((await command(["test"])).stderr).toContain("All 1 tests passed.");
    const built = await command(["build"]);
    expect(built.status).toBe(0);
    expect(built.stderr).toContain("stale");
    expect(readTree(join(cwd, "zig-out/ts"))["root.ts"]).toContain("export const total");
    expect(runsIn(cwd)).toEqual(runs);
  });

  test("a changed input runs only the generator that read it", async () => {
    const before = runsIn(cwd);
    writeTree(cwd, { "numbers.txt": "5 5" });
    expect((await command(["run"])).stderr).toMatch(/^110 80 \[5 5\]/);
    expect(runsIn(cwd).filter((name) => !before.includes(name))).toHaveLength(1);
  });

  test("what cannot be had is an error only where it is imported", async () => {
    const { status, stderr } = await importing(["absent", "lazy", "broken", "c", "command"]);
    expect(status).toBe(1);
    expect(stderr).toMatch(
      /probe\.zig:1:.*package 'absent' has not been fetched; run 'zig build --fetch'/,
    );
    expect(stderr).toMatch(/probe\.zig:2:.*package 'lazy' has not been fetched/);
    expect(stderr).toMatch(
      /probe\.zig:3:.*script of package 'broken' could not be run[^]*broken\/build\.zig:2:.*noSuchFunction/,
    );
    expect(stderr).toMatch(/probe\.zig:4:.*'translate-c', and zig2ts compiles no C/);
    expect(stderr).toMatch(/probe\.zig:5:.*the command 'python3 make\.py'/);
  });

  test("a generator cannot write outside its folder or read outside the project", async () => {
    fs.symlinkSync(join(root, "secret.txt"), join(cwd, "link-to-secret.txt"));
    writeTree(cwd, {
      "src/probe.zig":
        'pub fn main() void { @import("std").debug.print(@import("escape").outcomes, .{}); }',
    });
    const { stderr } = await command(["run", "src/probe.zig"]);
    expect(stderr).toBe(`${"AccessDenied ".repeat(5)}FileNotFound FileNotFound empty`);
    expect(fs.readFileSync(join(cwd, "banner.txt"), "utf8")).toBe("hello");
  });

  test("nor can a step, and a generator cannot import JavaScript", async () => {
    const { stderr } = await importing(["copied", "misplaced", "javascript"]);
    expect(stderr).toMatch(/probe\.zig:1:.*may not read '.*secret\.txt'/);
    expect(stderr).toMatch(/probe\.zig:2:.*misplaced\.zig' is outside the folder/);
    expect(stderr).toMatch(/probe\.zig:3:.*generator 'importer' imports JavaScript from 'node:os'/);
    expect(fs.existsSync(join(cwd, "misplaced.zig"))).toBe(false);
  });

  test("--keep-going defers what needs C to run time, and excuses no generator", async () => {
    writeTree(cwd, {
      "src/probe.zig": `fn inC() void { _ = @import("c").value; }
        fn perhaps(is_wanted: bool) void { if (is_wanted) inC(); }
        test "without" { perhaps(false); }
        test "with" { perhaps(true); }`,
      "src/failed.zig": 'pub fn value() u8 { return @import("javascript").value; }',
    });
    expect((await command(["test", "src/probe.zig", "--keep-going"])).stderr).toMatch(
      /without\.\.\.OK[^]*panic: 'inC' does not compile: module 'c' is not available/,
    );
    expect(await command(["build", "src/failed.zig", "--stdout", "--keep-going"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("module 'javascript' could not be made"),
    });
  });

  test("a generator or a script that takes too much is stopped", async () => {
    const brief = { ZIG2TS_BUILD_SECONDS: "0.5" };
    expect((await importing(["forever"], brief)).stderr).toContain(
      "generator 'rogue' took more than 0.5 s",
    );
    expect((await importing(["greedy"], { ZIG2TS_BUILD_MEGABYTES: "600" })).stderr).toContain(
      "generator 'rogue' took more than 600 MB",
    );
    expect(await command(["run", "-Dforever"], brief)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("build.zig could not be run: it took more than 0.5 s"),
    });
  });
});
