pub const KeyPairAdditions = @import("../ecdsa.zig").KeyPairAdditions;
