const std = @import("std");
const WriteFile = std.Build.Step.WriteFile;

// Zig 0.11 to 0.13
pub const getDirectorySource = WriteFile.getDirectory;

pub fn addCopyFileToSource(files: *WriteFile, source: std.Build.LazyPath, path: []const u8) void {
    updateAfter(files).addCopyFileToSource(source, path);
}

pub fn addBytesToSource(files: *WriteFile, bytes: []const u8, path: []const u8) void {
    updateAfter(files).addBytesToSource(bytes, path);
}

fn updateAfter(files: *WriteFile) *std.Build.Step.UpdateSourceFiles {
    const update = files.step.owner.addUpdateSourceFiles();
    files.step.dependOn(&update.step);
    return update;
}
