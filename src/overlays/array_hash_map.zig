//! std's index is a run of extern structs behind a header, all cast from bytes. Here each slot is one
//! integer, and the header is a plain object that holds the run.
const adoption = @import("mem/adoption.zig");
const small_keys = @import("hash/keys.zig");

pub fn getAutoHashFn(comptime K: type, comptime Context: type) (fn (Context, K) u32) {
    return struct {
        fn hash(context: Context, key: K) u32 {
            if (!@inComptime() and comptime small_keys.isSmall(K)) return @truncate(small_keys.hash(key));
            return @"original getAutoHashFn"(K, Context)(context, key);
        }
    }.hash;
}

fn Index(comptime I: type) type {
    return packed struct {
        entry_index: I,
        distance_from_start_index: I,

        const empty: @This() = .{ .entry_index = math.maxInt(I), .distance_from_start_index = 0 };

        fn isEmpty(slot: @This()) bool {
            return slot.entry_index == math.maxInt(I);
        }

        fn setEmpty(slot: *@This()) void {
            slot.* = empty;
        }
    };
}

const IndexHeader = struct {
    bit_index: u8,
    /// The number of slots, less one.
    last: u32,
    memory: []align(8) u8,
    /// Only the one that suits the capacity is in use.
    narrow: []Index(u8) = &.{},
    middle: []Index(u16) = &.{},
    broad: []Index(u32) = &.{},

    fn indexes(header: *IndexHeader, comptime I: type) []Index(I) {
        return if (I == u8) header.narrow else if (I == u16) header.middle else header.broad;
    }

    fn constrainIndex(header: *const IndexHeader, position: usize) usize {
        return @as(u32, @truncate(position)) & header.last;
    }

    fn capacityIndexType(header: *const IndexHeader) CapacityIndexType {
        return hash_map.capacityIndexType(header.bit_index);
    }

    fn capacity(header: *const IndexHeader) u32 {
        return index_capacities[header.bit_index];
    }

    fn length(header: *const IndexHeader) usize {
        return @as(usize, header.last) + 1;
    }

    fn mask(header: *const IndexHeader) u32 {
        return header.last;
    }

    fn findBitIndex(wanted: usize) Allocator.Error!u8 {
        for (min_bit_index..index_capacities.len) |bits| {
            if (index_capacities[bits] >= wanted) return @intCast(bits);
        }
        return error.OutOfMemory;
    }

    /// The allocator is asked for as many bytes as std asks for, and a header is 4 of them.
    fn alloc(gpa: Allocator, bits: u8) Allocator.Error!*IndexHeader {
        if (bits > 28) return error.OutOfMemory;
        const count = @as(u32, 1) << @intCast(bits);
        const memory = try gpa.alignedAlloc(u8, .@"8", 4 + hash_map.capacityIndexSize(bits) * count);
        const header = adoption.adoptOne(*IndexHeader, memory.ptr);
        header.* = .{ .bit_index = bits, .last = count - 1, .memory = memory };
        switch (header.capacityIndexType()) {
            .u8 => header.narrow = @as([*]Index(u8), @ptrCast(memory.ptr))[0..count],
            .u16 => header.middle = @as([*]Index(u16), @ptrCast(memory.ptr))[0..count],
            .u32 => header.broad = @as([*]Index(u32), @ptrCast(memory.ptr))[0..count],
        }
        header.reset();
        return header;
    }

    fn free(header: *IndexHeader, gpa: Allocator) void {
        gpa.free(header.memory);
    }

    fn reset(header: *IndexHeader) void {
        @memset(header.memory, 0xff);
    }
};
