import { join } from "node:path";
import { build } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { node, readTree, scratch, zig2ts } from "./support/commands.js";

const FILES = {
  "package.json": '{ "type": "module", "sideEffects": false }',
  "root.zig": `const zone = @import("zone.zig");
    pub const Mark = struct { zone: zone.Zone, label: u8 };
    pub const utc: zone.Zone = .{ .offset = 7 };
    pub const home: Mark = .{ .zone = .{ .offset = 60 }, .label = 1 };
    var calls: u32 = 0;
    pub fn count() u32 { return calls; }
    pub fn step() void { calls += 1; }
    pub fn day() i32 { return @import("extra.zig").day(); }`,
  "zone.zig": `pub const Zone = struct {
        offset: i32,
        pub fn seen(self: Zone) i32 { return self.offset + @as(i32, @intCast(@import("root.zig").count())); }
    };`,
  "extra.zig": `const root = @import("root.zig");
    pub fn day() i32 { return root.home.zone.seen(); }`,
  "use.js": `import { utc, home, step, day } from "./out/root.js";
    step();
    console.log(utc.offset, home.zone.offset, day());`,
  "only-constant.js": `import { utc } from "./out/root.js"; console.log(utc.offset);`,
};

describe("a root's constants in an import cycle", () => {
  const cwd = scratch(FILES);
  const printed = async (...words) => {
    const { stdout, stderr } = await node(words, { cwd });
    return stdout + stderr;
  };
  beforeAll(async () => {
    const built = await zig2ts(["build", "root.zig", "-o", "out", "--emit", "js"], { cwd });
    expect(built).toMatchObject({ status: 0 });
  });

  test("have their values, whichever module is imported first", async () => {
    const modules = Object.keys(readTree(join(cwd, "out"))).filter((path) =>
      /^[\w.]+\.js$/.test(path),
    );
    expect(modules).toContain("zone.js");
    for (const first of modules)
      expect(await printed("--import", `./out/${first}`, "use.js"), first).toBe("7 60 61\n");
  });

  test.each([
    ["use.js", "7 60 61\n"],
    ["only-constant.js", "7\n"],
  ])(
    "have them in a bundle of %s, whose modules may have no side effects",
    async (entry, wanted) => {
      const outfile = join(cwd, `bundled-${entry}`);
      await build({ entryPoints: [join(cwd, entry)], bundle: true, format: "esm", outfile });
      expect(await printed(outfile)).toBe(wanted);
    },
  );
});
