/// A string that fits the writer's buffer and needs no escape is checked and copied in one loop.
pub fn encodeJsonString(string: []const u8, options: Options, writer: *Writer) Error!void {
    const buffer = writer.buffer;
    const start = writer.end + 1;
    const end = start + string.len;
    if (end >= buffer.len) return @"original encodeJsonString"(string, options, writer);
    for (string, 0..) |byte, index| {
        if (byte < ' ' or byte == '"' or byte == '\\' or byte >= 0x7f) return @"original encodeJsonString"(string, options, writer);
        buffer[start + index] = byte;
    }
    buffer[start - 1] = '"';
    buffer[end] = '"';
    writer.end = end + 1;
}
