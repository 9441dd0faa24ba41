//! The target has no CPU features, which keeps std's own loops scalar. Programs may still count on
//! a vector length, since every x86_64 has 128-bit registers.

pub fn @"outside std suggestVectorLength"(comptime T: type) ?comptime_int {
    const model = &std.Target.x86.cpu.x86_64;
    return suggestVectorLengthForCpu(T, .{ .arch = .x86_64, .model = model, .features = std.Target.x86.featureSet(&.{.sse}) });
}
