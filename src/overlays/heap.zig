const root_allocator: Allocator = .{ .ptr = undefined, .vtable = &PageAllocator.compact_vtable };

pub const smp_allocator = root_allocator;
pub const c_allocator = root_allocator;
pub const wasm_allocator = root_allocator;
pub const brk_allocator = root_allocator;

pub fn defaultQueryPageSize() usize {
    return 4096;
}
