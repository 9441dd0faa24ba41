/// Under `zig test` the root is the test runner, so a tested file's `std_options` do not apply.
pub const options: Options = if (@import("builtin").is_test)
    .{ .logFn = log.testLog }
else
    @"original options";
