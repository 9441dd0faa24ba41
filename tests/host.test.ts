import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, node, scratch, zig2ts } from "./support/commands.js";

async function importBuilt(source, script) {
  const cwd = scratch({ "a.zig": source, "use.mjs": script, "package.json": '{"type":"module"}' });
  expect(await zig2ts(["build", "a.zig", "-o", "out", "--emit", "js"], { cwd })).toMatchObject({
    status: 0,
  });
  return { cwd, ...(await node(["use.mjs"], { cwd })) };
}

function start(source) {
  const cwd = scratch({ "a.zig": source });
  return spawn(process.execPath, [cli, "run", "a.zig"], { cwd });
}

test("a library that takes streams exports a collecting Writer and a Reader over bytes", async () => {
  const { stdout, stderr } = await importBuilt(
    `const std = @import("std");
    pub fn numberLines(in: *std.Io.Reader, out: *std.Io.Writer) !void {
        var count: u32 = 1;
        while (try in.takeDelimiter('\\n')) |line| : (count += 1) try out.print("{d} {s}\\n", .{ count, line });
        try out.splatBytesAll("-=", 300);
        (try out.writableArray(2)).* = "!\\n".*;
        try out.flush();
    }`,
    `import { numberLines, Reader, Writer } from "./out/a.js";
    const writer = Writer.collecting();
    numberLines(Reader.fixed("thé\\nmilk"), writer);
    process.stdout.write(writer.buffered().toString());`,
  );
  expect(stderr).toBe("");
  expect(stdout).toBe(`1 thé\n2 milk\n${"-=".repeat(300)}!\n`);
});

test("a Writer inside a library's own struct finds that struct when JavaScript passes it", async () => {
  const { stdout, stderr } = await importBuilt(
    `const std = @import("std");
    pub const Counter = struct {
        count: u32 = 0,
        interface: std.Io.Writer = .{ .vtable = &.{ .drain = drain }, .buffer = &.{} },
        fn drain(w: *std.Io.Writer, data: []const []const u8, _: usize) std.Io.Writer.Error!usize {
            const self: *Counter = @fieldParentPtr("interface", w);
            self.count += @intCast(data[0].len);
            return data[0].len;
        }
    };`,
    `import { Counter } from "./out/a.js";
    const counter = new Counter({});
    counter.interface.writeAll("thé");
    console.log(counter.count);`,
  );
  expect(stderr + stdout).toBe("4\n");
});

test("an imported module prints to the console, and has files once it is given Node's host", async () => {
  const { cwd, stdout, stderr } = await importBuilt(
    `const std = @import("std");
    pub fn greet(n: u8) void { std.debug.print("one ", .{}); std.debug.print("line {d}\\nrest", .{n}); }
    pub fn leave() void { std.process.exit(5); }
    pub fn save(text: []const u8) !void {
        try std.Io.Dir.cwd().writeFile(std.Io.Threaded.global_single_threaded.io(), .{ .sub_path = "saved", .data = text });
    }`,
    `import { greet, leave, save } from "./out/a.js";
    import { setHost } from "./out/prelude/index.js";
    import { nodeHost } from "./out/prelude/node.js";
    greet(2);
    try { leave(); } catch (thrown) { console.log(thrown.name, thrown.status); }
    try { save("x"); } catch (thrown) { console.log(thrown.name, thrown.message); }
    setHost(nodeHost());
    save("kept");`,
  );
  expect(stderr).toBe("one line 2\nrest\n");
  expect(stdout).toMatch(/^ProgramExit 5\nZigPanic this host has no files/);
  expect(fs.readFileSync(join(cwd, "saved"), "utf8")).toBe("kept");
});

test("a program answers each line of input before the next is sent", async () => {
  const child = start(`const std = @import("std");
    pub fn main(init: std.process.Init) !void {
        var buffer: [64]u8 = undefined;
        var in = std.Io.File.stdin().reader(init.io, &buffer);
        var out = std.Io.File.stdout().writer(init.io, &.{});
        while (try in.interface.takeDelimiter('\\n')) |line| try out.interface.print("{d}\\n", .{line.len});
    }`);
  for (const line of ["abc", "defgh"]) {
    child.stdin.write(`${line}\n`);
    expect(String(await once(child.stdout, "data"))).toBe(`${line.length}\n`);
  }
  child.stdin.end();
  expect(await once(child, "close")).toEqual([0, null]);
});

const flood = `const std = @import("std");
  pub fn main(init: std.process.Init) !void {
      var out = std.Io.File.stdout().writer(init.io, &.{});
      try out.interface.splatByteAll('x', 5_000_000);
      std.process.exit(4);
  }`;

test("output larger than a pipe is whole when the program exits at once", async () => {
  const child = start(flood);
  let length = 0;
  child.stdout.on("data", (data) => (length += data.length));
  expect(await once(child, "close")).toEqual([4, null]);
  expect(length).toBe(5_000_000);
});

test("a closed pipe ends the program quietly", async () => {
  const child = start(flood);
  let stderr = "";
  child.stderr.on("data", (data) => (stderr += data));
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect(await once(child, "close")).toEqual([141, null]);
  expect(stderr).toBe("");
});

test.each([
  [
    "a thread that must take turns with its starter",
    `const S = struct { var ready: std.Io.Event = .unset; var go: std.Io.Event = .unset;
      fn run(io: std.Io) !void { ready.set(io); try go.wait(io); } };
    const thread = try std.Thread.spawn(.{}, S.run, .{init.io});
    try S.ready.wait(init.io); S.go.set(init.io); thread.join();`,
    134,
    /panic: this program needs its threads to take turns[^]*a\.zig:4/,
  ],
  [
    "a thread that spins until its starter wakes",
    `const S = struct { var stop: std.atomic.Value(bool) = .init(false);
      fn run() void { while (!stop.load(.acquire)) {} } };
    const thread = try std.Thread.spawn(.{}, S.run, .{});
    try init.io.sleep(.fromMilliseconds(1), .awake); S.stop.store(true, .release); thread.join();`,
    134,
    /panic: this program needs its threads to take turns[^]*a\.zig:4/,
  ],
  ["inline assembly", '_ = init; asm volatile ("nop");', 1, /a\.zig:3.*inline assembly/],
  ["a system call", "_ = init; _ = std.os.linux.fork();", 1, /^a\.zig:3.*the system call 'fork'/],
  [
    "a child process",
    '_ = try std.process.spawn(init.io, .{ .argv = &.{"true"} });',
    134,
    /panic: child processes are not supported[^]*a\.zig:3/,
  ],
  [
    "a wait that cannot end",
    "var event: std.Io.Event = .unset; try event.wait(init.io);",
    134,
    /panic: deadlock[^]*a\.zig:3/,
  ],
])("%s is refused by name", async (_what, statement, status, message) => {
  const cwd = scratch({
    "a.zig": `const std = @import("std");\npub fn main(init: std.process.Init) anyerror!void {\n${statement}\n}\n`,
  });
  const result = await zig2ts(["run", "a.zig"], { cwd });
  expect(result.stderr).toMatch(message);
  expect(result.status).toBe(status);
});

test("a format call leaves one template and no instance of print", async () => {
  const cwd = scratch({
    "a.zig": `const std = @import("std");
    pub fn report(w: *std.Io.Writer, gpa: std.mem.Allocator, name: []const u8, n: i32, x: f32) ![]u8 {
        std.log.warn("{s} is low", .{name});
        try w.print("{s}: {d:>4} {d:.2}\\n", .{ name, n, x });
        return std.fmt.allocPrint(gpa, "{x}", .{n});
    }`,
  });
  const { stdout } = await zig2ts(["build", "a.zig", "--stdout"], { cwd });
  expect(stdout).toContain("log.warn`${name} is low`");
  expect(stdout).toContain(
    'w.writeAll(format`${name}: ${fmt(n, ">+4")} ${fmt.float(x, ".2", 32)}\\n`)',
  );
  expect(stdout).toContain("allocPrint(gpa, format`${fmt.hex(n)}`)");
});
