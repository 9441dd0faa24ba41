//! A column is found without first finding all the others.

const @"members of MultiArrayList" = struct {
    /// The bytes that one item has in the columns before this field's.
    fn bytesBefore(comptime index: usize) usize {
        @setEvalBranchQuota(1000 + 4 * sizes.bytes.len * sizes.bytes.len);
        var total: usize = 0;
        for (sizes.bytes, sizes.fields) |size, other| {
            if (other == index) break;
            total += size;
        }
        return total;
    }

    pub fn slice(self: Self) Slice {
        var starts: [sizes.bytes.len][*]u8 = undefined;
        inline for (0..sizes.bytes.len) |index| {
            starts[index] = self.bytes + (comptime bytesBefore(index)) * self.capacity;
        }
        return .{ .ptrs = starts, .len = self.len, .capacity = self.capacity };
    }

    pub fn items(self: Self, comptime field: Field) []FieldType(field) {
        const Column = FieldType(field);
        if (self.capacity == 0 or @sizeOf(Column) == 0) return self.slice().items(field);
        const start: [*]u8 = self.bytes + (comptime bytesBefore(@intFromEnum(field))) * self.capacity;
        const column: [*]Column = @ptrCast(@alignCast(start));
        return column[0..self.len];
    }
};
