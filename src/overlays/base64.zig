//! Three bytes at a time, where std takes twelve in a 128-bit integer. std's own code does the end.

const @"members of Base64Encoder" = struct {
    pub fn encode(encoder: *const Base64Encoder, dest: []u8, source: []const u8) []const u8 {
        const length = encoder.calcSize(source.len);
        assert(dest.len >= length);
        const groups = source.len / 3;
        for (0..groups) |group| {
            const from = 3 * group;
            const bits = @as(u24, source[from]) << 16 | @as(u24, source[from + 1]) << 8 | source[from + 2];
            inline for (0..4) |digit| dest[4 * group + digit] = encoder.alphabet_chars[bits >> (18 - 6 * digit) & 63];
        }
        _ = encoder.@"original encode"(dest[4 * groups ..], source[3 * groups ..]);
        return dest[0..length];
    }
};

const @"members of Base64Decoder" = struct {
    pub fn decode(decoder: *const Base64Decoder, dest: []u8, source: []const u8) Error!void {
        if (decoder.pad_char != null and source.len % 4 != 0) return error.InvalidPadding;
        var group: usize = 0;
        // The last groups may hold padding, and a bad character gets its error there too.
        groups: while (4 * group + 8 < source.len and 3 * group + 3 < dest.len) : (group += 1) {
            var bits: u24 = 0;
            inline for (0..4) |digit| {
                const value = decoder.char_to_index[source[4 * group + digit]];
                if (value == invalid_char) break :groups;
                bits = bits << 6 | value;
            }
            inline for (0..3) |byte| dest[3 * group + byte] = @truncate(bits >> (16 - 8 * byte));
        }
        return decoder.@"original decode"(dest[3 * group ..], source[4 * group ..]);
    }
};
