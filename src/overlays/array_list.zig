//! Appending stores the item by index. Taking a pointer to the new slot, as std does, would make
//! every store of the item's type a field-by-field copy.

/// It needs no sum that might overflow, which would be a wide one.
fn hasRoom(length: usize, capacity: usize, wanted: usize) bool {
    return length <= capacity and wanted <= capacity - length;
}

const @"members of Aligned" = struct {
    pub fn ensureUnusedCapacity(self: *Self, gpa: Allocator, additional_count: usize) Allocator.Error!void {
        if (hasRoom(self.items.len, self.capacity, additional_count)) return;
        return self.ensureTotalCapacity(gpa, try addOrOom(self.items.len, additional_count));
    }

    pub fn append(self: *Self, gpa: Allocator, item: T) Allocator.Error!void {
        if (self.items.len == self.capacity) try self.ensureTotalCapacity(gpa, self.items.len + 1);
        self.appendAssumeCapacity(item);
    }

    pub fn appendAssumeCapacity(self: *Self, item: T) void {
        const index = self.items.len;
        assert(index < self.capacity);
        self.items.len = index + 1;
        self.items[index] = item;
    }
};

const @"members of AlignedManaged" = struct {
    pub fn ensureUnusedCapacity(self: *Self, additional_count: usize) Allocator.Error!void {
        if (hasRoom(self.items.len, self.capacity, additional_count)) return;
        return self.ensureTotalCapacity(try addOrOom(self.items.len, additional_count));
    }

    pub fn append(self: *Self, item: T) Allocator.Error!void {
        if (self.items.len == self.capacity) try self.ensureTotalCapacity(self.items.len + 1);
        self.appendAssumeCapacity(item);
    }

    pub fn appendAssumeCapacity(self: *Self, item: T) void {
        const index = self.items.len;
        assert(index < self.capacity);
        self.items.len = index + 1;
        self.items[index] = item;
    }
};
