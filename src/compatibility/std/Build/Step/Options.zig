const std = @import("std");
const Options = std.Build.Step.Options;

// Zig 0.11 to 0.13
pub const getSource = Options.getOutput;
pub const addOptionFileSource = Options.addOptionPath;

pub fn addOptionArtifact(options: *Options, name: []const u8, artifact: *std.Build.Step.Compile) void {
    options.addOptionPath(name, artifact.getEmittedBin());
}
