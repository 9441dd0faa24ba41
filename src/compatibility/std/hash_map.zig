pub fn HashMapAdditions(comptime Self: type) type {
    const K = @FieldType(Self.KV, "key");
    const V = @FieldType(Self.KV, "value");
    return struct {
        // Zig 0.5 to 0.8
        pub const ensureCapacity = Self.ensureTotalCapacity;

        // Zig 0.5 to 0.7
        pub const remove = Self.fetchRemove;

        pub fn removeAssertDiscard(self: *Self, key: K) void {
            if (!self.remove(key)) unreachable;
        }

        // Zig 0.5 to 0.6
        pub const get = Self.getEntry;
        pub const put = Self.fetchPut;
        pub const clear = Self.clearRetainingCapacity;

        pub fn getValue(self: *const Self, key: K) ?V {
            return self.get(key);
        }

        pub fn deinit(self: Self) void {
            var map = self;
            map.deinit();
        }

        pub fn @"field size"(self: *const Self) usize {
            return self.count();
        }
    };
}

// Zig 0.7 to 0.8
pub const DefaultMaxLoadPercentage = @import("std").hash_map.default_max_load_percentage;

// Zig 0.5 to 0.15
/// Entries held their key and value, and were handed out by pointer.
pub fn EntryAdditions(comptime Self: type) type {
    return struct {
        // Zig 0.5 to 0.7
        pub fn @"place key"(self: *const Self) @FieldType(Self, "key_ptr") {
            return self.key_ptr;
        }

        pub fn @"place value"(self: *const Self) @FieldType(Self, "value_ptr") {
            return self.value_ptr;
        }
    };
}

pub fn GetOrPutResultAdditions(comptime Self: type) type {
    return struct {
        // Zig 0.5 to 0.7
        pub const @"place key" = EntryAdditions(Self).@"place key";
        pub const @"place value" = EntryAdditions(Self).@"place value";
        pub const @"field kv" = @"field entry";

        pub fn @"field entry"(self: *const Self) Self {
            return self.*;
        }
    };
}
