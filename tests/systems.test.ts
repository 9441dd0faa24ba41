// Windows and macOS are simulated: by their rules for paths, and by the errors that they give.
import * as fs from "node:fs";
import { join, win32 } from "node:path";
import { describe, expect, test } from "vitest";
import * as prelude from "../prelude/internal.js";
import { nodeHost } from "../prelude/node.js";
import { compile } from "../src/driver/compile.js";
import { execute } from "../src/driver/execute.js";
import { isInside, relativePath, resolvePath } from "../src/driver/paths.js";
import { printScript } from "../src/emit/index.js";
import { diskHost } from "../src/node/index.js";
import { readTree, scratch } from "./support/commands.js";

function run(source, host) {
  const file = join(scratch({ "a.zig": source }), "a.zig");
  const { generated, diagnostics } = compile({ host: diskHost(), file, goal: "program" });
  expect(diagnostics.map(({ message }) => message)).toEqual([]);
  let printed = "";
  const write = (descriptor, data, position) =>
    descriptor <= 2 ? (printed += Buffer.from(data)) : nodeHost().write(descriptor, data, position);
  const execution = { prelude, host: { ...host, write }, imports: {}, keepGoing: false };
  return { status: execute(printScript(generated), execution), printed };
}

/** Drive C is the folder `C`, and `\\server\share` is `server/share`. */
function windowsFiles(folder) {
  const real = nodeHost().files;
  const inward = (path) => {
    if (typeof path === "number") return path;
    const { root, dir, base } = win32.parse(win32.resolve("C:\\work", path));
    const rest = join(dir.slice(root.length), base);
    if (rest.includes(":")) throw Object.assign(new Error(path), { code: "ENOENT" });
    return join(folder, root.replace(":", ""), rest).replaceAll("\\", "/");
  };
  const outward = (path) =>
    path.slice(folder.length).replace(/^\/C/, "C:").replace(/^\//, "//").replaceAll("/", "\\");
  const byPath = ["open", "status", "access", "list", "createDirectory", "deleteFile"];
  return {
    ...real,
    ...Object.fromEntries(
      byPath.map((name) => [name, (path, ...rest) => real[name](inward(path), ...rest)]),
    ),
    currentDirectory: () => "C:\\work",
    realPath: (path) => outward(real.realPath(inward(path))),
    rename: (from, to) => real.rename(inward(from), inward(to)),
  };
}

describe("the host", () => {
  test("takes a drive or a share for the start of a path on Windows", () => {
    const folder = fs.realpathSync(scratch({ "C/work/old": "", "server/share/old": "" }));
    const source = String.raw`const std = @import("std");
      pub fn main(init: std.process.Init) !void {
          const io = init.io;
          const cwd = std.Io.Dir.cwd();
          try cwd.createDirPath(io, "C:\\made\\deep");
          for ([_][]const u8{ "C:/a", "C:\\made\\deep\\b", "\\\\server\\share\\c", "//server/share/d", "\\e", "f" }) |path|
              try cwd.writeFile(io, .{ .sub_path = path, .data = path });
          const deep = try cwd.openDir(io, "..\\made\\deep", .{});
          try cwd.rename("C:\\made", cwd, "moved", io);
          var buffer: [64]u8 = undefined;
          std.debug.print("{s}", .{buffer[0..try deep.realPathFile(io, "b", &buffer)]});
      }`;
    expect(run(source, { files: windowsFiles(folder) })).toEqual({
      status: 0,
      printed: "C:/work/moved/deep/b",
    });
    expect(readTree(folder)).toEqual({
      "C/a": "C:/a",
      "C/e": "\\e",
      "C/work/f": "f",
      "C/work/moved/deep/b": "C:\\made\\deep\\b",
      "C/work/old": "",
      "server/share/c": "\\\\server\\share\\c",
      "server/share/d": "//server/share/d",
      "server/share/old": "",
    });
  });

  test.each(["ESPIPE", "ENXIO"])("reads a terminal that answers %s to a position", (code) => {
    const source = String.raw`const std = @import("std");
      pub fn main(init: std.process.Init) !void {
          var buffer: [64]u8 = undefined;
          var in = std.Io.File.stdin().reader(init.io, &buffer);
          std.debug.print("{s}", .{(try in.interface.takeDelimiter('\n')).?});
      }`;
    const read = (_descriptor, into, position) => {
      if (position !== null) throw Object.assign(new Error(code), { code });
      return new TextEncoder().encodeInto("typed\n", into).written;
    };
    expect(run(source, { files: nodeHost().files, read })).toEqual({ status: 0, printed: "typed" });
  });
});

describe("the compiler", () => {
  const given = ["a", "../a", "../../..", "/a", "\\a", "a\\b", "D:/a", "D:\\a", "\\\\other\\s\\a"];
  test.each(["C:/work/src", "//server/share/src"])("resolves from %s as Windows does", (folder) => {
    for (const path of [...given, "//other/s/a/../.."]) {
      expect(resolvePath(folder, path), path).toBe(
        win32.resolve(folder, path).replaceAll("\\", "/"),
      );
    }
  });

  test("takes the same spellings for ordinary names elsewhere", () => {
    expect(resolvePath("/work", "C:/a")).toBe("/work/C:/a");
    expect(resolvePath("/work", "a\\b")).toBe("/work/a\\b");
    expect(resolvePath("/work", "//a/b/../..")).toBe("/");
  });

  test("compares paths across drives", () => {
    expect(isInside("c:/work", "C:/work/a")).toBe(true);
    expect(isInside("C:/work", "D:/work/a")).toBe(false);
    expect(relativePath("c:/work/out", "C:/work/a")).toBe("../a");
    expect(relativePath("C:/work", "D:/work/a")).toBe("D:/work/a");
  });

  test.each([
    ["//server/share/src", "//server/share/src/a.zig"],
    ["//server/share", "\\\\server\\share\\a.zig"],
    ["C:", "C:\\a.zig"],
    ["D:/src", "D:\\src\\a.zig"],
  ])("finds a root and its import in %s", (folder, file) => {
    const disk = diskHost();
    const sources = {
      [`${folder}/a.zig`]: 'pub const a: u8 = @import("lib/b.zig").b;',
      [`${folder}/lib/b.zig`]: "pub const b = 256;",
    };
    const readFile = (path) => {
      if (path.startsWith("Z:/")) return disk.readFile(path.slice(2));
      return path in sources ? Buffer.from(sources[path]) : null;
    };
    const host = {
      readFile,
      currentDirectory: "C:/elsewhere",
      packageDirectory: `Z:${disk.packageDirectory}`,
      zigLibDirectory: `Z:${disk.zigLibDirectory}`,
    };
    const { diagnostics } = compile({ host, file, goal: "library" });
    expect(diagnostics.map(({ message, span }) => [span?.file.path, message])).toEqual([
      [`${folder}/a.zig`, "type 'u8' cannot represent integer value '256'"],
    ]);
  });
});
