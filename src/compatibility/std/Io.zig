const io = @import("parts/io.zig");

// Zig 0.15
pub const GenericReader = io.GenericReader;
pub const GenericWriter = io.GenericWriter;
pub const AnyReader = io.AnyReader;
pub const AnyWriter = io.AnyWriter;
pub const FixedBufferStream = io.FixedBufferStream;
pub const fixedBufferStream = io.fixedBufferStream;
pub const CountingReader = io.CountingReader;
pub const countingReader = io.countingReader;
pub const NullWriter = io.NullWriter;
pub const null_writer = io.null_writer;
pub const tty = io.tty;
