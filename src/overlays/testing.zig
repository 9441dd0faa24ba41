extern "zig2ts" fn countFuzzTest() void;

/// Runs the corpus and the empty input, as `zig test` does without `--fuzz`.
pub fn fuzz(
    context: anytype,
    comptime testOne: fn (context: @TypeOf(context), smith: *Smith) anyerror!void,
    options: FuzzInputOptions,
) anyerror!void {
    countFuzzTest();
    for (0..options.corpus.len + 1) |index| {
        var smith: Smith = .{ .in = if (index < options.corpus.len) options.corpus[index] else "" };
        try testOne(context, &smith);
    }
}
