extern "zig2ts" fn exitProgram(status: u8) noreturn;

pub fn exit(status: u8) noreturn {
    exitProgram(status);
}

pub fn abort() noreturn {
    // What a shell reports for SIGABRT.
    exitProgram(134);
}

pub fn cleanExit(_: Io) void {
    if (builtin.mode != std.builtin.OptimizeMode.Debug) exitProgram(0);
}
