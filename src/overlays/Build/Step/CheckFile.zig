const make = @import("../runner.zig").make;
