import { DEFAULT_RELEASE } from "../../std/release.js";
import type { CheckOptions } from "../options.js";

const WASM_DECLARATIONS = {
  "cpu: std.Target.Cpu":
    '.{ .arch = .wasm64, .model = &.{ .name = "generic", .llvm_name = "generic", .features = .empty }, .features = .empty }',
  "os: std.Target.Os": ".{ .tag = .freestanding, .version_range = .{ .none = {} } }",
  "object_format: std.Target.ObjectFormat": ".wasm",
};

/** The source of `@import("builtin")`: single-threaded, with no libc and no CPU features. */
export function builtinModuleSource(
  { mode, goal, release = DEFAULT_RELEASE }: CheckOptions,
  isWasm: boolean,
): string {
  const declarations: Record<string, string> = {
    "zig_version: std.SemanticVersion": `.{ .major = 0, .minor = ${release.minor}, .patch = 0 }`,
    zig_version_string: `"0.${release.minor}.0"`,
    "zig_backend: std.builtin.CompilerBackend": ".stage2_llvm",
    "output_mode: std.builtin.OutputMode": ".Exe",
    "link_mode: std.builtin.LinkMode": ".static",
    "unwind_tables: std.builtin.UnwindTables": ".none",
    "abi: std.Target.Abi": ".none",
    "cpu: std.Target.Cpu": ".{ .arch = .x86_64, .model = &cpu_model, .features = .empty }",
    "os: std.Target.Os": ".{ .tag = .linux, .version_range = .{ .linux = linux_versions } }",
    "target: std.Target":
      ".{ .cpu = cpu, .os = os, .abi = abi, .ofmt = object_format, .dynamic_linker = .none }",
    "object_format: std.Target.ObjectFormat": ".elf",
    "mode: std.builtin.OptimizeMode": `.${release.rules.modeNames[mode] ?? mode}`,
    "code_model: std.builtin.CodeModel": ".default",
    ...(isWasm ? WASM_DECLARATIONS : {}),
  };
  const flags: Record<string, boolean> = {
    is_test: goal === "tests",
    single_threaded: true,
    link_libc: false,
    link_libcpp: false,
    have_error_return_tracing: mode === "Debug",
    valgrind_support: false,
    sanitize_thread: false,
    fuzz: false,
    position_independent_code: false,
    position_independent_executable: false,
    strip_debug_info: false,
    omit_frame_pointer: false,
  };
  const version = (major: number, minor: number): string =>
    `.{ .major = ${major}, .minor = ${minor}, .patch = 0 }`;
  return [
    'const std = @import("std");',
    'const cpu_model: std.Target.Cpu.Model = .{ .name = "x86_64", .llvm_name = "x86-64", .features = .empty };',
    "const linux_versions: std.Target.Os.LinuxVersionRange = .{",
    `    .range = .{ .min = ${version(5, 10)}, .max = ${version(6, 19)} },`,
    `    .glibc = ${version(2, 31)},`,
    "    .android = 29,",
    "};",
    ...Object.entries({ ...declarations, ...flags }).map(
      ([name, value]) => `pub const ${name} = ${value};`,
    ),
    goal === "tests" ? "pub var test_functions: []const std.builtin.TestFn = &.{};\n" : "",
  ].join("\n");
}
