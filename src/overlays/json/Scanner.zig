//! Most strings have no escape and most numbers no exponent. Those are found by one loop over the
//! input, with no list to collect them in.

pub fn nextAllocMax(self: *@This(), allocator: Allocator, when: AllocWhen, max_value_len: usize) AllocError!Token {
    assert(self.is_end_of_input);
    if (when == .alloc_if_needed) {
        const token_type = self.peekNextTokenType() catch |failure| switch (failure) {
            error.BufferUnderrun => unreachable,
            else => |other| return other,
        };
        // In any other state the scanner is in the middle of a token.
        const is_key = self.state == .object_start or self.state == .object_post_comma;
        if (is_key or self.state == .value) {
            if (token_type == .string) if (self.plainString(is_key)) |text| return .{ .string = text };
            if (token_type == .number) if (self.plainNumber()) |text| return .{ .number = text };
        }
    }
    return @"original nextAllocMax"(self, allocator, when, max_value_len);
}

fn plainString(self: *@This(), is_key: bool) ?[]const u8 {
    const input = self.input;
    const start = self.cursor + 1;
    for (start..input.len) |end| {
        const byte = input[end];
        if (byte == '"') {
            self.string_is_object_key = is_key;
            self.endValue(end, end + 1);
            return input[start..end];
        }
        if (byte < ' ' or byte == '\\' or byte >= 0x80) break;
    }
    return null;
}

fn plainNumber(self: *@This()) ?[]const u8 {
    const input = self.input;
    const start = self.cursor;
    const first = start + @intFromBool(input[start] == '-');
    var end = endOfDigits(input, first);
    if (end == first or (input[first] == '0' and end > first + 1)) return null;
    if (end < input.len and input[end] == '.') {
        const fraction = end + 1;
        end = endOfDigits(input, fraction);
        if (end == fraction) return null;
    }
    if (end == input.len or input[end] == 'e' or input[end] == 'E') return null;
    self.endValue(end, end);
    return input[start..end];
}

fn endOfDigits(input: []const u8, start: usize) usize {
    var end = start;
    while (end < input.len and input[end] >= '0' and input[end] <= '9') end += 1;
    return end;
}

fn endValue(self: *@This(), end: usize, cursor: usize) void {
    self.value_start = end;
    self.cursor = cursor;
    self.state = .post_value;
}

pub fn isNumberFormattedLikeAnInteger(value: []const u8) bool {
    return endOfDigits(value, 0) == value.len or @"original isNumberFormattedLikeAnInteger"(value);
}
