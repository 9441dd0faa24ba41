import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { node, projectRoot, readTree, scratch, zig2ts } from "./support/commands.js";
import { buildLibrary, bundle, importBundle, loadLibrary } from "./support/libraries.js";
import { stripTypes, typeCheck } from "./support/type-check.js";

const catalog = readTree(join(projectRoot, "fixtures/plain-api/catalog"));
const table = readTree(join(projectRoot, "fixtures/plain-api/table"));

function buildFixture(files: Record<string, string>, options = {}) {
  const { roots, instances, bytes } = JSON.parse(files["zig2ts.json"]);
  return buildLibrary(files, { file: roots[0], instances, bytes, ...options });
}

async function expectToHold(cwd: string, name: string, printed: string): Promise<void> {
  stripTypes(cwd);
  expect(await node([`${name}.js`], { cwd })).toEqual({ status: 0, stdout: printed, stderr: "" });
}

test.each(["ts", "js"])("use-catalog.ts type-checks and runs against --emit %s", async (emit) => {
  const cwd = scratch({ ...catalog, "package.json": '{ "type": "module" }' });
  expect(await zig2ts(["build", "--emit", emit], { cwd })).toMatchObject({ status: 0 });
  expect(typeCheck([join(cwd, "use-catalog.ts")])).toEqual([]);
  await expectToHold(cwd, "use-catalog", "contract holds\n");
});

test.each(["Debug", "ReleaseFast"])("every row of the table holds in %s", async (mode) => {
  const { cwd, errors } = await buildFixture(table, { mode });
  expect(errors).toEqual([]);
  // The plain API has the same types in every mode.
  if (mode === "Debug") expect(typeCheck([join(cwd, "use-table.ts")])).toEqual([]);
  await expectToHold(cwd, "use-table", "every row holds\n");
});

test("a bundle holds only what the imported function needs", async () => {
  const { cwd } = await buildFixture(table);
  const bundleOf = (name: string, call: string) => {
    const entry = `import { ${name} } from "./out/table.api.js"; console.log(${call});`;
    return bundle(cwd, entry, { minify: true });
  };
  const numbers = bundleOf("addSigned", "addSigned(1, 2)");
  const structs = bundleOf("samePoint", "samePoint({ x: 1 }).x");
  expect((await node([numbers], { cwd })).stdout).toBe("3\n");
  expect((await node([structs], { cwd })).stdout).toBe("1\n");
  expect(fs.statSync(numbers).size).toBeLessThan(4_000);
  expect(fs.statSync(structs).size).toBeLessThan(18_000);
  for (const unused of ["Engine", "Expression", "parseJson", "sameImage"])
    expect(fs.readFileSync(structs, "utf8")).not.toContain(unused);
});

test("in Debug, a failure's stack has the Zig lines that the error came through", async () => {
  const source = `fn inner() !u8 {
    return error.Deep;
}
pub fn outer() !u8 {
    return try inner() + 1;
}`;
  const { api, zig, prelude } = await loadLibrary({ "a.zig": source }, { mode: "Debug" });
  const stackOf = (call) => {
    try {
      call();
    } catch (thrown) {
      return thrown.stack.split("\n").slice(1, 3);
    }
  };
  const lines = ["    at inner (a.zig:2:12)", "    at outer (a.zig:5:12)"];
  expect(stackOf(api.outer)).toEqual(lines);
  expect(stackOf(() => prelude.unwrap(zig.outer()))).toEqual(lines);
  zig.outer();
  expect(new api.ZigFailure("Deep").stack).not.toContain("a.zig");
});

test("errors, text and instances cross between output folders", async () => {
  const source = `pub const Counter = struct { n: u8, pub fn get(self: Counter) u8 { return self.n; } };
    pub fn fail() error{Bad}!void { return error.Bad; }
    pub fn isBad(err: anyerror) bool { return err == error.Bad; }
    pub fn relay(f: *const fn () error{Bad}!void) bool { f() catch return true; return false; }
    pub fn name() []const u8 { return "abc"; }
    pub fn last(text: []const u8) u8 { return text[text.len - 1]; }
    pub fn read(counter: Counter) u8 { return counter.n; }`;
  const [one, two] = [
    await loadLibrary({ "a.zig": source }),
    await loadLibrary({ "a.zig": source }),
  ];
  expect(one.prelude.isError(two.zig.fail())).toBe(true);
  expect(one.zig.isBad(two.zig.fail())).toBe(true);
  expect(one.zig.last(two.zig.name())).toBe(99);
  expect(one.api.relay(two.api.fail)).toBe(true);
  expect(two.api.fail).toThrow(one.api.ZigFailure);
  expect(one.api.read(new two.api.Counter({ n: 1 }))).toBe(1);
});

test("several roots share their types, wherever their files lie", async () => {
  const { cwd, errors, result } = await buildLibrary(
    {
      "src/a.zig": `pub const Counter = @import("Counter.zig");
        pub const Options = struct { start: u8 = 1 };
        pub fn make(options: Options) Counter { return .{ .n = options.start }; }`,
      "src/Counter.zig": "n: u8,\npub fn bump(self: *@This()) void { self.n += 1; }",
      "src/b.zig": `pub const Tally = @import("Counter.zig");
        pub const Options = struct { times: u8 };
        pub fn bumpAll(tally: *Tally, options: Options) void { for (0..options.times) |_| tally.bump(); }
        pub fn same(comptime T: type, value: T) T { return value; }`,
      "other/a.zig": "pub fn seven() u8 { return 7; }",
    },
    {
      file: "src/a.zig",
      furtherFiles: ["src/b.zig", "other/a.zig"],
      instances: { sameByte: "same(u8)" },
    },
  );
  expect(errors).toEqual([]);
  const apis = result.files.map(({ path }) => path).filter((path) => path.endsWith(".api.ts"));
  expect(apis.sort()).toEqual(["a.api.ts", "b.api.ts", "other_a.api.ts"]);
  expect(typeCheck(apis.map((path) => join(cwd, "out", path)))).toEqual([]);
  const { a, b, other, translated } = await importBundle(
    cwd,
    `export * as a from "./out/a.api.js"; export * as b from "./out/b.api.js";
     export * as other from "./out/other_a.api.js"; export * as translated from "./out/b.js";`,
  );
  const counter = a.make();
  b.bumpAll(counter, { times: 2 });
  expect([counter.n, counter instanceof b.Tally, b.sameByte(3), other.seven()]).toEqual([
    3,
    true,
    3,
    7,
  ]);
  expect([translated.sameByte(4), "make" in translated]).toEqual([4, false]);
});

test("the author's names and comments stay text", async () => {
  const source = `/// Ends a comment: */ @ts-ignore
    pub const @"odd name" = struct {
        /// */ too
        __proto__: u8,
        constructor: u8 = 2,
        @"a\\"b": enum { __proto__, @"x'y" } = .__proto__,
    };
    pub const Call = struct {
        then: u8,
        pub fn toJSON(self: Call) u8 { return self.then; }
        pub fn name() u8 { return 3; }
    };
    pub const ArrayBuffer = struct { data: [1]u8 };
    pub const ZigPanic = 5;
    pub fn new(call: @"odd name", this: u8) @"odd name" { _ = this; return call; }
    pub fn then(class: ArrayBuffer) ArrayBuffer { return class; }
    pub fn checkInteger(allocator: u8, gpa: @import("std").mem.Allocator) u8 { _ = gpa; return allocator; }`;
  const { cwd, api } = await loadLibrary({ "a.zig": source });
  expect(typeCheck([join(cwd, "out/a.api.ts")])).toEqual([]);
  expect(Object.entries(api.new(JSON.parse('{ "__proto__": 1 }'), 0))).toEqual([
    ["__proto__", 1],
    ["constructor", 2],
    ['a"b', "__proto__"],
  ]);
  expect(api.then_({ data: [1] })).toEqual({ data: Uint8Array.of(1) });
  const call = new api.Call({ then: 4 });
  expect([call.toJSON_(), api.Call.name_(), api.ZigPanic, api.checkInteger(6)]).toEqual([
    4, 3, 5, 6,
  ]);
});

describe("settings", () => {
  const files = {
    "a.zig": `pub const Box = struct {
          n: u8,
          pub fn get(self: Box) u8 { return self.n; }
          pub fn stale(self: Box) u8 { return self.gone; }
      };
      pub fn readOne() u8 { return 1; }
      pub fn readTwo() u8 { return 2; }
      pub fn other(comptime T: type, value: T) T { return value; }`,
  };

  test("exports keeps only what it lists, and checks nothing else", async () => {
    const { api, zig, warnings } = await loadLibrary(files, { exports: ["read*", "Box.get"] });
    expect(Object.keys(zig).sort()).toEqual(["Box", "readOne", "readTwo"]);
    expect(new api.Box({ n: 3 }).get()).toBe(3);
    expect(warnings).toEqual([]);
  });

  test.each([
    [{ exports: ["Box.gt"] }, /"exports" lists 'Box\.gt'/],
    [{ bytes: ["readThree"] }, /"bytes" lists 'readThree'/],
    [{ instances: { x: "missing(u8)" } }, /undeclared identifier 'missing'/],
    [{ instances: { x: "other(u8, 1)" } }, /expected 1 argument.*\(T\)/],
    [{ instances: { x: "readOne()" } }, /'readOne' is not generic/],
    [{ instances: { x: "other(u8); const y = 1" } }, /expected one expression/],
    [{ instances: { readOne: "other(u8)" } }, /name of a public declaration/],
    [{ instances: { "a b": "other(u8)" } }, /not a Zig name/],
    [{ instances: { "readOne.x": "other(u8)" } }, /not a type or a namespace/],
  ])("%j is an error", async (settings, message) => {
    const { errors } = await buildLibrary(files, { keepGoing: true, ...settings });
    expect(errors).toEqual([expect.stringMatching(message)]);
  });
});
