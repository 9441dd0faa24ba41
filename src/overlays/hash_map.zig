//! The same slots in the same order as std's. Keys and values are typed runs from the start, as an
//! allocator's are, and a search finds the table's header once.

const adoption = @import("mem/adoption.zig");
const small_keys = @import("hash/keys.zig");

pub fn getAutoHashFn(comptime K: type, comptime Context: type) (fn (Context, K) u64) {
    const hashBytes = @"original getAutoHashFn"(K, Context);
    return struct {
        fn hash(context: Context, key: K) u64 {
            if (!@inComptime() and comptime small_keys.isSmall(K)) return small_keys.hash(key);
            return hashBytes(context, key);
        }
    }.hash;
}

/// `boundary` is a power of two.
fn roundUp(offset: usize, comptime boundary: usize) usize {
    return (offset + boundary - 1) / boundary * boundary;
}

fn slotAlignment(comptime T: type) usize {
    return if (@sizeOf(T) == 0) 1 else @alignOf(T);
}

/// The metadata of a slot that holds a key with this hash.
fn usedMark(hash: u64) u8 {
    return @as(u8, @truncate(hash >> 57)) | 0x80;
}

/// The slot that held a key already, or the complement of the slot that is new for it.
const Claim = i32;

fn slotOf(claim: Claim) u31 {
    return @intCast(if (claim < 0) ~claim else claim);
}

const @"members of HashMapUnmanaged" = struct {
    extern "zig2ts" fn keepHeader(metadata: [*]Metadata, table: *Header) void;
    extern "zig2ts" fn headerOf(metadata: [*]Metadata) *Header;
    extern "zig2ts" fn dropHeader(metadata: [*]Metadata) void;

    fn header(self: Self) *Header {
        if (!@inComptime()) return headerOf(self.metadata.?);
        return @ptrCast(@alignCast(@as([*]u8, @ptrCast(self.metadata.?)) - @sizeOf(Header)));
    }

    fn tableAlignment() usize {
        return @max(@alignOf(Header), slotAlignment(K), slotAlignment(V));
    }

    fn keysOffset(slots: Size) usize {
        return roundUp(@sizeOf(Header) + @as(usize, slots), slotAlignment(K));
    }

    fn valuesOffset(slots: Size) usize {
        return roundUp(keysOffset(slots) + @as(usize, slots) * @sizeOf(K), slotAlignment(V));
    }

    fn tableSize(slots: Size) usize {
        return roundUp(valuesOffset(slots) + @as(usize, slots) * @sizeOf(V), tableAlignment());
    }

    fn allocate(self: *Self, allocator: Allocator, slots: Size) Allocator.Error!void {
        const memory = try allocator.alignedAlloc(u8, .fromByteUnits(tableAlignment()), tableSize(slots));
        const table = adoption.adoptOne(*Header, memory.ptr);
        table.keys = adoption.adoptSlots([]K, memory.ptr + keysOffset(slots), slots).ptr;
        table.values = adoption.adoptSlots([]V, memory.ptr + valuesOffset(slots), slots).ptr;
        table.capacity = slots;
        self.metadata = @ptrCast(memory.ptr + @sizeOf(Header));
        if (!@inComptime()) keepHeader(self.metadata.?, table);
    }

    fn grow(self: *Self, allocator: Allocator, wanted: Size, ctx: Context) Allocator.Error!void {
        const slots = @max(wanted, minimal_capacity);
        var larger: Self = .{ .available = @intCast(@as(u64, slots) * max_load_percentage / 100) };
        try larger.allocate(allocator, slots);
        larger.initMetadatas();
        for (0..self.capacity()) |index| {
            if (!self.metadata.?[index].isUsed()) continue;
            larger.putAssumeCapacityNoClobberContext(self.keys()[index], self.values()[index], ctx);
        }
        self.deallocate(allocator);
        self.metadata = larger.metadata;
        self.available = larger.available;
    }

    fn deallocate(self: *Self, allocator: Allocator) void {
        const metadata: [*]u8 = @ptrCast(self.metadata orelse return);
        const memory: [*]align(tableAlignment()) u8 = @alignCast(metadata - @sizeOf(Header));
        const size = tableSize(self.capacity());
        if (!@inComptime()) dropHeader(self.metadata.?);
        allocator.free(memory[0..size]);
        self.metadata = null;
        self.available = 0;
    }

    fn getIndex(self: Self, key: anytype, ctx: anytype) ?usize {
        if (self.size == 0) return null;
        const hash: Hash = ctx.hash(key);
        const wanted = usedMark(hash);
        const marks = self.metadata.?;
        const table = self.header();
        const mask: u31 = @truncate(table.capacity -% 1);
        var index: u31 = @truncate(hash);
        for (0..table.capacity) |_| {
            index &= mask;
            const mark: u8 = @bitCast(marks[index]);
            if (mark == Metadata.slot_free) break;
            if (mark == wanted and ctx.eql(key, table.keys[index])) return index;
            index +%= 1;
        }
        return null;
    }

    // These are small enough for the engine to inline, which spares it making the result.

    pub fn getOrPutAssumeCapacityAdapted(self: *Self, key: anytype, ctx: anytype) GetOrPutResult {
        return self.resultFor(self.claimSlot(key, ctx));
    }

    pub fn getOrPutContext(self: *Self, allocator: Allocator, key: K, ctx: Context) Allocator.Error!GetOrPutResult {
        return self.resultFor(try self.storeKey(allocator, key, ctx));
    }

    // These store the key by its index, so that it need not be an object that a pointer can watch.

    pub fn getOrPutAssumeCapacityContext(self: *Self, key: K, ctx: Context) GetOrPutResult {
        const claim = self.claimSlot(key, ctx);
        if (claim < 0) self.keys()[slotOf(claim)] = key;
        return self.resultFor(claim);
    }

    pub fn getOrPutValueContext(self: *Self, allocator: Allocator, key: K, value: V, ctx: Context) Allocator.Error!Entry {
        const claim = try self.storeKey(allocator, key, ctx);
        const index = slotOf(claim);
        if (claim < 0) self.values()[index] = value;
        return .{ .key_ptr = &self.keys()[index], .value_ptr = &self.values()[index] };
    }

    pub fn putContext(self: *Self, allocator: Allocator, key: K, value: V, ctx: Context) Allocator.Error!void {
        const claim = try self.storeKey(allocator, key, ctx);
        self.values()[slotOf(claim)] = value;
    }

    fn resultFor(self: *Self, claim: Claim) GetOrPutResult {
        const table = self.header();
        const index = slotOf(claim);
        return .{ .key_ptr = &table.keys[index], .value_ptr = &table.values[index], .found_existing = claim >= 0 };
    }

    fn storeKey(self: *Self, allocator: Allocator, key: K, ctx: Context) Allocator.Error!Claim {
        self.pointer_stability.lock();
        const grown = self.growIfNeeded(allocator, 1, ctx);
        self.pointer_stability.unlock();
        // A key that is there already needs no room.
        grown catch |failure| return @intCast(self.getIndex(key, ctx) orelse return failure);
        const claim = self.claimSlot(key, ctx);
        if (claim < 0) self.keys()[slotOf(claim)] = key;
        return claim;
    }

    fn claimSlot(self: *Self, key: anytype, ctx: anytype) Claim {
        const hash: Hash = ctx.hash(key);
        const wanted = usedMark(hash);
        const marks = self.metadata.?;
        const table = self.header();
        const mask: u31 = @truncate(table.capacity -% 1);
        var index = @as(u31, @truncate(hash)) & mask;
        var reusable: ?u31 = null;
        for (0..table.capacity) |_| {
            const mark: u8 = @bitCast(marks[index]);
            if (mark == Metadata.slot_free) break;
            if (mark == wanted and ctx.eql(key, table.keys[index])) return index;
            if (mark == Metadata.slot_tombstone and reusable == null) reusable = index;
            index = (index +% 1) & mask;
        }
        index = reusable orelse index;
        marks[index] = @bitCast(wanted);
        self.available -= 1;
        self.size += 1;
        return ~@as(Claim, index);
    }

    pub fn putAssumeCapacityNoClobberContext(self: *Self, key: K, value: V, ctx: Context) void {
        // std's own contexts have no effects, so an unchecked search would be for nothing.
        if (std.debug.runtime_safety or !(Context == StringContext or Context == AutoContext(K))) assert(!self.containsContext(key, ctx));
        const hash: Hash = ctx.hash(key);
        const marks = self.metadata.?;
        const table = self.header();
        const mask: u31 = @truncate(table.capacity -% 1);
        var index = @as(u31, @truncate(hash)) & mask;
        while (marks[index].isUsed()) index = (index +% 1) & mask;
        assert(self.available > 0);
        marks[index] = @bitCast(usedMark(hash));
        table.keys[index] = key;
        table.values[index] = value;
        self.available -= 1;
        self.size += 1;
    }
};
