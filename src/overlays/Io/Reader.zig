//! A struct is decoded from a copy of its bytes, where std would first tie a struct to bytes.

pub inline fn takeStruct(r: *Reader, comptime T: type, endian: std.builtin.Endian) Error!T {
    if (@typeInfo(T) != .@"struct" or @typeInfo(T).@"struct".layout != .@"extern") return @"original takeStruct"(r, T, endian);
    var bytes: [@sizeOf(T)]u8 = undefined;
    try r.readSliceAll(&bytes);
    var value = std.mem.bytesToValue(T, &bytes);
    if (endian != native_endian) std.mem.byteSwapAllFields(T, &value);
    return value;
}
