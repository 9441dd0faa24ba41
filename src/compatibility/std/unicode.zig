const unicode = @import("std").unicode;

// Zig 0.5 to 0.13
pub const utf16leToUtf8 = unicode.utf16LeToUtf8;
pub const utf16leToUtf8Alloc = unicode.utf16LeToUtf8Alloc;
pub const utf16leToUtf8AllocZ = unicode.utf16LeToUtf8AllocZ;
pub const utf8ToUtf16LeWithNull = unicode.utf8ToUtf16LeAllocZ;
