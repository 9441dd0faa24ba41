//! An object kept its allocator.
pub const ObjectMap = @import("../older/std.zig").StringArrayHashMap(Value);
