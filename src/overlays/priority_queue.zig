//! std guards the doubling of an index against overflow, which would make every index a wide `usize`.

const @"members of PriorityQueue" = struct {
    fn siftDown(self: *Self, start: usize) void {
        const items = self.items;
        const sinking = items[start];
        var hole = start;
        while (hole < items.len / 2) {
            var child = hole + hole + 1;
            if (child + 1 < items.len and compareFn(self.context, items[child + 1], items[child]) == .lt) child += 1;
            if (compareFn(self.context, sinking, items[child]) == .lt) break;
            items[hole] = items[child];
            hole = @min(child, items.len);
        }
        items[hole] = sinking;
    }
};
