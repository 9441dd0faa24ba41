//! One bit of a `usize` is reached through the half that holds it, which needs no bigint.
extern "zig2ts" fn readBit(masks: [*]const usize, index: u32) bool;
extern "zig2ts" fn writeBit(masks: [*]usize, index: u32, value: bool) void;

/// Later bits go the plain way, which also tells the compiler that a mask may need all its 64 bits.
const last_near = std.math.maxInt(u32);

const @"members of DynamicBitSetUnmanaged" = struct {
    pub fn isSet(self: Self, index: usize) bool {
        assert(index < self.bit_length);
        if (@inComptime() or index > last_near) return self.masks[maskIndex(index)] & maskBit(index) != 0;
        return readBit(self.masks, @intCast(index));
    }

    pub fn setValue(self: *Self, index: usize, value: bool) void {
        assert(index < self.bit_length);
        if (@inComptime() or index > last_near) {
            const word = &self.masks[maskIndex(index)];
            word.* = if (value) word.* | maskBit(index) else word.* & ~maskBit(index);
        } else writeBit(self.masks, @intCast(index), value);
    }

    pub fn set(self: *Self, index: usize) void {
        self.setValue(index, true);
    }

    pub fn unset(self: *Self, index: usize) void {
        self.setValue(index, false);
    }
};

const @"members of ArrayBitSet" = struct {
    pub fn isSet(self: Self, index: usize) bool {
        assert(index < bit_length);
        if (num_masks == 0) return false;
        if (@inComptime() or MaskInt != usize or index > last_near) return self.masks[maskIndex(index)] & maskBit(index) != 0;
        return readBit(&self.masks, @intCast(index));
    }

    pub fn setValue(self: *Self, index: usize, value: bool) void {
        assert(index < bit_length);
        if (num_masks == 0) return;
        if (@inComptime() or MaskInt != usize or index > last_near) {
            const word = &self.masks[maskIndex(index)];
            word.* = if (value) word.* | maskBit(index) else word.* & ~maskBit(index);
        } else writeBit(&self.masks, @intCast(index), value);
    }

    pub fn set(self: *Self, index: usize) void {
        self.setValue(index, true);
    }

    pub fn unset(self: *Self, index: usize) void {
        self.setValue(index, false);
    }
};
